// Every trace of one file, as the rows of a table. The uses of one action make one trace.

import { actionsOf, usesOf } from "../base/actions.js";
import { targetOf, textOf, timesOf } from "../base/data.js";
import { joined } from "../base/words.js";
import { fieldColumn, line, markBadges, TIME_COLUMN, twoLines } from "../tables/cells.js";
import { citedByAction, evidenceColumn } from "../tables/evidence.js";

/**
 * @import { Cited } from "../tables/evidence.js"
 * @import { Column } from "../tables/table.js"
 * @typedef {Cited & { record: number, time: number | null, what: string,
 *   remark: string, isLesser?: boolean }} Trace
 */

/**
 * @param {number[]} records
 * @returns {Trace[]}
 */
function tracesOfActions(records) {
  const own = new Set(records);
  return actionsOf(records).map((action) => {
    const { time } = action;
    const { record, meaning } = usesOf(action).find((use) => own.has(use.record)) ?? action;
    const remark =
      record === action.record
        ? joined(meaning.name, textOf("tally", record))
        : `On ${textOf("name", action.record)}`;
    return { ...citedByAction(action), record, time, what: "Action", remark };
  });
}

/**
 * Many records repeat the times of their target, and these make one trace for each place.
 * @param {number[]} records
 */
function otherTraces(records) {
  /** @type {Map<string, Trace>} */
  const traces = new Map();
  for (const record of records) {
    const held = timesOf(record);
    const place = joined(textOf("volume", record), targetOf(record));
    for (const { meaning, time } of held.filter((each) => each.meaning.role !== "use")) {
      const { name: what, role } = meaning;
      const isLesser = role === "target";
      const noUse = role === "entry" ? textOf("useEvidence", record).replace("_", " ") : "";
      const remark = isLesser ? "As a link noted it" : noUse;
      const key = `${what} ${time} ${isLesser || role === "change" ? place : record}`;
      const trace = traces.get(key) ?? { record, records: [], time, what, remark, isLesser };
      trace.records.push(record);
      traces.set(key, trace);
    }
    if (held.every(({ meaning }) => meaning.role === "target")) {
      const what = "Named, with no time of use";
      traces.set(`${record}`, { record, records: [record], time: null, what, remark: "" });
    }
  }
  return [...traces.values()];
}

/** @param {number[]} records */
export function tracesOf(records) {
  return [...tracesOfActions(records), ...otherTraces(records)];
}

/** @param {Trace} trace */
function whatCell({ record, what, remark }) {
  return [line("main", what, ...markBadges(record)), remark && line("below", remark)];
}

/** @type {Column<Trace>[]} */
export const TRACE_COLUMNS = [
  TIME_COLUMN,
  { title: "Trace", width: 20, cell: whatCell, key: ({ what }) => what },
  {
    title: "Target",
    below: "Volume",
    width: 34,
    cell: ({ record }) => twoLines(targetOf(record), textOf("volume", record)),
    key: ({ record }) => targetOf(record),
  },
  fieldColumn("Program", "Record", 17, "program", "kind"),
  fieldColumn("User", "Machine", 11, "user", "machine"),
  evidenceColumn((trace) => trace),
];
