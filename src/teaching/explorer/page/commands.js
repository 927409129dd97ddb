// Every command, with its keys and its button. The list of keys is made from the same table.

import { TABS } from "./app.js";
import { byId, html } from "./dom.js";
import { NONE } from "./recording.js";

/** @typedef {import("./app.js").App} App */
/** @typedef {import("./player.js").Player} Player */
/** @typedef {[keys: string, button: string, run: () => void]} Command */

const PAN = 120;
const ZOOM = 1.25;

/** @type {Record<string, string>} */
const KEY_CAPS = { ArrowLeft: "←", ArrowRight: "→", ArrowUp: "↑", ArrowDown: "↓", Escape: "Esc" };

const helpDialog = /** @type {HTMLDialogElement} */ (byId("help"));

/**
 * Each row is a description for the list of keys, and then its commands.
 * @param {App} app
 * @param {Player} player
 * @returns {[words: string, ...Command[]][]}
 */
function commandTable(app, player) {
  /** @param {() => number} step */
  const goTo = (step) => () => {
    player.pause();
    app.go(step());
  };
  /** @type {(tab: string, index: number) => Command} */
  const openTab = (tab, index) => [
    `${index + 1}`,
    `tab-${tab}`,
    () => {
      player.pause();
      app.open(tab);
    },
  ];
  /** @type {(dx: number, dy: number) => () => void} */
  const pan = (dx, dy) => () => app.drawing.camera.pan(dx * PAN, dy * PAN, true);
  const over = () => (app.tab === "flow" ? app.timeline.nextBlock() : app.timeline.over());
  const nextVisit = () => app.timeline.nextVisit(app.chosen) ?? app.timeline.index;
  return [
    [
      "One step back, or forward",
      ["ArrowLeft PageUp", "back", goTo(() => app.timeline.index - 1)],
      ["ArrowRight PageDown", "forward", goTo(() => app.timeline.index + 1)],
    ],
    ["Over a whole node; in Flow, to the next block", ["ArrowDown o", "over", goTo(over)]],
    ["Out, to the end of the parent", ["ArrowUp u", "out", goTo(() => app.timeline.out())]],
    [
      "The first step, or the last",
      ["Home", "start", goTo(() => 0)],
      ["End", "end", goTo(() => Infinity)],
    ],
    ["Play or pause", ["Space p", "play", () => player.toggle()]],
    [
      "Slower, or faster",
      ["[", "", () => player.changeSpeed(-1)],
      ["]", "", () => player.changeSpeed(1)],
    ],
    ["Choose a pass", ...TABS.map(openTab)],
    [
      "Zoom out, zoom in, or fit",
      ["-", "zoom-out", () => app.drawing.camera.zoom(1 / ZOOM)],
      ["+ =", "zoom-in", () => app.drawing.camera.zoom(ZOOM)],
      ["0", "fit", () => app.drawing.camera.fit()],
    ],
    ["Pan sideways", ["Shift+ArrowLeft", "", pan(1, 0)], ["Shift+ArrowRight", "", pan(-1, 0)]],
    ["Pan up, or down", ["Shift+ArrowUp", "", pan(0, 1)], ["Shift+ArrowDown", "", pan(0, -1)]],
    ["Follow the current step, or stop", ["c", "follow", () => app.toggleFollow()]],
    [
      "Select the node before, the node after, or none",
      [",", "", () => app.moveSelection(-1)],
      [".", "", () => app.moveSelection(1)],
      ["Escape", "deselect", () => app.select(NONE)],
    ],
    ["Go to that node's next visit", ["n", "next-visit", goTo(nextVisit)]],
    [
      "Fold or unfold that node, or unfold all",
      ["f", "fold", () => app.fold(app.chosen)],
      ["Shift+f", "unfold", () => app.unfoldAll()],
    ],
    ["Light or dark", ["t", "theme", toggleTheme]],
    ["This list", ["?", "keys", () => helpDialog.showModal()]],
  ];
}

/**
 * @param {App} app
 * @param {Player} player
 */
export function bindCommands(app, player) {
  /** @type {Map<string, () => void>} */
  const byKey = new Map();
  for (const [words, ...commands] of commandTable(app, player)) {
    for (const [keys, button, run] of commands) {
      for (const key of keys.split(" ")) byKey.set(key, run);
      if (button) byId(button).addEventListener("click", run);
    }
    const caps = commands.map(([keys]) => keyCap(keys.split(" ")[0]));
    byId("key-list").append(html("dt", "", ...caps), html("dd", "", words));
  }

  addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || helpDialog.open) return;
    const key =
      event.key === " " ? "Space" : event.key.length === 1 ? event.key.toLowerCase() : event.key;
    // A control that has the focus keeps its own keys.
    if (event.target instanceof HTMLButtonElement && key === "Space") return;
    if (
      event.target instanceof HTMLSelectElement &&
      ["ArrowUp", "ArrowDown", "Space"].includes(key)
    )
      return;
    const run = (event.shiftKey && byKey.get(`Shift+${key}`)) || byKey.get(key);
    if (!run) return;
    event.preventDefault();
    run();
  });
}

/** @param {string} key */
function keyCap(key) {
  return html(
    "kbd",
    "",
    key.replace(/\w+$/, (name) => KEY_CAPS[name] ?? name[0].toUpperCase() + name.slice(1)),
  );
}

function toggleTheme() {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme
    ? dataset.theme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
}
