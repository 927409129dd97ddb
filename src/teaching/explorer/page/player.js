// Steps forward by itself.

import { byId } from "./dom.js";

export class Player {
  #menu = /** @type {HTMLSelectElement} */ (byId("speed"));
  #timer = 0;

  /** @param {import("./app.js").App} app */
  constructor(app) {
    this.app = app;
    this.#menu.addEventListener("change", () => this.changeSpeed(0));
  }

  toggle() {
    if (this.#timer) return this.pause();
    this.#set(true);
    if (this.app.timeline.index === this.app.timeline.last) this.app.go(0);
    else this.#tick();
  }

  pause() {
    this.#set(false);
  }

  /** @param {number} change */
  changeSpeed(change) {
    const menu = this.#menu;
    menu.selectedIndex = Math.max(0, Math.min(menu.selectedIndex + change, menu.length - 1));
    this.#set(this.#timer !== 0);
  }

  #tick() {
    const { timeline } = this.app;
    this.app.go(timeline.index + 1);
    if (timeline.index === timeline.last) this.pause();
  }

  /** @param {boolean} playing */
  #set(playing) {
    clearInterval(this.#timer);
    this.#timer = playing ? setInterval(() => this.#tick(), 1000 / Number(this.#menu.value)) : 0;
    byId("play-label").textContent = playing ? "Pause" : "Play";
    byId("play-icon").setAttribute("href", playing ? "#i-pause" : "#i-play");
    // A screen reader could not keep up.
    byId("caption").ariaLive = playing ? "off" : "polite";
  }
}
