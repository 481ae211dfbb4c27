// The fields that set the period, and the band that says that the page is narrowed to it.

import { fromWallTime, inFull, written } from "../base/clock.js";
import { one } from "../base/dom.js";
import { changeView, followView, view } from "../base/view.js";

/** @import { Period } from "../base/view.js" */

/** @param {Period} period */
function described({ from, to }) {
  if (from > to) return "Nothing is shown: the period ends before it begins";
  const ends = [
    Number.isFinite(from) ? `from ${inFull(from)}` : "",
    Number.isFinite(to) ? `up to ${inFull(to)}` : "",
  ];
  return `Narrowed to the time ${ends.join(" ").trim()}`;
}

/**
 * @param {HTMLInputElement} field
 * @param {number | undefined} time
 */
function fillField(field, time) {
  if (field === document.activeElement) return; // it would lose what is half typed
  const parts = time !== undefined && Number.isFinite(time) ? written(time) : null;
  field.value = parts ? `${parts.date}T${parts.timeOfDay}` : "";
}

/**
 * @param {HTMLInputElement} field
 * @param {number} ifEmpty
 */
function timeInField(field, ifEmpty) {
  const wallTime = Date.parse(`${field.value}Z`) / 1000;
  return Number.isNaN(wallTime) ? ifEmpty : fromWallTime(wallTime);
}

export function startPeriod() {
  const from = one("#from", HTMLInputElement);
  const to = one("#to", HTMLInputElement);
  const takeFields = () => {
    const period = { from: timeInField(from, -Infinity), to: timeInField(to, Infinity) };
    changeView({ period: from.value || to.value ? period : null });
  };
  from.addEventListener("change", takeFields);
  to.addEventListener("change", takeFields);
  one("#widen", HTMLElement).addEventListener("click", () => changeView({ period: null }));
  followView(() => {
    const { period } = view;
    fillField(from, period?.from);
    fillField(to, period?.to);
    one("#narrowed", HTMLElement).hidden = !period;
    one("#narrowed-to", HTMLElement).textContent = period ? described(period) : "";
  });
}
