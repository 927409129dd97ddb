// Shows a flow graph, which passlab has laid out, and highlights the block that is running.

import { Camera } from "./camera.js";
import { byId, fill, svg } from "./dom.js";
import { NONE, recording } from "./recording.js";

/** @typedef {import("./replay.js").Frame} Frame */

/**
 * The graph that a call runs in.
 * @param {Frame} frame
 */
export function graphOf(frame) {
  return recording.flow?.places[4 * frame.definition] ?? 0;
}

export class FlowView {
  world = byId("flow-world");
  camera = new Camera(byId("flow"), this.world, () => {});
  menu = /** @type {HTMLSelectElement} */ (byId("graph"));
  shown = NONE;
  /** The middle of the entry block. */
  middle = 0;

  constructor() {
    recording.flow?.graphs.forEach(({ title }) => this.menu.append(new Option(title)));
  }

  /** Why there is no picture, if there is none. */
  get whyNot() {
    return recording.flow
      ? recording.flow.graphs[this.shown]?.whyNot
      : "it needs the symbol table, which the identify pass did not give";
  }

  home() {
    this.camera.home(this.middle);
  }

  /** @param {number} graph */
  show(graph) {
    if (graph === this.shown) return;
    this.shown = this.menu.selectedIndex = graph;
    const text = recording.flow?.graphs[graph].svg;
    if (text === undefined) return fill(this.world);
    const picture = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
    const [right, bottom] = ["width", "height"].map((name) => Number(picture.getAttribute(name)));
    picture.querySelector(".paper")?.remove();
    fill(
      this.world,
      svg("g", { "font-family": picture.getAttribute("font-family") ?? "" }, ...picture.children),
    );
    this.camera.bounds = { left: 0, top: 0, right, bottom };
    const entry = this.#boxOf(0);
    this.middle = entry ? (entry.left + entry.right) / 2 : 0;
    this.home();
  }

  /**
   * Highlights the block of the innermost call that runs in the graph that is shown.
   * @param {Frame[]} calls
   * @param {boolean} follow
   */
  highlight(calls, follow) {
    for (const lit of this.world.querySelectorAll(".current, .taken"))
      lit.classList.remove("current", "taken");
    this.world.querySelector(".pointer")?.remove();
    const frame = calls.findLast((it) => graphOf(it) === this.shown);
    const box = frame && this.#boxOf(frame.block);
    if (!box) return;
    const [from, to] = [this.#name(frame.lastBlock), this.#name(frame.block)];
    this.world.querySelector(`[data-id="${to}"]`)?.classList.add("current");
    for (const edge of this.#edgesBetween(from, to)) {
      edge.classList.add("taken");
      // Edges may overlap, so the one that was taken goes on top.
      edge.parentElement?.append(edge);
    }
    this.world.append(
      svg("path", { class: "pointer", d: `M${box.right + 4} ${box.top + 15}l12 -8v16z` }),
    );
    if (follow) this.camera.reveal(box);
  }

  /**
   * The edge between two blocks. There are two after the test of a `for`, which has no step.
   * @param {string} from
   * @param {string} to
   */
  #edgesBetween(from, to) {
    /** @type {(start: string | null) => Element | null} */
    const edgeFrom = (start) => this.world.querySelector(`[data-from="${start}"][data-to="${to}"]`);
    const direct = edgeFrom(from);
    if (direct) return [direct];
    for (const first of this.world.querySelectorAll(`[data-from="${from}"]`)) {
      const second = edgeFrom(first.getAttribute("data-to"));
      if (second) return [first, second];
    }
    return [];
  }

  /** @param {number} block */
  #name(block) {
    return `g${this.shown}b${block}`;
  }

  /** @param {number} block */
  #boxOf(block) {
    const element = this.world.querySelector(`[data-id="${this.#name(block)}"]`);
    const panel = element?.closest(".panel");
    if (!(element instanceof SVGGElement && panel instanceof SVGGElement)) return undefined;
    const { x, y, width, height } = element.getBBox();
    const { e, f } = panel.transform.baseVal.getItem(0).matrix;
    return { left: x + e, top: y + f, right: x + e + width, bottom: y + f + height };
  }
}
