// The list of marked rows, and saving and opening it.

import { data } from "../base/data.js";
import { all, download, one } from "../base/dom.js";
import { followView } from "../base/view.js";
import { counted } from "../base/words.js";
import { line, TIME_COLUMN, twoLines } from "../tables/cells.js";
import { MOST_PRINTED, Table } from "../tables/table.js";
import { markColumn } from "./mark-column.js";
import { followMarks, marks, putMarks } from "./marks.js";
import { marksIn, selectionText } from "./selection-file.js";

/**
 * @import { Mark } from "./marks.js"
 * @import { Column } from "../tables/table.js"
 */

/** @param {Mark} mark */
function tableTitle({ table }) {
  return Object.hasOwn(data.tableTitles, table) ? data.tableTitles[table] : table;
}

/** @type {Column<Mark>[]} */
const MARK_COLUMNS = [
  markColumn((mark) => mark),
  TIME_COLUMN,
  {
    title: "Row",
    width: 45,
    cell: (mark) => twoLines(mark.label, tableTitle(mark)),
    key: ({ label }) => label,
  },
  { title: "Note", width: 55, cell: ({ note }) => [line("whole", note)], key: ({ note }) => note },
];

const markTable = new Table(one("#marked-rows", HTMLElement), "Marked rows", MARK_COLUMNS);
markTable.forPaper = (rows) => rows.filter(({ note }, at) => note || at < MOST_PRINTED);
let isSaved = true;

function showMarks() {
  markTable.fill([...marks.values()], TIME_COLUMN);
  markTable.show(() => true);
  one("#marks", HTMLElement).classList.toggle("on-screen", !marks.size);
  one("#marked-rows", HTMLElement).hidden = !marks.size;
  one("#unsaved", HTMLElement).hidden = isSaved || !marks.size;
  one("#unsaved-count", HTMLElement).textContent = counted(marks.size, "marked row");
  for (const each of all("[data-save]", HTMLButtonElement)) each.disabled = !marks.size;
}

function saveSelection() {
  download("selection.json", "application/json", [selectionText([...marks.values()])]);
  isSaved = true;
  showMarks();
}

/** @param {HTMLInputElement} chooser */
async function openSelection(chooser) {
  const [file] = chooser.files ?? [];
  if (!file) return;
  const outcome = one("#opened", HTMLElement);
  try {
    const opened = marksIn(await file.text());
    putMarks(opened);
    outcome.textContent = `Opened ${counted(opened.length, "marked row")} from ${file.name}.`;
  } catch (error) {
    const why = error instanceof SyntaxError ? "it is not whole JSON" : Object(error).message;
    outcome.textContent = `${file.name} cannot be opened: ${why}.`;
  }
  chooser.value = "";
}

export function startSelection() {
  const chooser = one("#selection-file", HTMLInputElement);
  chooser.addEventListener("change", () => openSelection(chooser));
  one("#open-selection", HTMLElement).addEventListener("click", () => chooser.click());
  for (const each of all("[data-save]", HTMLElement)) each.addEventListener("click", saveSelection);
  window.addEventListener("beforeunload", (event) => {
    if (!isSaved && marks.size) event.preventDefault();
  });
  followMarks(() => {
    isSaved = false;
    showMarks();
  });
  followView(showMarks);
}
