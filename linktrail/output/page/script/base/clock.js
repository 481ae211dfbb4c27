// Times in the chosen zone. A wall time is what a clock there shows, counted as if it were UTC.

import { view } from "./view.js";

export const MINUTE = 60;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const OFFSET = /GMT([+-])(\d+):(\d+)(?::(\d+))?/;

/** @type {Map<string, { format: Intl.DateTimeFormat, byDay: Map<number, number> }>} */
const zones = new Map();

function chosenZone() {
  const known = zones.get(view.zone);
  if (known) return known;
  const format = new Intl.DateTimeFormat("en", { timeZone: view.zone, timeZoneName: "longOffset" });
  const zone = { format, byDay: new Map() };
  zones.set(view.zone, zone);
  return zone;
}

/** @param {number} time */
function askOffset(time) {
  const named = chosenZone().format.format(time * 1000);
  const [, sign = "+", hours = 0, minutes = 0, seconds = 0] = OFFSET.exec(named) ?? [];
  const size = Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds);
  return sign === "-" ? -size : size;
}

/** @param {number} day */
function offsetAtStartOf(day) {
  const { byDay } = chosenZone();
  const offset = byDay.get(day) ?? askOffset(day * DAY);
  byDay.set(day, offset);
  return offset;
}

/**
 * Asking the browser is slow, so each time is asked about only on a day when the clocks change.
 * @param {number} time
 */
function offsetAt(time) {
  if (view.zone === "UTC") return 0;
  const day = Math.floor(time / DAY);
  const offset = offsetAtStartOf(day);
  return offset === offsetAtStartOf(day + 1) ? offset : askOffset(time);
}

/** @param {number} time */
export function toWallTime(time) {
  return time + offsetAt(time);
}

/** @param {number} wallTime */
export function fromWallTime(wallTime) {
  return wallTime - offsetAt(wallTime - offsetAt(wallTime));
}

/**
 * Return `YYYY-MM-DD` and `hh:mm:ss`, and `UTC` or `+01:00`.
 * @param {number} time
 */
export function written(time) {
  const offset = offsetAt(time);
  const [date, timeOfDay] = new Date((time + offset) * 1000).toISOString().split(/[T.]/);
  const size = new Date(Math.abs(offset) * 1000).toISOString().slice(11, offset % MINUTE ? 19 : 16);
  const zone = view.zone === "UTC" ? "UTC" : (offset < 0 ? "-" : "+") + size;
  return { date, timeOfDay, zone };
}

/** @param {number} time */
export function inFull(time) {
  const { date, timeOfDay, zone } = written(time);
  return `${date} ${timeOfDay} ${zone}`;
}
