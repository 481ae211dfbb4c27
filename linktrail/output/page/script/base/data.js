// The case, as data.py embeds it. A record or a file of evidence is a number, and a time is
// seconds since 1970.

import { one } from "./dom.js";

/**
 * @typedef {{ values: string[], codes: number[] }} Texts A column: each row's place in `values`
 * @typedef {"folder" | "name" | "detail" | "program" | "user" | "machine" | "kind" | "useEvidence"
 *   | "tally" | "kindOfPlace" | "volume" | "placeOfUse" | "volumeOfUse"
 *   | "status" | "currentPath" | "marks" | "place"} Field
 * @typedef {"source" | "path" | "name" | "sha256"} FileField
 * @typedef {{ name: string, role: "use" | "entry" | "target" | "change" | "other" }} Meaning
 * @typedef {{ record: number, meaning: Meaning, time: number }} Dated One time of one record
 * @typedef {{ to: number, label: string, ground: string, proven: boolean,
 *   direction: "forward" | "back" | "unknown" }} Tie
 * @typedef {{ folder: string, name: string, mainRecord: number, records: number[], tie?: Tie }} Place
 * @typedef {string | number | { time: number } | null} Value
 * @typedef {{ cells: [Value, Value][], label: string, records: number[], file?: number,
 *   markedWith?: number[], standsOut?: string }} Finding
 * @typedef {{ title: string, below: string, width: number | "times" | "numbers",
 *   isWhole: boolean }} Heading
 * @typedef {{ columns: Heading[], rows: Finding[] }} Findings
 *
 * @typedef {object} Case
 * @property {Record<Field, Texts>} texts
 * @property {Meaning[]} meanings
 * @property {number[][]} timesOf Of each record: a meaning and a time, again and again
 * @property {number[][]} actions Of each: how many records support it, and then for each use a
 *   record, a meaning, a time, and whether it is at its path (0), at another (1) or of the folder (2)
 * @property {number[]} fileOf
 * @property {number[]} historyOf -1 for a record that names no target
 * @property {Place[][]} routes The places of the first histories; all later ones have one place
 * @property {number[][]} headlines The records of each
 * @property {Record<string, Findings>} tables
 * @property {Record<FileField, Texts>} files
 * @property {string[]} kindsOfPlace
 * @property {Record<string, string>} statuses What each means
 * @property {Record<string, string>} tableTitles
 * @property {import("../marks/marks.js").Mark[]} marks Those that the report was made of
 * @property {string} selectionFormat
 */

/** @type {Case} */
export const data = JSON.parse(one("#case-data", HTMLScriptElement).text);

export const recordCount = data.fileOf.length;

/** @param {number} record */
export function timesOf(record) {
  const numbers = data.timesOf[record];
  const times = [];
  for (let at = 0; at < numbers.length; at += 2) {
    times.push({ record, meaning: data.meanings[numbers[at]], time: numbers[at + 1] });
  }
  return times;
}

/**
 * @param {Field} field
 * @param {number} record
 */
export function textOf(field, record) {
  const { values, codes } = data.texts[field];
  return values[codes[record]];
}

/**
 * @param {FileField} field
 * @param {number} file
 */
export function fileText(field, file) {
  const { values, codes } = data.files[field];
  return values[codes[file]];
}

/**
 * Return what the status of a record's target means.
 * @param {number} record
 */
export function statusInWords(record) {
  const status = textOf("status", record);
  return Object.hasOwn(data.statuses, status) ? data.statuses[status] : status;
}

/** @param {number} record */
export function targetOf(record) {
  return textOf("folder", record) + textOf("name", record);
}

/**
 * Return a record whose target was looked for, or else the first.
 * @param {number[]} records
 */
export function checkedRecord(records) {
  return records.find((record) => textOf("status", record)) ?? records[0];
}
