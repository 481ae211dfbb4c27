// The case, as data.py embeds it. A record or a file of evidence is a number, and a time is
// seconds since 1970.

import { one } from "./dom.js";

/**
 * @typedef {{ values: string[], codes: number[] }} Texts A column: each row's place in `values`
 * @typedef {"folder" | "name" | "detail" | "program" | "user" | "machine" | "kind" | "useEvidence"
 *   | "tally" | "kindOfPlace" | "volume" | "status" | "currentPath" | "marks" | "place"} Field
 * @typedef {"source" | "path" | "name" | "sha256"} FileField
 * @typedef {{ meaning: string, role: "use" | "entry" | "target" | "other", seconds: number[] }} Times
 *   One time of each record, or 0
 * @typedef {{ to: number, label: string, ground: string, proven: boolean,
 *   direction: "forward" | "back" | "unknown" }} Tie
 * @typedef {{ folder: string, name: string, mainRecord: number, records: number[], tie?: Tie }} Place
 * @typedef {string | number | { time: number } | null} Value
 * @typedef {{ cells: [Value, Value][], records: number[], file?: number, standsOut?: string }} Finding
 * @typedef {{ title: string, width: number, counts: string }} Heading
 * @typedef {{ title: string, columns: Heading[], rows: Finding[] }} Findings
 *
 * @typedef {object} Case
 * @property {Record<Field, Texts>} texts
 * @property {Times[]} times
 * @property {number[]} fileOf
 * @property {number[]} historyOf -1 for a record that names no target
 * @property {Place[][]} routes The places of the first histories; all later ones have one place
 * @property {number[][]} headlines The records of each
 * @property {Record<string, Findings>} tables
 * @property {Record<FileField, Texts>} files
 * @property {string[]} kindsOfPlace
 * @property {Record<string, string>} fates What each status means
 */

/** @type {Case} */
export const data = JSON.parse(one("#case-data", HTMLScriptElement).text);

export const recordCount = data.fileOf.length;

export const useTimes = data.times.filter((times) => times.role === "use");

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
export function fateOf(record) {
  const status = textOf("status", record);
  return Object.hasOwn(data.fates, status) ? data.fates[status] : status;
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

/**
 * @param {number[]} records
 * @returns {number | null}
 */
export function lastUse(records) {
  let last = null;
  for (const { seconds } of useTimes) {
    for (const record of records) {
      if (seconds[record] && (last === null || seconds[record] > last)) last = seconds[record];
    }
  }
  return last;
}
