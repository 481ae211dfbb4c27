// The tables that were worked out when the report was made, and the evidence of its headlines.

import { data } from "../base/data.js";
import { all, one } from "../base/dom.js";
import { followView, isActiveInPeriod, view } from "../base/view.js";
import { grouped } from "../base/words.js";
import { openHistoryOf } from "../history/history.js";
import { withMarks } from "../marks/mark-column.js";
import { badge, line, timeCell } from "./cells.js";
import { evidenceCell, evidenceColumn } from "./evidence.js";
import { Table } from "./table.js";

/**
 * @import { Finding, Heading, Value } from "../base/data.js"
 * @import { Column } from "./table.js"
 */

const WHEN_NARROWED = "Only these have a record in the chosen period. Their cells span all times.";

/** @param {Value} value */
function plain(value) {
  return value !== null && typeof value === "object" ? value.time : value;
}

/**
 * @param {[Value, Value]} cell
 * @param {Heading} heading
 * @param {string | undefined} standsOut
 */
function findingCell([main, below], { isWhole }, standsOut) {
  if (main !== null && typeof main === "object") return timeCell(main.time);
  /** @param {Value} value */
  const text = (value) => (typeof value === "number" ? grouped(value) : String(value || "–"));
  const flag = standsOut ? [" ", badge(standsOut, "alarm")] : [];
  return [
    line(isWhole ? "whole" : "main", text(main), ...flag),
    Boolean(below) && below !== main && line("below", text(below)),
  ];
}

/**
 * @param {string} table
 * @returns {Column<Finding>[]}
 */
function findingColumns(table) {
  /** @type {Column<Finding>[]} */
  const given = data.tables[table].columns.map((heading, at) => ({
    ...heading,
    cell: ({ cells, standsOut }) => findingCell(cells[at], heading, at ? undefined : standsOut),
    key: ({ cells }) => plain(cells[at][0]),
  }));
  const { rows } = data.tables[table];
  if (rows.some(({ records, file }) => records.length || file !== undefined)) {
    given.push(evidenceColumn((row) => row));
  }
  if (!rows.every(({ records }) => records.length)) return given;
  return withMarks(
    ({ label, records, markedWith }) => ({
      table,
      label,
      records: markedWith ? records.concat(markedWith) : records,
      time: null,
    }),
    given,
  );
}

/** @param {HTMLElement} host */
function startFindingsTable(host) {
  const name = host.dataset.table ?? "";
  const findings = data.tables[name];
  const table = new Table(host, data.tableTitles[name], findingColumns(name), (row) =>
    row.standsOut ? "stands-out" : "",
  );
  const narrows = host.closest("[data-narrows]") !== null;
  table.fill(findings.rows);
  followView(() => {
    table.show(({ records }) => !(narrows && view.period) || records.some(isActiveInPeriod));
    if (table.shown.length < findings.rows.length) table.tellCount("row", WHEN_NARROWED);
    else table.tell("");
  });
}

/**
 * @param {HTMLElement} item
 * @param {number} number
 */
function startHeadline(item, number) {
  const records = data.headlines[number];
  one(".cited", HTMLElement, item).append(...evidenceCell({ records }));
  item.querySelector('[href="#history"]')?.addEventListener("click", (event) => {
    event.preventDefault();
    openHistoryOf(records[0]);
  });
}

export function startFindings() {
  all(".headlines li", HTMLElement).forEach(startHeadline);
  all("[data-table]", HTMLElement).forEach(startFindingsTable);
}
