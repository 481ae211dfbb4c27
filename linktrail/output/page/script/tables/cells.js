// What the cells of several tables share: two lines, of which the second is the lesser.

import { written } from "../base/clock.js";
import { statusInWords, textOf } from "../base/data.js";
import { element } from "../base/dom.js";
import { capitalised, joined } from "../base/words.js";

/**
 * @import { Child } from "../base/dom.js"
 * @import { Field } from "../base/data.js"
 * @import { Column } from "./table.js"
 */

const MOST_BREAKS = 40;
const GONE = ["recycled", "deleted", "missing"];

/**
 * A path wraps after a backslash, rather than within a name.
 * @param {Child} child
 * @returns {Child[]}
 */
function breakable(child) {
  if (typeof child !== "string") return [child];
  const steps = child.split(/(?<=[^\\]\\)/, MOST_BREAKS);
  const rest = child.slice(steps.join("").length);
  return [...steps.flatMap((step, at) => [at > 0 && element("wbr", ""), step]), rest];
}

/**
 * A line may be cut short on the screen, so pointing at it shows it whole.
 * @param {string} className
 * @param {Child[]} children
 */
export function line(className, ...children) {
  const made = element("div", `text ${className}`, ...children.flatMap(breakable));
  made.title = made.textContent ?? "";
  return made;
}

/**
 * @param {Child} main
 * @param {Child} below
 */
export function twoLines(main, below) {
  return [line("main", main || "–"), below && line("below", below)];
}

/**
 * @param {string} text
 * @param {string} className
 */
export function badge(text, className = "") {
  return element("span", `badge ${className}`, text);
}

/** @param {number | null} time */
export function timeCell(time) {
  if (time === null) return twoLines("", "");
  const { date, timeOfDay, zone } = written(time);
  return [line("main time", `${date} `), line("below time", `${timeOfDay} ${zone}`)];
}

/** @param {number} record */
export function markBadges(record) {
  const marks = textOf("marks", record).split(", ").filter(Boolean);
  return marks.flatMap((mark) => [" ", badge(mark, mark === "flagged" ? "alarm" : "doubt")]);
}

/** @param {number} record */
export function statusBadge(record) {
  const status = textOf("status", record);
  if (!status) return null;
  const made = badge(capitalised(status), GONE.includes(status) ? "alarm" : "");
  made.title = joined(statusInWords(record), textOf("currentPath", record));
  return made;
}

/**
 * @param {string} title
 * @param {string} titleBelow
 * @param {number} width
 * @param {Field} main
 * @param {Field} below
 * @returns {Column<{ record: number }>}
 */
export function fieldColumn(title, titleBelow, width, main, below) {
  return {
    title,
    below: titleBelow,
    width,
    cell: ({ record }) => twoLines(textOf(main, record), textOf(below, record)),
    key: ({ record }) => joined(textOf(main, record), textOf(below, record)),
  };
}

/**
 * @template Row
 * @param {(row: Row) => number} recordOf
 * @returns {Column<Row>}
 */
export function statusColumn(recordOf) {
  return {
    title: "Target status",
    width: "statuses",
    cell: (row) => [statusBadge(recordOf(row)) ?? line("below", "Not checked")],
    key: (row) => textOf("status", recordOf(row)),
  };
}

/** @type {Column<{ time: number | null }>} */
export const TIME_COLUMN = {
  title: "Time",
  width: "times",
  cell: ({ time }) => timeCell(time),
  key: ({ time }) => time,
};
