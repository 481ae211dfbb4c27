// The rows of the table of actions, and what they show on the screen and in an export.

import { actions, actionsOf, usesOf } from "../base/actions.js";
import { written } from "../base/clock.js";
import { data, fileText, recordCount, targetOf, textOf, timesOf } from "../base/data.js";
import { element } from "../base/dom.js";
import { joined } from "../base/words.js";
import { historyButton } from "../history/history.js";
import { withMarks } from "../marks/mark-column.js";
import { ACTIONS, keyOf, marks, NO_USES } from "../marks/marks.js";
import { fieldColumn, line, markBadges, statusColumn, TIME_COLUMN, twoLines } from "./cells.js";
import { citedByAction, evidenceColumn } from "./evidence.js";

/**
 * @import { Action } from "../base/actions.js"
 * @import { Field, FileField } from "../base/data.js"
 * @import { Cited } from "./evidence.js"
 * @import { Subject } from "../marks/marks.js"
 * @import { Column } from "./table.js"
 * @typedef {{ record: number, time: number | null, kind: string, group: string,
 *   action?: Action }} UseRow `group` is ACTION, USE, or the value of the box that shows such rows
 */

export const ACTION = "action";
export const USE = "use";

/** @type {Record<string, string>} */
const NO_USE = {
  default: "Default entry",
  automatic: "Written by Windows",
  pinned_only: "Pinned only",
  synced: "Synced entry",
  suggested: "Suggested entry",
  undated: "No time of use",
};

/**
 * @param {number} record
 * @returns {UseRow}
 */
export function rowWithoutUse(record) {
  const evidence = textOf("useEvidence", record);
  const group = Object.hasOwn(NO_USE, evidence) ? evidence : "undated";
  const dated = timesOf(record).find(({ meaning }) => meaning.role === "entry");
  return { record, time: dated?.time ?? null, kind: NO_USE[group], group };
}

export function rowsWithoutUse() {
  const records = Array.from({ length: recordCount }, (_, record) => record);
  return records.filter((record) => !actionsOf([record]).length).map(rowWithoutUse);
}

/**
 * @param {string} group ACTION for a row for each action, or USE for one for each of its uses
 * @returns {UseRow[]}
 */
export function rowsOfActions(group) {
  return actions.flatMap((action) =>
    (group === USE ? usesOf(action) : [action]).map(({ record, time, meaning }) => ({
      record,
      time,
      kind: meaning.name,
      group,
      action,
    })),
  );
}

/**
 * @param {UseRow} row
 * @returns {Cited}
 */
export function citedByRow({ record, group, action }) {
  if (!action || group === USE) return { records: [record] };
  return citedByAction(action);
}

/**
 * Marking a use marks its action.
 * @param {UseRow} row
 * @returns {Subject}
 */
export function rowAsSubject(row) {
  const { record } = row.action ?? row;
  const label = targetOf(record);
  const time = row.action?.time ?? null;
  return { table: row.action ? ACTIONS : NO_USES, label, records: [record], time };
}

/** @param {number} record */
function itemCell(record) {
  const detail = textOf("detail", record);
  const aside = detail && element("span", "aside", ` ${detail}`);
  return [
    line("main", historyButton(record), ...markBadges(record), aside),
    line("below", textOf("folder", record)),
  ];
}

/** @param {UseRow} row */
function programCell({ record, kind }) {
  return twoLines(
    textOf("program", record) || "Not recorded",
    joined(kind, textOf("tally", record)),
  );
}

/** @type {Column<UseRow>[]} */
export const USE_COLUMNS = withMarks(rowAsSubject, [
  TIME_COLUMN,
  fieldColumn("User", "Machine", 13, "user", "machine"),
  {
    title: "Target",
    below: "Folder",
    width: 37,
    cell: ({ record }) => itemCell(record),
    key: ({ record }) => textOf("name", record),
  },
  {
    title: "Program",
    below: "Kind of use",
    width: 26,
    cell: programCell,
    key: ({ record }) => textOf("program", record),
  },
  fieldColumn("Place", "Volume", 28, "placeOfUse", "volumeOfUse"),
  statusColumn(({ record }) => record),
  evidenceColumn(citedByRow),
]);

/** @param {number} time */
function isoTime(time) {
  const { date, timeOfDay, zone } = written(time);
  return `${date}T${timeOfDay}${zone === "UTC" ? "+00:00" : zone}`;
}

/** @type {(field: Field) => (use: UseRow) => string} */
const ofRecord = (field) => (use) => textOf(field, use.record);

/** @type {(field: FileField) => (use: UseRow) => string} */
const ofEvidence = (field) => (use) => fileText(field, data.fileOf[use.record]);

/** @type {Record<string, (use: UseRow) => string>} */
export const EXPORTED_COLUMNS = {
  time: ({ time }) => (time === null ? "" : isoTime(time)),
  kind_of_use: ({ kind }) => kind,
  user: ofRecord("user"),
  machine: ofRecord("machine"),
  target: ({ record }) => targetOf(record),
  detail: ofRecord("detail"),
  program: ofRecord("program"),
  kind_of_place: ofRecord("placeOfUse"),
  volume: ofRecord("volumeOfUse"),
  fate: ofRecord("status"),
  current_path: ofRecord("currentPath"),
  record: ({ record }) => joined(textOf("kind", record), textOf("tally", record)),
  marks: ofRecord("marks"),
  source: ofEvidence("source"),
  file: ofEvidence("path"),
  place: ofRecord("place"),
  sha256: ofEvidence("sha256"),
  supporting_records: (use) => String(citedByRow(use).count ?? 1),
  note: (use) => (marks.size && marks.get(keyOf(rowAsSubject(use)))?.note) || "",
};
