// The picture of actions over time. Each lane bears its name, so that colour says nothing alone.

import { inFull } from "../base/clock.js";
import { shape } from "../base/dom.js";
import { view } from "../base/view.js";
import { counted } from "../base/words.js";
import { edgeLabel, edgesOf, unitAt, unitFor } from "./calendar.js";
import { countLanes } from "./lanes.js";

/**
 * @import { Lane, LaneField } from "./lanes.js"
 * @import { Period } from "../base/view.js"
 */

const MARGINS = { left: 150, right: 10 };
const LANES = { together: 180, lowest: 44, headroom: 15 };
const AXIS_HEIGHT = 26;
const LOWEST_BAR = 3;
const MOST_BARS = 90;
const ROOM_FOR_TICK = 130;
const ROOM_FOR_DIGIT = 6.5;
const LONGEST_NAME = 19;

/** @param {string} name */
function laneName(name) {
  const letters = [...(name || "No user")];
  return letters.length > LONGEST_NAME
    ? `…${letters.slice(1 - LONGEST_NAME).join("")}`
    : letters.join("");
}

export class Chart {
  /**
   * @param {Period} span
   * @param {LaneField} field
   * @param {number} width In pixels
   */
  constructor(span, field, width) {
    this.width = width;
    this.plot = { left: MARGINS.left, right: width - MARGINS.right };
    this.unit = unitFor(span, MOST_BARS);
    this.edges = edgesOf(span, this.unit);
    this.bars = this.edges.length - 1;
    this.span = { from: this.edges[0], to: this.edges[this.bars] };
    const lanes = countLanes(field, this.edges);
    this.tallest = Math.max(0, ...lanes.flatMap((lane) => lane.counts));
    this.laneHeight = Math.max(LANES.together / Math.max(lanes.length, 2), LANES.lowest);
    this.height = Math.max(lanes.length, 1) * this.laneHeight;
    this.selection = shape("rect", { class: "selection", height: this.height });
    this.picture = shape(
      "svg",
      { viewBox: `0 0 ${this.width} ${this.height + AXIS_HEIGHT}`, role: "img" },
      this.selection,
      ...this.#ticks(),
      ...lanes.map((lane, number) => this.#lane(lane, number)),
    );
    const totals = lanes.map((lane) => `${laneName(lane.name)}: ${counted(lane.total, "action")}`);
    this.picture.setAttribute("aria-label", totals.join(". "));
  }

  /** @param {number} time */
  #x(time) {
    const share = (time - this.span.from) / (this.span.to - this.span.from);
    return this.plot.left + Math.min(Math.max(share, 0), 1) * (this.plot.right - this.plot.left);
  }

  #ticks() {
    const unit = unitFor(this.span, (this.plot.right - this.plot.left) / ROOM_FOR_TICK);
    const inside = edgesOf(this.span, unit).filter(
      (time) => time >= this.span.from && this.#x(time) < this.width - ROOM_FOR_TICK / 2,
    );
    return inside.flatMap((time) => {
      const x = this.#x(time);
      return [
        shape("line", { class: "grid", x1: x, x2: x, y2: this.height + 5 }),
        shape("text", { class: "tick", x, y: this.height + 19 }, edgeLabel(time, unit)),
      ];
    });
  }

  /**
   * @param {number} bar
   * @param {number} count
   */
  #bar(bar, count) {
    const room = this.#x(this.edges[bar + 1]) - this.#x(this.edges[bar]);
    const x = this.#x(this.edges[bar]);
    const share = count / this.tallest;
    const height = Math.max(LOWEST_BAR, share * (this.laneHeight - LANES.headroom));
    const y = this.laneHeight - height;
    const title = shape("title", {}, `${counted(count, "action")} from ${inFull(this.edges[bar])}`);
    const hasRoom = String(count).length * ROOM_FOR_DIGIT <= room;
    return [
      shape(
        "rect",
        { class: "column", x: x + 0.5, y, width: Math.max(room - 1, 1), height },
        title,
      ),
      hasRoom && shape("text", { class: "value", x: x + room / 2, y: y - 3 }, String(count)),
    ];
  }

  /**
   * @param {Lane} lane
   * @param {number} number
   */
  #lane({ name, counts, total }, number) {
    const floor = this.laneHeight;
    return shape(
      "g",
      { class: `lane lane-${number}`, transform: `translate(0 ${number * floor})` },
      shape("line", { class: "floor", x2: this.plot.right, y1: floor, y2: floor }),
      shape("text", { class: "name", y: floor - 24 }, laneName(name), shape("title", {}, name)),
      shape("text", { class: "total", y: floor - 8 }, counted(total, "action")),
      ...counts.flatMap((count, bar) => (count ? this.#bar(bar, count) : [])),
    );
  }

  get scale() {
    const tallest = counted(this.tallest, "action");
    return `A bar is ${this.unit.name} in ${view.zone}, and the tallest is ${tallest}.`;
  }

  /** @param {number} clientX */
  barAt(clientX) {
    const box = this.picture.getBoundingClientRect();
    const x = ((clientX - box.left) / box.width) * this.width;
    const share = (x - this.plot.left) / (this.plot.right - this.plot.left);
    return unitAt(this.edges, this.span.from + share * (this.span.to - this.span.from));
  }

  /**
   * Return the period of two bars and of all between them.
   * @param {number} one
   * @param {number} other
   * @returns {Period}
   */
  periodOf(one, other) {
    return { from: this.edges[Math.min(one, other)], to: this.edges[Math.max(one, other) + 1] - 1 };
  }

  /** @param {Period | null} period */
  mark(period) {
    const [left, right] = period ? [this.#x(period.from), this.#x(period.to + 1)] : [0, 0];
    this.selection.setAttribute("x", String(left));
    this.selection.setAttribute("width", String(Math.max(right - left, 0)));
  }
}
