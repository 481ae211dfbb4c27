// The rows that the examiner has marked, with their notes.

import { data, fileText, targetOf, textOf } from "../base/data.js";

/**
 * @typedef {object} Subject A row that can be marked
 * @property {string} table
 * @property {string} label
 * @property {number[]} records
 * @property {number | null} time Only an action has one, which its first record gives
 *
 * @typedef {object} Identity A record, as findings/selection.py finds it again
 * @property {string} target
 * @property {string} user
 * @property {string} machine
 * @property {string} file
 * @property {string} place
 * @property {string} sha256
 *
 * @typedef {{ table: string, label: string, time: number | null, note: string,
 *   records: number[], saved?: (Identity & { uses: string[] })[] }} Mark
 *   One that was opened from a file has `saved` in place of `records`
 */

export const ACTIONS = "actions";
export const NO_USES = "records";

/** @type {Map<string, Mark>} */
export const marks = new Map();

/** @type {(() => void)[]} */
const markFollowers = [];

/**
 * @param {number} record
 * @returns {Identity}
 */
export function identityOf(record) {
  const file = data.fileOf[record];
  return {
    target: targetOf(record),
    user: textOf("user", record),
    machine: textOf("machine", record),
    file: fileText("path", file),
    place: textOf("place", record),
    sha256: fileText("sha256", file),
  };
}

/** @param {Subject & Partial<Mark>} row */
export function keyOf({ table, label, time, records, saved }) {
  const { target, user, machine, file, place } = saved?.[0] ?? identityOf(records[0]);
  return JSON.stringify([table, label, time, target, user, machine, file, place]);
}

/** @param {() => void} draw */
export function followMarks(draw) {
  markFollowers.push(draw);
}

/**
 * @param {Subject[]} subjects
 * @param {boolean} isMarked
 */
export function setMarked(subjects, isMarked) {
  for (const subject of subjects) {
    const key = keyOf(subject);
    if (!isMarked) marks.delete(key);
    else if (!marks.has(key)) marks.set(key, { note: "", ...subject });
  }
  for (const draw of markFollowers) draw();
}

/** @param {Mark[]} added Each replaces an earlier mark of its row */
export function putMarks(added) {
  for (const mark of added) marks.set(keyOf(mark), mark);
  for (const draw of markFollowers) draw();
}

putMarks(data.marks);
