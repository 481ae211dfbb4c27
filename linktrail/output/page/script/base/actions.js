// The case's actions, and which records support each.

import { data, recordCount } from "./data.js";

/**
 * @import { Dated } from "./data.js"
 * @typedef {Dated & { number: number }} Action The use that stands for it
 * @typedef {Dated & { isAtItsPath: boolean, isOfFolder: boolean }} Use
 */

const NUMBERS_IN_A_USE = 4;
const AT_ITS_PATH = 0;
const OF_THE_FOLDER = 2;

/** @type {Action[]} In the order of their times */
export const actions = data.actions.map(([, record, meaning, time], number) => ({
  record,
  meaning: data.meanings[meaning],
  time,
  number,
}));

/**
 * @param {Action} action
 * @returns {Use[]}
 */
export function usesOf({ number }) {
  const numbers = data.actions[number];
  const uses = [];
  for (let at = 1; at < numbers.length; at += NUMBERS_IN_A_USE) {
    uses.push({
      record: numbers[at],
      meaning: data.meanings[numbers[at + 1]],
      time: numbers[at + 2],
      isAtItsPath: numbers[at + 3] === AT_ITS_PATH,
      isOfFolder: numbers[at + 3] === OF_THE_FOLDER,
    });
  }
  return uses;
}

/**
 * A record that was met again, as in a shadow copy, counts once.
 * @param {Action} action
 */
export function supportOf({ number }) {
  return data.actions[number][0];
}

/** @param {Action} action */
export function recordsOf({ number }) {
  const records = data.actions[number].filter((_, at) => at % NUMBERS_IN_A_USE === 1);
  return records.length > 1 ? [...new Set(records)] : records;
}

function indexOfSupport() {
  /** @type {Action[][]} */
  const index = Array.from({ length: recordCount }, () => []);
  for (const action of actions) {
    for (const record of recordsOf(action)) index[record].push(action);
  }
  return index;
}

const supportedBy = indexOfSupport();

/**
 * Return each action that any of the records supports, once.
 * @param {number[]} records
 */
export function actionsOf(records) {
  return [...new Set(records.flatMap((record) => supportedBy[record]))];
}

/**
 * Return the actions that the records show at their own paths.
 * @param {number[]} records
 */
export function actionsAt(records) {
  const own = new Set(records);
  return actionsOf(records).filter((action) =>
    usesOf(action).some((use) => use.isAtItsPath && own.has(use.record)),
  );
}

/**
 * @param {number[]} records
 * @returns {number | null}
 */
export function latestUse(records) {
  const latest = actionsAt(records).reduce((most, { time }) => Math.max(most, time), -Infinity);
  return Number.isFinite(latest) ? latest : null;
}
