// Saving rows as a CSV file that a spreadsheet takes for text, by the rules of encoding.py.

import { download } from "../base/dom.js";

// Where Excel's separator is the semicolon, a cell also begins after one inside a value.
const FORMULA = /(^|;)(?=[\s"]*[=+\-@\uff1d\uff0b\uff0d\uff20])/g;
const BYTE_ORDER_MARK = "\ufeff"; // Excel knows UTF-8 only by it

/** @param {string[]} values */
function csvLine(values) {
  const cells = values.map((value) => `"${value.replace(FORMULA, "$1'").replaceAll('"', '""')}"`);
  return `${cells.join(",")}\r\n`;
}

/**
 * @template Row
 * @param {string} name
 * @param {Record<string, (row: Row) => string>} columns
 * @param {Row[]} rows
 */
export function saveCsv(name, columns, rows) {
  const readers = Object.values(columns);
  const lines = rows.map((row) => csvLine(readers.map((read) => read(row))));
  const content = [BYTE_ORDER_MARK, csvLine(Object.keys(columns))].concat(lines);
  download(name, "text/csv", content);
}
