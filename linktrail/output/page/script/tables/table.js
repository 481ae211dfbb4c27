// A table that can be sorted and filtered. A short one is drawn whole, so that the browser's own
// search finds its rows.

import { button, element, present } from "../base/dom.js";
import { counted, grouped } from "../base/words.js";
import { RowsInView } from "./rows-in-view.js";

/** @import { Child } from "../base/dom.js" */

/**
 * @template Row
 * @typedef {object} Column
 * @property {string} title
 * @property {string} [below] The title of its cells' second line
 * @property {number | string} width A share of what is left, or the class of a fixed width
 * @property {(row: Row) => Child[]} cell
 * @property {(row: Row) => string | number | null} [key] To sort by
 */

const MOST_WITHOUT_SCROLLING = 25;
const MOST_DRAWN_WHOLE = 200;
export const MOST_PRINTED = 1000;

/**
 * Rows without a value come last in either direction.
 * @template Row
 * @param {Row[]} rows
 * @param {(row: Row) => string | number | null} key
 * @param {boolean} descending
 */
function sortedBy(rows, key, descending) {
  const keyed = rows.map((row) => {
    const value = key(row) ?? "";
    return { row, value: typeof value === "string" ? value.toLowerCase() : value };
  });
  const sign = descending ? -1 : 1;
  const valued = keyed.filter(({ value }) => value !== "");
  valued.sort((a, b) => (a.value < b.value ? -sign : a.value > b.value ? sign : 0));
  return valued.concat(keyed.filter(({ value }) => value === "")).map(({ row }) => row);
}

/** @template Row */
export class Table {
  /** @type {Row[]} The rows that pass the filter, in their order */
  shown = [];
  /** @type {Row[]} */
  #rows = [];
  /** @type {(row: Row) => boolean} */
  #passes = () => true;
  /** @type {RowsInView | null} */
  #inView = null;
  /** @type {(rows: Row[]) => Row[]} Which of the shown rows are printed */
  forPaper = (rows) => rows.slice(0, MOST_PRINTED);
  #body = element("tbody", "");
  #status = element("p", "status");
  #printed = element("p", "status on-paper");

  /**
   * @param {HTMLElement} host
   * @param {string} label
   * @param {Column<Row>[]} columns
   * @param {(row: Row) => string} classOf
   */
  constructor(host, label, columns, classOf = () => "") {
    this.columns = columns;
    this.classOf = classOf;
    this.headings = columns.map((column) => this.#heading(column));
    const head = element("thead", "", element("tr", "", ...this.headings));
    this.table = element("table", "", head, this.#body);
    this.table.ariaLabel = label;
    this.scroller = element("div", "scroller", this.table);
    this.scroller.addEventListener("scroll", () => this.#inView?.draw());
    this.#status.role = "status";
    host.replaceChildren(this.scroller, this.#status, this.#printed);
    window.addEventListener("beforeprint", () => this.#drawForPaper());
    window.addEventListener("afterprint", () => this.#draw());
  }

  /**
   * Chromium repeats no button on later pages, so paper gets the title as plain text.
   * @param {Column<Row>} column
   */
  #heading(column) {
    const { title, below, width } = column;
    const sort = column.key && button("sort on-screen", () => this.sortBy(column), title);
    const plain = element("span", sort ? "on-paper" : "", title);
    const heading = element("th", "", sort, plain, below && element("div", "below", below));
    heading.scope = "col";
    if (typeof width === "string") heading.className = width;
    else heading.style.width = `${(100 * width) / this.#allShares}%`;
    return heading;
  }

  get #allShares() {
    return this.columns.reduce((sum, { width }) => sum + (Number(width) || 0), 0);
  }

  /**
   * @param {Row} row
   * @param {number} position
   */
  #drawRow(row, position) {
    const cells = this.columns.map((column) => element("td", "", ...present(column.cell(row))));
    const drawn = element("tr", this.classOf(row), ...cells);
    drawn.ariaRowIndex = String(position + 2); // the headings are row 1
    return drawn;
  }

  /** @param {Row[]} rows */
  #drawWhole(rows) {
    this.#inView = null;
    this.table.classList.remove("long");
    this.#body.replaceChildren();
    for (const [position, row] of rows.entries()) this.#body.append(this.#drawRow(row, position));
  }

  #drawForPaper() {
    const rows = this.forPaper(this.shown);
    this.#drawWhole(rows);
    const cut = `Only ${grouped(rows.length)} of these ${grouped(this.shown.length)} are printed.`;
    this.#printed.textContent = rows.length < this.shown.length ? cut : "";
  }

  #draw() {
    const count = this.shown.length;
    this.table.ariaRowCount = String(count + 1);
    this.scroller.classList.toggle("few", count <= MOST_WITHOUT_SCROLLING);
    if (count <= MOST_DRAWN_WHOLE) return this.#drawWhole(this.shown);
    this.table.classList.add("long");
    this.#inView = new RowsInView(this.scroller, this.#body, count, (at) =>
      this.#drawRow(this.shown[at], at),
    );
    this.#inView.draw();
  }

  #filter() {
    this.shown = this.#rows.filter(this.#passes);
    this.scroller.scrollTop = 0;
    this.#draw();
  }

  /**
   * Sort by a column, or turn the order round if it is sorted by that one.
   * @param {Column<Row>} column
   */
  sortBy(column) {
    const chosen = this.headings[this.columns.indexOf(column)];
    const descending = chosen.ariaSort === "ascending";
    for (const heading of this.headings) heading.ariaSort = null;
    chosen.ariaSort = descending ? "descending" : "ascending";
    this.#rows = sortedBy(this.#rows, column.key ?? (() => null), descending);
    this.#filter();
  }

  /**
   * Take other rows, which `show` then draws.
   * @param {Row[]} rows
   * @param {Column<Row>} [sorted] The column to sort them by
   */
  fill(rows, sorted) {
    this.#rows = sorted?.key ? sortedBy(rows, sorted.key, false) : rows;
    this.headings.forEach((heading, at) => {
      heading.ariaSort = this.columns[at] === sorted ? "ascending" : null;
    });
  }

  /** @param {(row: Row) => boolean} passes */
  show(passes) {
    this.#passes = passes;
    this.#filter();
  }

  /**
   * Say below the table how many rows it has.
   * @param {string} noun
   * @param {string} remark What to add when some rows are left out
   * @param {number} total
   */
  tellCount(noun, remark, total = this.#rows.length) {
    const count = this.shown.length;
    const part = `${grouped(count)} of ${counted(total, noun)}. ${remark}`;
    this.tell(count < total ? part : counted(total, noun));
  }

  /** @param {string} text */
  tell(text) {
    this.#status.textContent = text;
  }
}
