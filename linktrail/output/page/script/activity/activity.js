// Working the chart: choosing its lanes, zooming, and choosing a period by pointer or keyboard.

import { element, one } from "../base/dom.js";
import { changeView, followView, view } from "../base/view.js";
import { Chart } from "./chart.js";
import { spanOfActions } from "./lanes.js";

/**
 * @import { LaneField } from "./lanes.js"
 * @import { Period } from "../base/view.js"
 */

const NARROWEST = 600;

class Activity {
  /** The bar at which a choice began, and the one that it has reached. */
  anchor = -1;
  reached = -1;
  /** @type {Period | null} */
  zoomedTo = null;

  /**
   * @param {HTMLElement} host
   * @param {Period} wholeSpan
   */
  constructor(host, wholeSpan) {
    this.host = host;
    this.wholeSpan = wholeSpan;
    this.chart = this.#newChart();
    this.zoom = one("#zoom", HTMLButtonElement);
    this.zoom.addEventListener("click", () => this.#toggleZoom());
    one("#lanes", HTMLElement).addEventListener("change", () => this.draw());
    host.addEventListener("pointerdown", (event) => this.#press(event));
    host.addEventListener("pointermove", (event) => this.#drag(event));
    host.addEventListener("pointerup", (event) => this.#release(event));
    host.addEventListener("pointercancel", () => this.chart.mark(view.period));
    host.addEventListener("keydown", (event) => this.#takeKey(event));
  }

  #newChart() {
    const field = /** @type {LaneField} */ (one("#lanes :checked", HTMLInputElement).value);
    return new Chart(
      this.zoomedTo ?? this.wholeSpan,
      field,
      Math.max(this.host.clientWidth, NARROWEST),
    );
  }

  /** The part of the period in which actions lie, unless the chart shows just that already. */
  get #closerSpan() {
    if (!view.period) return null;
    const from = Math.max(view.period.from, this.wholeSpan.from);
    const to = Math.min(view.period.to, this.wholeSpan.to);
    const shown = this.zoomedTo ?? this.wholeSpan;
    return from <= to && (from !== shown.from || to !== shown.to) ? { from, to } : null;
  }

  draw() {
    if (!view.period) this.zoomedTo = null;
    this.chart = this.#newChart();
    this.chart.mark(view.period);
    this.host.replaceChildren(this.chart.picture);
    this.zoom.disabled = !this.#closerSpan && !this.zoomedTo;
    this.zoom.textContent = this.zoomedTo && !this.#closerSpan ? "Zoom out" : "Zoom in";
    one("#chart-scale", HTMLElement).textContent = this.chart.scale;
  }

  #toggleZoom() {
    this.zoomedTo = this.#closerSpan;
    this.anchor = this.reached = -1;
    this.draw();
  }

  #chooseBars() {
    changeView({ period: this.chart.periodOf(this.anchor, this.reached) });
  }

  /** @param {PointerEvent} event */
  #press(event) {
    if (event.button !== 0) return;
    this.host.setPointerCapture(event.pointerId);
    this.anchor = this.reached = this.chart.barAt(event.clientX);
  }

  /** @param {PointerEvent} event */
  #drag(event) {
    if (!this.host.hasPointerCapture(event.pointerId)) return;
    this.reached = this.chart.barAt(event.clientX);
    this.chart.mark(this.chart.periodOf(this.anchor, this.reached));
  }

  /** @param {PointerEvent} event */
  #release(event) {
    if (this.host.hasPointerCapture(event.pointerId)) this.#chooseBars();
  }

  /** @param {KeyboardEvent} event */
  #takeKey(event) {
    if (event.key === "Escape") return changeView({ period: null });
    const last = this.chart.bars - 1;
    const at = view.period ? this.reached : -1;
    /** @type {Record<string, number>} */
    const goals = { ArrowLeft: at < 0 ? last : at - 1, ArrowRight: at + 1, Home: 0, End: last };
    if (!(event.key in goals)) return;
    event.preventDefault();
    this.reached = Math.min(Math.max(goals[event.key], 0), last);
    this.anchor = event.shiftKey && at >= 0 ? Math.min(this.anchor, last) : this.reached;
    this.#chooseBars();
  }
}

export function startActivity() {
  const host = one("#chart", HTMLElement);
  const span = spanOfActions();
  if (!span) {
    host.replaceWith(element("p", "empty", "No record holds a time of use."));
    one("#chart-help", HTMLElement).remove();
    return;
  }
  const activity = new Activity(host, span);
  followView(() => activity.draw());
  window.addEventListener("resize", () => activity.draw());
}
