// Keeps the tab and the step in the address, as `#run/12`.

import { TABS } from "./app.js";

/**
 * Browsers refuse a page that changes its address too often, so after a burst it waits for a lull.
 */
const BURST = 60;
let addressChanges = 0;
let addressTimer = 0;
setInterval(() => (addressChanges = 0), 30_000);

/**
 * @param {string} tab
 * @param {number} step
 */
export function writeAddress(tab, step) {
  const write = () =>
    history.replaceState(null, "", `${location.href.split("#")[0]}#${tab}/${step}`);
  clearTimeout(addressTimer);
  if (addressChanges++ < BURST) write();
  else addressTimer = setTimeout(write, 300);
}

/**
 * A link that makes no sense leads to the start.
 * @returns {[tab: string, step: number]}
 */
export function readAddress() {
  const [tab, step] = location.hash.slice(1).split("/");
  return TABS.includes(tab) ? [tab, Number.parseInt(step, 10) || 0] : [TABS[0], 0];
}
