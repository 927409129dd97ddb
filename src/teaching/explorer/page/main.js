// Starts the page, and wires the pointer, the slider and the address to it.

import { readAddress, writeAddress } from "./address.js";
import { App } from "./app.js";
import { bindCommands } from "./commands.js";
import { byId } from "./dom.js";
import { Player } from "./player.js";
import { NONE } from "./recording.js";

const app = new App(writeAddress);
const player = new Player(app);
const stepSlider = /** @type {HTMLInputElement} */ (byId("slider"));

/** @param {Event} event */
function nodeUnder({ target }) {
  if (!(target instanceof Element)) return NONE;
  const link = target.closest("[data-node]");
  return link ? Number(link.getAttribute("data-node")) : app.source.nodeOf(target);
}

addEventListener("pointermove", (event) => {
  if (nodeUnder(event) !== app.hovered) app.point(nodeUnder(event));
});
document.documentElement.addEventListener("pointerleave", () => app.point(NONE));

addEventListener("click", (event) => {
  const { target } = event;
  if (!(target instanceof Element)) return;
  // After a click on a button, Space is still for playing.
  if (event.detail > 0) target.closest("button")?.blur();
  if (target.closest("#tree") && app.tree.camera.dragged) return;
  if (target.closest(".toggle")) app.fold(nodeUnder(event));
  else if (target.closest("#tree, #source, [data-node]")) app.select(nodeUnder(event));
});
byId("tree").addEventListener("dblclick", (event) => {
  if (event.target instanceof Element && !event.target.closest(".toggle"))
    app.fold(nodeUnder(event));
});

stepSlider.addEventListener("input", () => {
  player.pause();
  app.go(Number(stepSlider.value));
});
app.flow.menu.addEventListener("change", () => app.showGraph(app.flow.menu.selectedIndex));
addEventListener("hashchange", () => app.open(...readAddress()));
bindCommands(app, player);
app.open(...readAddress());
