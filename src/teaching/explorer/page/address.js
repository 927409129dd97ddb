// Keeps the tab and the step in the address, as `#run/12`.

import { TABS } from "./app.js";

/**
 * Browsers limit how often a page may change its address. After this many changes, we wait for a pause.
 */
const MAX_IMMEDIATE_CHANGES = 60;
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
  if (addressChanges++ < MAX_IMMEDIATE_CHANGES) write();
  else addressTimer = setTimeout(write, 300);
}

/**
 * An address that is not valid gives the first step of the first tab.
 * @returns {[tab: string, step: number]}
 */
export function readAddress() {
  const [tab, step] = location.hash.slice(1).split("/");
  return TABS.includes(tab) ? [tab, Number.parseInt(step, 10) || 0] : [TABS[0], 0];
}
