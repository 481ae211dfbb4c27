// The table of the files of evidence, under the numbers by which the other tables cite them.

import { data, fileText } from "../base/data.js";
import { one } from "../base/dom.js";
import { grouped } from "../base/words.js";
import { line, twoLines } from "./cells.js";
import { citedFiles, fileNumber } from "./evidence.js";
import { MOST_PRINTED, Table } from "./table.js";

/**
 * @import { Column } from "./table.js"
 * @typedef {{ file: number, count: number }} FileRow
 */

/** @type {Column<FileRow>[]} */
const EVIDENCE_FILE_COLUMNS = [
  {
    title: "Number",
    width: "numbers",
    cell: ({ file }) => [line("main", fileNumber(file))],
    key: ({ file }) => file,
  },
  {
    title: "File",
    below: "SHA-256",
    width: 80,
    cell: ({ file }) => twoLines(fileText("path", file), fileText("sha256", file) || "No hash"),
    key: ({ file }) => fileText("path", file),
  },
  {
    title: "Source",
    width: 20,
    cell: ({ file }) => [line("main", fileText("source", file))],
    key: ({ file }) => fileText("source", file),
  },
  {
    title: "Records",
    width: "numbers",
    cell: ({ count }) => [line("main", grouped(count))],
    key: ({ count }) => count,
  },
];

export function startFiles() {
  const rows = data.files.path.codes.map((_, file) => ({ file, count: 0 }));
  for (const file of data.fileOf) rows[file].count++;
  const host = one("#files-table", HTMLElement);
  const table = new Table(host, "Files of evidence", EVIDENCE_FILE_COLUMNS);
  table.forPaper = (shown) =>
    shown.length > MOST_PRINTED ? shown.filter(({ file }) => citedFiles.has(file)) : shown;
  table.fill(rows);
  table.show(() => true);
  table.tellCount("file", "");
}
