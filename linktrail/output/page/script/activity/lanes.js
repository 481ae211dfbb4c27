// Counting actions for the chart: one lane for each user, machine or kind of place.

import { actions } from "../base/actions.js";
import { data } from "../base/data.js";
import { unitAt } from "./calendar.js";

/**
 * @import { Period } from "../base/view.js"
 * @typedef {"placeOfUse" | "user" | "machine"} LaneField
 * @typedef {{ name: string, counts: number[], total: number }} Lane
 */

const MOST_LANES = 8;

/** @returns {Period | null} */
export function spanOfActions() {
  return actions.length ? { from: actions[0].time, to: actions[actions.length - 1].time } : null;
}

/** @param {Lane[]} lanes */
function merged(lanes) {
  /** @type {(read: (lane: Lane) => number) => number} */
  const sum = (read) => lanes.reduce((total, lane) => total + read(lane), 0);
  return {
    name: `${lanes.length} others`,
    counts: lanes[0].counts.map((_, bar) => sum((lane) => lane.counts[bar])),
    total: sum((lane) => lane.total),
  };
}

/**
 * Kinds of place keep their order. Otherwise the busiest come first, and the rest share a lane.
 * @param {LaneField} field
 * @param {number[]} edges
 * @returns {Lane[]}
 */
export function countLanes(field, edges) {
  const { values, codes } = data.texts[field];
  const bars = edges.length - 1;
  const all = values.map((name) => ({ name, counts: new Array(bars).fill(0), total: 0 }));
  for (const { time, record } of actions) {
    if (time < edges[0] || time >= edges[bars]) continue;
    all[codes[record]].counts[unitAt(edges, time)]++;
    all[codes[record]].total++;
  }
  const lanes = all.filter((lane) => lane.total);
  if (field === "placeOfUse") {
    return data.kindsOfPlace.flatMap((kind) => lanes.filter((lane) => lane.name === kind));
  }
  lanes.sort((one, other) => other.total - one.total);
  if (lanes.length <= MOST_LANES) return lanes;
  return [...lanes.slice(0, MOST_LANES - 1), merged(lanes.slice(MOST_LANES - 1))];
}
