// Searching, filtering and exporting the table of actions.

import { recordsOf } from "../base/actions.js";
import { data } from "../base/data.js";
import { all, element, one } from "../base/dom.js";
import { followView, isInPeriod } from "../base/view.js";
import { counted, grouped } from "../base/words.js";
import { marks, NO_USES, setMarked } from "../marks/marks.js";
import { TIME_COLUMN } from "./cells.js";
import { saveCsv } from "./csv.js";
import { matcher } from "./search.js";
import { Table } from "./table.js";
import {
  ACTION,
  EXPORTED_COLUMNS,
  rowAsSubject,
  rowsOfActions,
  rowsWithoutUse,
  rowWithoutUse,
  USE,
  USE_COLUMNS,
} from "./use-rows.js";

/**
 * @import { Field, FileField } from "../base/data.js"
 * @import { UseRow } from "./use-rows.js"
 */

/** @type {Field[]} */
const SEARCHED = [
  "detail",
  "program",
  "user",
  "machine",
  "kind",
  "placeOfUse",
  "volumeOfUse",
  "status",
  "currentPath",
  "marks",
];

/** @type {FileField[]} */
const SEARCHED_OF_FILES = ["source", "path", "sha256"];

const searchField = one("#search", HTMLInputElement);
const filters = all("[data-filter]", HTMLSelectElement);
const boxes = all("#also input", HTMLInputElement);

/** @param {HTMLSelectElement} filter */
function columnOf(filter) {
  return data.texts[/** @type {Field} */ (filter.dataset.filter)];
}

/**
 * @param {HTMLSelectElement} filter
 * @param {UseRow[]} rows
 */
function fillOptions(filter, rows) {
  const { values, codes } = columnOf(filter);
  const chosen = filter.value;
  const held = new Set(rows.map(({ record }) => values[codes[record]])).add(chosen);
  filter.length = 1; // the option for all stays
  for (const value of [...held].filter(Boolean).sort()) {
    const option = element("option", "", value);
    option.value = value;
    filter.append(option);
  }
  filter.value = chosen;
}

/**
 * An action is also found by the target, file or hash of any record that supports it.
 * @returns {(row: UseRow) => boolean}
 */
function searchTest() {
  const matches = matcher(searchField.value, SEARCHED, SEARCHED_OF_FILES);
  const supports = matcher(searchField.value, [], SEARCHED_OF_FILES);
  return ({ record, group, action }) =>
    matches(record) || (group === ACTION && !!action && recordsOf(action).slice(1).some(supports));
}

/** @returns {(row: UseRow) => boolean} */
function chosenRows() {
  const tests = filters
    .filter((filter) => filter.value)
    .map((filter) => {
      const { values, codes } = columnOf(filter);
      const wanted = values.indexOf(filter.value);
      return (/** @type {UseRow} */ { record }) => codes[record] === wanted;
    });
  tests.push(({ time }) => isInPeriod(time), searchTest());
  return (row) => tests.every((passes) => passes(row));
}

/** What is chosen is said in words too, since paper has no controls. */
function choicesInWords() {
  const choices = [searchField, ...filters].map((control) => control.value.trim()).filter(Boolean);
  return choices.length ? `Chosen: ${choices.join(", ")}.` : "";
}

class Uses {
  #withoutUse = rowsWithoutUse();
  /** @type {UseRow[]} */
  #ofActions = [];
  #unit = ACTION;
  table = new Table(one("#uses-table", HTMLElement), "Actions", USE_COLUMNS, (row) =>
    row.action ? "" : "lesser",
  );

  fill() {
    this.#unit = one("#unit :checked", HTMLInputElement).value === USE ? USE : ACTION;
    this.#ofActions = rowsOfActions(this.#unit);
    const rows = this.#ofActions.concat(this.#withoutUse);
    this.table.fill(rows, TIME_COLUMN);
    for (const filter of filters) fillOptions(filter, rows);
  }

  /** A box that could show nothing is left out. One that would hide a marked row is ticked. */
  prepareBoxes() {
    const held = new Set(this.#withoutUse.map(({ group }) => group));
    const marked = [...marks.values()].filter(({ table }) => table === NO_USES);
    const needed = new Set(marked.map(({ records }) => rowWithoutUse(records[0]).group));
    for (const box of boxes) {
      box.checked = needed.has(box.value);
      box.parentElement?.toggleAttribute("hidden", !held.has(box.value));
    }
    one("#also", HTMLElement).hidden = !held.size;
  }

  /** Each box says how many more rows it would give. */
  show() {
    const groups = new Set(boxes.filter((box) => box.checked).map((box) => box.value));
    const isChosen = chosenRows();
    const withoutUse = this.#withoutUse.filter(isChosen);
    for (const box of boxes) {
      const count = withoutUse.filter(({ group }) => group === box.value).length;
      one(`[value="${box.value}"] + .count`, HTMLElement).textContent = grouped(count);
    }
    this.table.show((row) => (row.group === this.#unit || groups.has(row.group)) && isChosen(row));
    this.#tellCount();
  }

  #tellCount() {
    const { shown } = this.table;
    const count = shown.filter((row) => row.action).length;
    const total = this.#ofActions.length;
    const part = count < total ? `${grouped(count)} of ` : "";
    const others = shown.length - count;
    const also = others ? `, and ${counted(others, "record")} without a use` : "";
    this.table.tell(`${part}${counted(total, this.#unit)}${also}. ${choicesInWords()}`.trim());
  }
}

export function startUses() {
  const uses = new Uses();
  uses.prepareBoxes();
  uses.fill();
  for (const control of [searchField, ...filters, ...boxes]) {
    control.addEventListener("input", () => uses.show());
  }
  one("#unit", HTMLElement).addEventListener("change", () => {
    uses.fill();
    uses.show();
  });
  one("#mark-shown", HTMLElement).addEventListener("click", () =>
    setMarked(uses.table.shown.map(rowAsSubject), true),
  );
  one("#export", HTMLElement).addEventListener("click", () =>
    saveCsv("uses.csv", EXPORTED_COLUMNS, uses.table.shown),
  );
  followView(() => uses.show());
}
