// The switch for the time zone, and the times that stand in the page's own text.

import { inFull } from "../base/clock.js";
import { all, element, one } from "../base/dom.js";
import { changeView, followView, view } from "../base/view.js";

/** @param {string} zone */
function isKnownToBrowser(zone) {
  try {
    return Boolean(new Intl.DateTimeFormat("en", { timeZone: zone }));
  } catch {
    return false;
  }
}

/** The foot of every printed page names the case and the zone. */
function setRunningFoot() {
  const foot = `${document.title} · Time zone: ${view.zone}`;
  document.documentElement.style.setProperty("--running-foot", `"${CSS.escape(foot)}"`);
}

export function startZoneSwitch() {
  const select = one("#zone", HTMLSelectElement);
  const first = isKnownToBrowser(select.value) ? select.value : "UTC";
  const names = new Set([first, "UTC", ...Intl.supportedValuesOf("timeZone")]);
  select.replaceChildren(...[...names].map((name) => element("option", "", name)));
  select.addEventListener("change", () => changeView({ zone: select.value }));
  changeView({ zone: first });
  followView(() => {
    one("#zone-name", HTMLElement).textContent = view.zone;
    setRunningFoot();
    for (const time of all("time[data-seconds]", HTMLTimeElement)) {
      time.textContent = inFull(Number(time.dataset.seconds));
    }
  });
}
