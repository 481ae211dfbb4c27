// The first column of a table whose rows can be marked, and the dialog for a note.

import { all, button, element, one } from "../base/dom.js";
import { line } from "../tables/cells.js";
import { followMarks, keyOf, marks, putMarks, setMarked } from "./marks.js";

/**
 * @import { Subject } from "./marks.js"
 * @import { Column } from "../tables/table.js"
 */

const noteDialog = one("#note", HTMLDialogElement);
const noteField = one("#note-text", HTMLTextAreaElement);
/** @type {Subject | undefined} */
let subjectOfNote;

/** @param {Subject} subject */
function openNote(subject) {
  subjectOfNote = subject;
  one("#note-subject", HTMLElement).textContent = subject.label;
  noteField.value = marks.get(keyOf(subject))?.note ?? "";
  noteDialog.showModal();
}

/** Writing a note marks its row. Every key is kept at once, so no way of closing loses any. */
function keepNote() {
  if (subjectOfNote) putMarks([{ ...subjectOfNote, note: noteField.value.trim() }]);
}

/** @param {HTMLElement} control */
function showMark(control) {
  const mark = marks.get(control.dataset.mark ?? "");
  one("input", HTMLInputElement, control).checked = Boolean(mark);
  const opener = one("button", HTMLElement, control);
  opener.title = mark?.note ?? "";
  opener.classList.toggle("has-note", Boolean(mark?.note));
}

/** @param {HTMLElement} place */
function showNote(place) {
  const note = marks.get(place.dataset.note ?? "")?.note;
  place.textContent = note ? `Note: ${note}` : "";
}

/** @param {Subject} subject */
function markControl(subject) {
  const box = element("input", "");
  box.type = "checkbox";
  box.ariaLabel = `Mark ${subject.label}`;
  box.addEventListener("change", () => {
    const losesNote = !box.checked && marks.get(keyOf(subject))?.note;
    if (losesNote && !confirm("Remove this mark and its note?")) box.checked = true;
    else setMarked([subject], box.checked);
  });
  const opener = button("link on-screen", () => openNote(subject), "Note");
  opener.ariaLabel = `Note on ${subject.label}`;
  const control = element("div", "mark", box, opener);
  control.dataset.mark = keyOf(subject);
  showMark(control);
  return control;
}

/** @param {Subject} subject */
function noteLine(subject) {
  const place = line("row-note");
  place.dataset.note = keyOf(subject);
  showNote(place);
  return place;
}

/**
 * Put the column of marks before the others. The widest of them shows a row's note.
 * @template Row
 * @param {(row: Row) => Subject} subjectOf
 * @param {Column<Row>[]} columns
 * @returns {Column<Row>[]}
 */
export function withMarks(subjectOf, columns) {
  /** @param {Column<Row>} column */
  const share = ({ width }) => (typeof width === "number" ? width : 0);
  const widest = columns.reduce((most, each) => (share(each) > share(most) ? each : most));
  /** @type {Column<Row>} */
  const noted = { ...widest, cell: (row) => [...widest.cell(row), noteLine(subjectOf(row))] };
  return [markColumn(subjectOf), ...columns.map((column) => (column === widest ? noted : column))];
}

/**
 * @template Row
 * @param {(row: Row) => Subject} subjectOf
 * @returns {Column<Row>}
 */
export function markColumn(subjectOf) {
  return { title: "Mark", width: "marks", cell: (row) => [markControl(subjectOf(row))] };
}

export function startMarkColumns() {
  noteField.addEventListener("input", keepNote);
  one("#close-note", HTMLElement).addEventListener("click", () => noteDialog.close());
  followMarks(() => {
    all("[data-mark]", HTMLElement).forEach(showMark);
    all("[data-note]", HTMLElement).forEach(showNote);
  });
}
