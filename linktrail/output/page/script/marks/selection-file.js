// The marks as a file, which `linktrail report --selection` reads. findings/selection.py has its form.

import { actionsOf, usesOf } from "../base/actions.js";
import { data } from "../base/data.js";
import { ACTIONS, identityOf } from "./marks.js";

/** @import { Mark } from "./marks.js" */

const IDENTIFYING = ["target", "user", "machine", "file", "place", "sha256"];

/** @param {number} time */
function utcText(time) {
  return new Date(time * 1000).toISOString().replace(".000", "");
}

/**
 * A folder's record supports the use of an item in it. Marking the folder must not disclose that.
 * @param {number} record
 */
function ownUses(record) {
  return actionsOf([record])
    .flatMap(usesOf)
    .filter((use) => use.record === record && !use.isOfFolder)
    .map((use) => use.time);
}

/** @param {Mark} mark */
function savedRecords({ records, time, saved }) {
  if (saved) return saved;
  if (time !== null) return [{ ...identityOf(records[0]), uses: [utcText(time)] }];
  return records.map((record) => ({ ...identityOf(record), uses: ownUses(record).map(utcText) }));
}

/** @param {Mark[]} marked */
export function selectionText(marked) {
  const rows = marked.map((mark) => ({
    table: mark.table,
    row: mark.label,
    note: mark.note,
    records: savedRecords(mark),
  }));
  return `${JSON.stringify({ format: data.selectionFormat, rows }, null, 1)}\n`;
}

/** @param {any} record */
function isSavedRecord(record) {
  const hasTexts = IDENTIFYING.every((name) => typeof record?.[name] === "string");
  return (
    hasTexts && Array.isArray(record.uses) && !record.uses.map(Date.parse).includes(Number.NaN)
  );
}

/**
 * @param {any} row
 * @param {number} position
 * @returns {Mark}
 */
function markOfRow(row, position) {
  const { table, row: label, note = "", records: saved } = row ?? {};
  const hasTexts = [table, label, note].every((text) => typeof text === "string");
  if (!(hasTexts && Array.isArray(saved) && saved.length && saved.every(isSavedRecord))) {
    throw new Error(`its row ${position + 1} is damaged`);
  }
  const [use] = table === ACTIONS ? saved[0].uses : [];
  return { table, label, note, time: use ? Date.parse(use) / 1000 : null, records: [], saved };
}

/**
 * @param {string} text
 * @returns {Mark[]}
 */
export function marksIn(text) {
  const content = JSON.parse(text);
  if (content?.format !== data.selectionFormat || !Array.isArray(content.rows)) {
    throw new Error("it is no selection that this page can have saved");
  }
  return content.rows.map(markOfRow);
}
