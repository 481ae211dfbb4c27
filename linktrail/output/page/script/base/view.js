// What the reader has chosen for the whole page: the time zone, and a period.

import { actions, recordsOf } from "./actions.js";
import { data, recordCount } from "./data.js";

/** @typedef {{ from: number, to: number }} Period Both ends belong to it */

export const view = {
  zone: "UTC",
  /** @type {Period | null} */
  period: null,
};

/** @type {(() => void)[]} */
const followers = [];
const isOtherActivity = data.meanings.map(({ role }) => role !== "use" && role !== "target");
/** @type {{ period: Period | null, records: Uint8Array }} Worked out once for each period */
let active = { period: null, records: new Uint8Array() };

/**
 * Draw now, and again whenever the view changes.
 * @param {() => void} draw
 */
export function followView(draw) {
  followers.push(draw);
  draw();
}

/** @param {Partial<typeof view>} change */
export function changeView(change) {
  Object.assign(view, change);
  for (const draw of followers) draw();
}

/** @param {number | null} time */
export function isInPeriod(time) {
  const { period } = view;
  return !period || (time !== null && period.from <= time && time <= period.to);
}

/** A use counts at the time of its action. The times of a record's target do not count. */
function activeRecords() {
  const records = new Uint8Array(recordCount);
  for (const action of actions) {
    if (isInPeriod(action.time)) for (const record of recordsOf(action)) records[record] = 1;
  }
  data.timesOf.forEach((numbers, record) => {
    for (let at = 0; at < numbers.length; at += 2) {
      if (isOtherActivity[numbers[at]] && isInPeriod(numbers[at + 1])) records[record] = 1;
    }
  });
  return records;
}

/** @param {number} record */
export function isActiveInPeriod(record) {
  const { period } = view;
  if (period && period !== active.period) active = { period, records: activeRecords() };
  return !period || active.records[record] === 1;
}
