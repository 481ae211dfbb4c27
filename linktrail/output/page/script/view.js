// What the reader has chosen for the whole page: the time zone, and a period.

import { actionsOf } from "./actions.js";
import { timesOf } from "./data.js";

/** @typedef {{ from: number, to: number }} Period Both ends belong to it */

export const view = {
  zone: "UTC",
  /** @type {Period | null} */
  period: null,
};

/** @type {(() => void)[]} */
const followers = [];
const NO_ACTIVITY = ["use", "target"];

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

/**
 * A use counts at the time of its action. The times of a record's target do not count.
 * @param {number} record
 */
export function isActiveInPeriod(record) {
  if (!view.period || actionsOf([record]).some(({ time }) => isInPeriod(time))) return true;
  return timesOf(record).some(
    ({ meaning, time }) => isInPeriod(time) && !NO_ACTIVITY.includes(meaning.role),
  );
}
