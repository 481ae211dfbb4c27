// Where a file went: its places as a tree. A proven tie is a solid line, a likely one is dashed,
// and each says in words what it rests on.

import { actionsAt, latestUse } from "../base/actions.js";
import { inFull } from "../base/clock.js";
import { checkedRecord, statusInWords, textOf } from "../base/data.js";
import { element } from "../base/dom.js";
import { counted, joined } from "../base/words.js";
import { line, statusBadge } from "../tables/cells.js";

/** @import { Place, Tie } from "../base/data.js" */

const MOST_PLACES_DRAWN = 24;
const MOST_MACHINES_NAMED = 3;
const TOLD_BY_A_TIE = ["moved", "recycled"];

/** @param {number[]} records */
function machinesOf(records) {
  const names = [...new Set(records.map((record) => textOf("machine", record)))];
  return names.length > MOST_MACHINES_NAMED ? counted(names.length, "machine") : names.join(", ");
}

/** @param {Place} place */
function sighting({ records }) {
  if (!records.length) return [line("below", "The volume has it here. No record names this path.")];
  const last = latestUse(records);
  const count = actionsAt(records).length;
  return [
    line("below", `${count ? counted(count, "action") : "Named"} on ${machinesOf(records)}`),
    line("below", last === null ? "No recorded use" : `Latest use ${inFull(last)}`),
  ];
}

/** @param {Place} place */
function statusLine({ records }) {
  const checked = checkedRecord(records);
  const status = records.length ? textOf("status", checked) : "";
  if (!status || TOLD_BY_A_TIE.includes(status)) return null;
  return element("div", "now", statusBadge(checked), " ", statusInWords(checked));
}

/** @param {Place} place */
function placeBox(place) {
  return element(
    "div",
    "box",
    line(
      "kicker",
      joined(textOf("kindOfPlace", place.mainRecord), textOf("volume", place.mainRecord)),
    ),
    line("file-name", place.name),
    line("folder", place.folder),
    ...sighting(place),
    statusLine(place),
  );
}

/** @param {Tie} tie */
function tieLine({ label, ground, proven, direction }) {
  const stroke = element("i", `line ${proven ? "proven" : "likely"} ${direction}`);
  const heading = direction === "back" ? `${label}, from here` : label;
  return element("div", "tie", element("b", "", heading), stroke, element("span", "", ground));
}

/**
 * @param {Place[]} places
 * @param {number} position
 * @returns {HTMLElement}
 */
function branch(places, position) {
  const onward = places.flatMap(({ tie }, next) =>
    tie?.to === position ? [element("li", "", tieLine(tie), branch(places, next))] : [],
  );
  const list = onward.length > 0 && element("ul", "", ...onward);
  return element("div", "branch", placeBox(places[position]), list);
}

/** @param {Place[]} places Each is tied to one before it */
export function diagram(places) {
  const more = places.length - MOST_PLACES_DRAWN;
  const rest = more > 0 ? [`The table below also has ${counted(more, "more place")}.`] : [];
  const tree = branch(places.slice(0, MOST_PLACES_DRAWN), 0);
  return [tree, ...rest.map((text) => element("p", "caution", text))];
}
