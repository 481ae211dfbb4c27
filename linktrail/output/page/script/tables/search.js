// Finding the records that hold every word of a query, in any case of letters.

import { data, recordCount, targetOf } from "../base/data.js";

/** @import { Field, FileField, Texts } from "../base/data.js" */

/** @type {Map<Texts, string[]>} */
const lowered = new Map();
/** @type {string[] | undefined} */
let loweredTargets;

/**
 * Each distinct text of a column is looked at once, however many rows have it.
 * @param {Texts} texts
 * @param {string} word
 * @returns {((row: number) => boolean)[]} Nothing, if no row holds the word
 */
function testsFor(texts, word) {
  const values = lowered.get(texts) ?? texts.values.map((value) => value.toLowerCase());
  lowered.set(texts, values);
  const holds = values.map((value) => value.includes(word));
  return holds.includes(true) ? [(row) => holds[texts.codes[row]]] : [];
}

/**
 * @param {string} word
 * @param {Field[]} fields
 * @param {FileField[]} fileFields
 * @returns {(record: number) => boolean}
 */
function testForWord(word, fields, fileFields) {
  loweredTargets ??= Array.from({ length: recordCount }, (_, at) => targetOf(at).toLowerCase());
  const targets = loweredTargets;
  const ofRecord = fields.flatMap((field) => testsFor(data.texts[field], word));
  const ofFile = fileFields.flatMap((field) => testsFor(data.files[field], word));
  return (record) =>
    targets[record].includes(word) ||
    ofRecord.some((holds) => holds(record)) ||
    ofFile.some((holds) => holds(data.fileOf[record]));
}

/**
 * A record's target is always searched. Words between quotation marks count as one.
 * @param {string} query
 * @param {Field[]} fields
 * @param {FileField[]} fileFields
 * @returns {(record: number) => boolean}
 */
export function matcher(query, fields, fileFields = []) {
  const words = [...query.toLowerCase().matchAll(/"([^"]+)"|\S+/g)];
  const tests = words.map(([word, quoted]) => testForWord(quoted ?? word, fields, fileFields));
  return (record) => tests.every((holds) => holds(record));
}
