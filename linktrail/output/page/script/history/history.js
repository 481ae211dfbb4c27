// Choosing a file, and showing its history.

import { actionsAt, latestUse } from "../base/actions.js";
import { checkedRecord, data, targetOf, textOf } from "../base/data.js";
import { all, button, element, one } from "../base/dom.js";
import { followView, isActiveInPeriod, isInPeriod } from "../base/view.js";
import { counted, grouped } from "../base/words.js";
import { withMarks } from "../marks/mark-column.js";
import { badge, line, statusColumn, TIME_COLUMN, timeCell, twoLines } from "../tables/cells.js";
import { evidenceColumn } from "../tables/evidence.js";
import { matcher } from "../tables/search.js";
import { Table } from "../tables/table.js";
import { diagram } from "./diagram.js";
import { TRACE_COLUMNS, tracesOf } from "./traces.js";

/**
 * @import { Place } from "../base/data.js"
 * @import { Column } from "../tables/table.js"
 * @typedef {{ number: number, records: number[] }} History
 */

function gatherHistories() {
  const count = data.historyOf.reduce((most, number) => Math.max(most, number + 1), 0);
  /** @type {History[]} */
  const gathered = Array.from({ length: count }, (_, number) => ({ number, records: [] }));
  data.historyOf.forEach((number, record) => {
    gathered[number]?.records.push(record);
  });
  return gathered;
}

const histories = gatherHistories();
/** @type {History | undefined} */
let chosenHistory;

/**
 * @param {History} history
 * @returns {Place[]}
 */
function placesOf({ number, records }) {
  const [mainRecord] = records;
  const only = {
    folder: textOf("folder", mainRecord),
    name: textOf("name", mainRecord),
    mainRecord,
    records,
  };
  return data.routes[number] ?? [only];
}

/**
 * The record by whose target a history is named.
 * @param {History} history
 */
function namingRecord({ number, records }) {
  return data.routes[number]?.[0].mainRecord ?? records[0];
}

/** @param {History} history */
function tiesCell(history) {
  const places = placesOf(history);
  const ties = new Map(places.flatMap(({ tie }) => (tie ? [[tie.label, tie.proven]] : [])));
  const badges = [...ties].flatMap(([label, proven]) => [badge(label, proven ? "" : "doubt"), " "]);
  return [
    badges.length > 0 && line("main", ...badges),
    line("below", counted(places.length, "place")),
  ];
}

/** @param {History} history */
function fileCell(history) {
  const name = button("link", () => chooseHistory(history), textOf("name", namingRecord(history)));
  name.dataset.history = String(history.number);
  name.ariaPressed = String(history === chosenHistory);
  return twoLines(name, textOf("folder", namingRecord(history)));
}

/** @param {History} history */
function historyAsSubject(history) {
  const first = namingRecord(history);
  const records = [first, ...history.records.filter((record) => record !== first)];
  return { table: "history", label: targetOf(first), records, time: null };
}

/** @type {Column<History>[]} */
const FILE_COLUMNS = withMarks(historyAsSubject, [
  {
    title: "Target",
    below: "Folder",
    width: 60,
    cell: fileCell,
    key: (each) => textOf("name", namingRecord(each)),
  },
  { title: "Places", width: 40, cell: tiesCell, key: (each) => placesOf(each).length },
  {
    title: "Actions",
    width: "numbers",
    cell: (each) => [line("main", grouped(actionsAt(each.records).length))],
    key: (each) => actionsAt(each.records).length,
  },
  {
    title: "Latest use",
    width: "times",
    cell: ({ records }) => timeCell(latestUse(records)),
    key: ({ records }) => latestUse(records),
  },
  statusColumn(({ records }) => checkedRecord(records)),
  evidenceColumn(({ records }) => ({ records })),
]);

const fileTable = new Table(one("#files-to-choose", HTMLElement), "Files", FILE_COLUMNS);
const traceTable = new Table(one("#traces", HTMLElement), "Traces", TRACE_COLUMNS, (trace) =>
  trace.isLesser ? "lesser" : "",
);
const findField = one("#find-file", HTMLInputElement);

/** @param {History | undefined} history */
function chooseHistory(history) {
  chosenHistory = history;
  for (const name of all("[data-history]", HTMLElement)) {
    name.ariaPressed = String(name.dataset.history === String(history?.number));
  }
  one("#chosen", HTMLElement).hidden = !history;
  if (!history) return;
  const places = placesOf(history);
  const name = element("bdi", "", textOf("name", namingRecord(history)));
  one("#chosen-name", HTMLElement).replaceChildren("History of ", name);
  one("#diagram", HTMLElement).replaceChildren(...diagram(places));
  one("#legend", HTMLElement).hidden = places.length === 1;
  traceTable.fill(tracesOf(history.records), TIME_COLUMN);
  traceTable.show(({ time }) => isInPeriod(time));
  traceTable.tellCount("trace", "The others are outside the chosen period.");
}

function showFiles() {
  const matches = matcher(findField.value, ["currentPath"]);
  fileTable.show(({ records }) => records.some(matches) && records.some(isActiveInPeriod));
  fileTable.tellCount("target", "");
  const staysChosen = chosenHistory && fileTable.shown.includes(chosenHistory);
  chooseHistory(staysChosen ? chosenHistory : fileTable.shown[0]);
}

/** @param {number} record */
export function openHistoryOf(record) {
  chooseHistory(histories[data.historyOf[record]]);
  one("#chosen", HTMLElement).scrollIntoView();
  one("#chosen-name", HTMLElement).focus({ preventScroll: true });
}

/**
 * Return the name of a record's target, which leads to its history.
 * @param {number} record
 */
export function historyButton(record) {
  const name = textOf("name", record);
  return name ? button("link", () => openHistoryOf(record), name) : "No target";
}

export function startHistory() {
  fileTable.fill(histories);
  findField.addEventListener("input", showFiles);
  followView(showFiles);
}
