// Citing evidence in a cell, and the dialog that shows the cited records in full.

import { recordsOf, supportOf, usesOf } from "../base/actions.js";
import { inFull } from "../base/clock.js";
import { data, fileText, statusInWords, targetOf, textOf, timesOf } from "../base/data.js";
import { all, button, element, one } from "../base/dom.js";
import { counted, grouped, joined } from "../base/words.js";
import { fieldColumn, line, markBadges, timeCell, twoLines } from "./cells.js";
import { Table } from "./table.js";

/**
 * @import { Action } from "../base/actions.js"
 * @import { Dated } from "../base/data.js"
 * @import { Column } from "./table.js"
 * @typedef {{ records: number[], file?: number, uses?: Dated[], count?: number }} Cited What a row
 *   rests on: records, perhaps a file as a whole, and for an action its uses and its support
 * @typedef {{ record: number, use?: Dated }} CitedRecord
 */

const MOST_CITED_ON_PAPER = 8;

/** @type {Set<number>} The files whose numbers stand in a citation that was drawn */
export const citedFiles = new Set();

const dialog = one("#evidence", HTMLDialogElement);
const factList = one("#evidence-facts", HTMLElement);
const recordList = one("#evidence-records", HTMLElement);

/**
 * Return the number that a file has in the table of files of evidence.
 * @param {number} file
 */
export function fileNumber(file) {
  return `[${file + 1}]`;
}

/** @param {number} file */
function factsOfFile(file) {
  return [
    ["Source", fileText("source", file)],
    [`File ${fileNumber(file)}`, fileText("path", file)],
    ["SHA-256", fileText("sha256", file) || "None: the file was not hashed, or not read whole"],
  ];
}

/** @param {number} record */
function factsOfRecord(record) {
  return [
    ["Place in the file", textOf("place", record) || "The whole file"],
    ["Record", joined(textOf("kind", record), textOf("tally", record), textOf("marks", record))],
    ["Target", targetOf(record)],
    ["Arguments or title", textOf("detail", record)],
    ["Volume", joined(textOf("kindOfPlace", record), textOf("volume", record))],
    ["Target status", joined(statusInWords(record), textOf("currentPath", record))],
    ["Program", textOf("program", record)],
    ["User and machine", joined(textOf("user", record), textOf("machine", record))],
    ...timesOf(record).map(({ meaning, time }) => [meaning.name, inFull(time)]),
  ];
}

/** @param {string[][]} facts */
function showFacts(facts) {
  const known = facts.filter(([, value]) => value);
  factList.replaceChildren(
    ...known.flatMap(([name, value]) => [element("dt", "", name), element("dd", "", value)]),
  );
}

/** @param {number} record */
function showRecord(record) {
  showFacts([...factsOfFile(data.fileOf[record]), ...factsOfRecord(record)]);
  for (const opener of all("[data-record]", HTMLElement, recordList)) {
    opener.ariaPressed = String(opener.dataset.record === String(record));
  }
}

/** @param {CitedRecord} cited */
function recordOpener({ record }) {
  const opener = button("link", () => showRecord(record), fileText("name", data.fileOf[record]));
  opener.dataset.record = String(record);
  return twoLines(opener, joined(fileNumber(data.fileOf[record]), textOf("place", record)));
}

/** @type {Column<CitedRecord>[]} */
const RECORD_COLUMNS = [
  {
    title: "Use",
    width: "times",
    cell: ({ use }) => timeCell(use?.time ?? null),
    key: ({ use }) => use?.time ?? null,
  },
  {
    title: "Record",
    below: "Kind of use",
    width: 19,
    cell: ({ record, use }) => twoLines(textOf("kind", record), use?.meaning.name),
  },
  {
    title: "Target",
    below: "Folder",
    width: 30,
    cell: ({ record }) => [
      line("main", textOf("name", record) || "–", ...markBadges(record)),
      line("below", textOf("folder", record)),
    ],
    key: ({ record }) => textOf("name", record),
  },
  fieldColumn("Program", "Count", 17, "program", "tally"),
  fieldColumn("User", "Machine", 11, "user", "machine"),
  { title: "File", below: "Place in it", width: 25, cell: recordOpener },
];

const recordTable = new Table(recordList, "The cited records", RECORD_COLUMNS);

/**
 * A record stands beside its use in the action, or else beside its latest.
 * @param {Cited} cited
 * @returns {CitedRecord[]}
 */
function citedRecords({ records, uses }) {
  return records.map((record) => {
    const own = (uses ?? timesOf(record)).filter((each) => each.record === record);
    return { record, use: own.filter(({ meaning }) => meaning.role === "use").at(-1) };
  });
}

/**
 * @param {Action} action
 * @returns {Cited}
 */
export function citedByAction(action) {
  return { records: recordsOf(action), uses: usesOf(action), count: supportOf(action) };
}

/** @param {Cited} cited */
function dialogTitle({ records, count = records.length }) {
  const again = records.length - count;
  const copies = again > 0 ? `, and ${counted(again, "repeat")} of them` : "";
  return count ? `Evidence: ${counted(count, "record")}${copies}` : "Evidence";
}

/** @param {Cited} cited */
function openEvidence(cited) {
  const { records, file } = cited;
  one("#evidence-title", HTMLElement).textContent = dialogTitle(cited);
  recordList.hidden = records.length < (file === undefined ? 2 : 1);
  dialog.showModal();
  recordTable.fill(citedRecords(cited));
  recordTable.show(() => !recordList.hidden);
  if (file === undefined) showRecord(records[0]);
  else showFacts(factsOfFile(file));
}

/**
 * Paper has nothing to open, so it names each file by its number.
 * @param {Cited} cited
 */
function citationOnPaper({ records, file }) {
  const named = records.slice(0, MOST_CITED_ON_PAPER);
  const places = named.map((record) => ({ at: data.fileOf[record], in: textOf("place", record) }));
  if (file !== undefined) places.unshift({ at: file, in: "" });
  for (const { at } of places) citedFiles.add(at);
  const texts = places.map((place) => `${fileNumber(place.at)} ${place.in}`.trim());
  const more = records.length - named.length;
  return line(
    "below on-paper",
    [...new Set(texts)].join(", "),
    more > 0 && ` and ${grouped(more)} more`,
  );
}

/** @param {Cited} cited */
export function evidenceCell(cited) {
  const { records, file = data.fileOf[records[0]], count = records.length } = cited;
  const first = line("below origin on-screen", fileText("name", file));
  first.title = joined(fileText("source", file), fileText("path", file));
  const opener = button(
    "link cite",
    () => openEvidence(cited),
    count ? counted(count, "record") : "The file",
  );
  return [line("main", opener), first, citationOnPaper(cited)];
}

/**
 * @template Row
 * @param {(row: Row) => Cited} citedBy
 * @returns {Column<Row>}
 */
export function evidenceColumn(citedBy) {
  return { title: "Evidence", width: "evidence", cell: (row) => evidenceCell(citedBy(row)) };
}

export function startEvidence() {
  one("#close-evidence", HTMLElement).addEventListener("click", () => dialog.close());
}
