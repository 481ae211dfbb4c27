// Drawing only those rows of a long table that are scrolled into view.

import { element } from "../base/dom.js";

const ROW_HEIGHT = 52; // as tables.css has it
const ROWS_BEYOND_VIEW = 6;
const TALLEST_ELEMENT = 8_000_000; // browsers cut one that is about twice as tall

function spacer() {
  const row = element("tr", "spacer", element("td", ""));
  row.ariaHidden = "true";
  return row;
}

export class RowsInView {
  /** @type {Map<number, HTMLElement>} */
  #drawn = new Map();
  #above = spacer();
  #below = spacer();

  /**
   * @param {HTMLElement} scroller
   * @param {HTMLElement} body
   * @param {number} count
   * @param {(position: number) => HTMLElement} drawRow
   */
  constructor(scroller, body, count, drawRow) {
    this.scroller = scroller;
    this.count = count;
    this.drawRow = drawRow;
    this.height = Math.min(count * ROW_HEIGHT, TALLEST_ELEMENT);
    this.#below.style.height = `${this.height}px`;
    body.replaceChildren(this.#above, this.#below);
  }

  /** How far down the rows the view begins. In a very long table a pixel scrolls several. */
  #depth() {
    const { scrollTop, clientHeight } = this.scroller;
    const leftOut = this.count * ROW_HEIGHT - this.height;
    return scrollTop + leftOut * Math.min(scrollTop / Math.max(this.height - clientHeight, 1), 1);
  }

  /**
   * Rows that stay in view stay in the document, and so keep the keyboard's focus.
   * @param {number} first
   * @param {number} end
   */
  #keepOnly(first, end) {
    for (const [position, row] of this.#drawn) {
      if (position >= first && position < end) continue;
      row.remove();
      this.#drawn.delete(position);
    }
    let previous = /** @type {HTMLElement} */ (this.#above);
    for (let position = first; position < end; position++) {
      const row = this.#drawn.get(position) ?? this.drawRow(position);
      if (!this.#drawn.has(position)) previous.after(row);
      this.#drawn.set(position, row);
      previous = row;
    }
  }

  draw() {
    const { scrollTop } = this.scroller;
    const depth = this.#depth();
    const topRow = Math.floor(depth / ROW_HEIGHT);
    const topRowAt = Math.max(scrollTop - (depth % ROW_HEIGHT), 0);
    const rowsAbove = Math.min(ROWS_BEYOND_VIEW, topRow, Math.floor(topRowAt / ROW_HEIGHT));
    const first = topRow - rowsAbove;
    const rowsBelow = Math.ceil(window.innerHeight / ROW_HEIGHT) + ROWS_BEYOND_VIEW;
    const end = Math.min(topRow + rowsBelow, this.count);
    const above = topRowAt - rowsAbove * ROW_HEIGHT;
    const below = end < this.count ? this.height - above - (end - first) * ROW_HEIGHT : 0;
    this.#above.style.height = `${above}px`;
    this.#below.style.height = `${Math.max(below, 0)}px`;
    this.#keepOnly(first, end);
  }
}
