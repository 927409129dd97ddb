// Draws the tree. Only the nodes near the view exist, so a large tree is as quick as a small one.

import { Camera } from "./camera.js";
import { byId, classes, fill, svg } from "./dom.js";
import { tree } from "./program.js";
import { NONE } from "./recording.js";
import { layOut } from "./tree-layout.js";
import { NODE_HEIGHT, measureNodes, nodeParts } from "./tree-node.js";

/**
 * What the step and the pointer add to the tree.
 * @typedef {object} Decoration
 * @property {number} current
 * @property {Set<number>} visiting The nodes whose methods have not returned.
 * @property {Set<number>} waiting The calls in progress.
 * @property {number} hovered
 * @property {number} selected
 * @property {Map<number, string>} problems Severities, by node.
 * @property {(node: number) => string | undefined} badge
 * @property {[use: number, declaration: number][]} links
 */

/** How far below a parent its edges fork. */
const FORK = 13;
/** Below this scale, labels are left out. */
const MIN_LABEL_SCALE = 0.3;

export class TreeView {
  /** @type {Set<number>} */
  folded = new Set();
  widths = measureNodes();
  layout = layOut(this.widths, this.folded);
  camera = new Camera(byId("tree"), byId("tree-world"), () => this.draw());
  /**
   * The nodes that are drawn, each with a key for how it looks.
   * @type {Map<number, {element: SVGElement, key: string}>}
   */
  drawn = new Map();
  /** @type {Decoration | undefined} */
  decoration;

  home() {
    this.camera.bounds = this.layout.bounds;
    this.camera.home(0);
  }

  /** @param {Decoration} decoration */
  decorate(decoration) {
    this.decoration = decoration;
    this.draw();
  }

  /** @param {number} node */
  reveal(node) {
    if (node === NONE) return;
    const shown = this.layout.shownAs[node];
    const [x, y, half] = [this.layout.x[shown], this.layout.y[shown], this.widths[shown] / 2];
    this.camera.reveal({ left: x - half, right: x + half, top: y, bottom: y + NODE_HEIGHT });
  }

  /**
   * Folds or unfolds a node, which stays where it is on the screen.
   * @param {number} node
   */
  toggle(node) {
    if (node === NONE || tree.children[node].length === 0) return;
    const shown = this.layout.shownAs[node];
    if (!this.folded.delete(shown)) this.folded.add(shown);
    this.#layOutAround(shown);
  }

  unfoldAll() {
    this.folded.clear();
    this.#layOutAround(0);
  }

  /** @param {number} anchor */
  #layOutAround(anchor) {
    const before = this.layout.x[anchor];
    this.layout = layOut(this.widths, this.folded);
    this.camera.bounds = this.layout.bounds;
    this.camera.pan((before - this.layout.x[anchor]) * this.camera.scale, 0, false);
  }

  draw() {
    if (!this.decoration) return;
    const { x, y, shownAs } = this.layout;
    const { current, visiting, waiting, hovered, selected, problems, links } = this.decoration;
    const hasLabels = this.camera.scale >= MIN_LABEL_SCALE;
    const { left, right, top, bottom } = this.camera.view(hasLabels ? 1 : 0.1);
    byId("tree").classList.toggle("far", !hasLabels);
    const stale = new Set(this.drawn.keys());
    // A method may go straight to its grandchildren, as to the statements of a function's body.
    const skipped = [...visiting].map(tree.parent).filter((it) => visiting.has(tree.parent(it)));
    const onTrail = new Set([...visiting, ...skipped]);
    let [edges, trail] = ["", ""];
    for (let node = 0; node < tree.size; node++) {
      if (shownAs[node] !== node || y[node] < top - NODE_HEIGHT || y[node] > bottom) continue;
      const isNear = x[node] > left - 150 && x[node] < right + 150;
      if (node > 0) {
        // The edges to the outermost children pass all the others.
        const siblings = tree.children[tree.parent(node)];
        const from = x[tree.parent(node)];
        const crosses = Math.min(from, x[node]) < right && Math.max(from, x[node]) > left;
        if (isNear || (crosses && (node === siblings[0] || node === siblings.at(-1))))
          edges += this.#edge(node, left, right);
        if (crosses && onTrail.has(node)) trail += this.#edge(node, left, right);
      }
      if (!isNear) continue;
      stale.delete(node);
      const element = this.#place(node, hasLabels, this.decoration.badge(node));
      element.setAttribute(
        "class",
        classes({
          node: true,
          leaf: tree.children[node].length === 0,
          folded: this.folded.has(node),
          waiting: waiting.has(node),
          visiting: visiting.has(node),
          current: shownAs[current] === node,
          hovered: shownAs[hovered] === node,
          selected: shownAs[selected] === node,
          related: links.some((link) => link.includes(node)),
          [problems.get(node) ?? ""]: problems.has(node),
        }),
      );
    }
    for (const node of stale) {
      this.drawn.get(node)?.element.remove();
      this.drawn.delete(node);
    }
    byId("edges").setAttribute("d", edges);
    byId("trail").setAttribute("d", trail);
    fill(
      byId("links"),
      ...links.map(([use, declaration]) => this.#link(shownAs[use], shownAs[declaration])),
    );
  }

  /**
   * @param {number} node
   * @param {boolean} hasLabels
   * @param {string | undefined} badge
   */
  #place(node, hasLabels, badge) {
    const entry = this.drawn.get(node) ?? { element: svg("g", { "data-node": node }), key: "" };
    const look = {
      hasLabels,
      badge,
      folded: this.folded.has(node),
      problem: this.decoration?.problems.get(node),
    };
    const key = Object.values(look).join();
    if (entry.key === "") byId("nodes").append(entry.element);
    if (entry.key !== key) fill(entry.element, ...nodeParts(node, this.widths[node], look));
    this.drawn.set(node, { ...entry, key });
    entry.element.setAttribute(
      "transform",
      `translate(${this.layout.x[node]} ${this.layout.y[node]})`,
    );
    return entry.element;
  }

  /**
   * The way from a node's parent down to it, cut off where it leaves the view.
   * @param {number} node
   * @param {number} left
   * @param {number} right
   */
  #edge(node, left, right) {
    const { x, y } = this.layout;
    const [from, to] = [x[tree.parent(node)], x[node]].map((it) =>
      Math.max(left - 200, Math.min(it, right + 200)),
    );
    const start = y[tree.parent(node)] + NODE_HEIGHT;
    const radius = Math.min(8, Math.abs(to - from) / 2);
    const turn = Math.sign(to - from) * radius;
    return `M${from} ${start}v${FORK - radius}q0 ${radius} ${turn} ${radius}H${to - turn}q${turn} 0 ${turn} ${radius}V${y[node]}`;
  }

  /**
   * An arrow from a use to its declaration.
   * @param {number} use
   * @param {number} declaration
   */
  #link(use, declaration) {
    if (use === declaration) return undefined;
    const { x, y } = this.layout;
    const [x1, y1, x2, y2] = [
      x[use],
      y[use] + NODE_HEIGHT + 2,
      x[declaration] - this.widths[declaration] / 3,
      y[declaration] + NODE_HEIGHT + 14,
    ];
    const sag = Math.min(70, 30 + Math.abs(x2 - x1) / 8);
    return svg(
      "g",
      {},
      svg("path", {
        class: "shaft",
        d: `M${x1} ${y1}C${x1} ${y1 + sag} ${x2} ${Math.max(y1, y2) + sag} ${x2} ${y2}`,
      }),
      svg("path", { class: "head", d: `M${x2} ${y2 - 10}l6.5 12h-13z` }),
    );
  }
}
