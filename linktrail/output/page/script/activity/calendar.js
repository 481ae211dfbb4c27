// Cutting a span of time into hours, days, months or years of the chosen zone.

import { DAY, fromWallTime, HOUR, MINUTE, toWallTime, written } from "../base/clock.js";

/**
 * @import { Period } from "../base/view.js"
 * @typedef {{ name: string, seconds: number, months?: number }} Unit
 */

const MEAN_MONTH = (365.2425 * DAY) / 12;
const FIRST_MONDAY = 4 * DAY;

/** @type {(count: number, noun: string) => string} */
const unitName = (count, noun) => (count === 1 ? `one ${noun}` : `${count} ${noun}s`);

/** @type {(noun: string, seconds: number, counts: number[]) => Unit[]} */
const fixedUnits = (noun, seconds, counts) =>
  counts.map((count) => ({ name: unitName(count, noun), seconds: count * seconds }));

/** @type {(noun: string, months: number, counts: number[]) => Unit[]} */
const calendarUnits = (noun, months, counts) =>
  counts.map((count) => ({
    name: unitName(count, noun),
    seconds: count * months * MEAN_MONTH,
    months: count * months,
  }));

const UNITS = [
  ...fixedUnits("minute", MINUTE, [1, 5, 15, 30]),
  ...fixedUnits("hour", HOUR, [1, 3, 6, 12]),
  ...fixedUnits("day", DAY, [1, 2]),
  ...fixedUnits("week", 7 * DAY, [1, 2]),
  ...calendarUnits("month", 1, [1, 3, 6]),
  ...calendarUnits("year", 12, [1, 2, 5, 10, 50, 100, 1000]),
];

/**
 * Return the smallest unit of which the span holds no more than `most`.
 * @param {Period} span
 * @param {number} most
 */
export function unitFor({ from, to }, most) {
  return UNITS.find((unit) => (to - from) / unit.seconds <= most) ?? UNITS[UNITS.length - 1];
}

/**
 * Return the wall time at which a unit begins, `steps` after the one that holds `wallTime`.
 * @param {Unit} unit
 * @param {number} wallTime
 * @param {number} steps
 */
function startOfUnit({ seconds, months }, wallTime, steps) {
  if (!months) {
    return (Math.floor((wallTime - FIRST_MONDAY) / seconds) + steps) * seconds + FIRST_MONDAY;
  }
  const date = new Date(wallTime * 1000);
  const month = date.getUTCFullYear() * 12 + date.getUTCMonth();
  return new Date(0).setUTCFullYear(0, (Math.floor(month / months) + steps) * months) / 1000;
}

/**
 * Return the times at which units begin, from at or before the span to after it.
 * @param {Period} span
 * @param {Unit} unit
 */
export function edgesOf({ from, to }, unit) {
  const wallTime = toWallTime(from);
  const edges = [Math.min(from, fromWallTime(startOfUnit(unit, wallTime, 0)))];
  for (let steps = 1; edges[edges.length - 1] <= to; steps++) {
    const edge = fromWallTime(startOfUnit(unit, wallTime, steps));
    if (edge > edges[edges.length - 1]) edges.push(edge); // the clocks may skip a unit
  }
  return edges;
}

/**
 * Return the number of the unit that holds a time, or of the nearest.
 * @param {number[]} edges
 * @param {number} time
 */
export function unitAt(edges, time) {
  let low = 0;
  let high = edges.length - 2;
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (edges[middle] <= time) low = middle;
    else high = middle - 1;
  }
  return low;
}

/**
 * Write the start of a unit no more exactly than it needs.
 * @param {number} time
 * @param {Unit} unit
 */
export function edgeLabel(time, { seconds, months }) {
  const { date, timeOfDay } = written(time);
  if (months) return date.slice(0, months % 12 ? "YYYY-MM".length : "YYYY".length);
  return seconds < DAY ? `${date} ${timeOfDay.slice(0, "hh:mm".length)}` : date;
}
