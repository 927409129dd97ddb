// How one node of the tree looks. Its origin is the middle of its top edge.

import { clip, svg } from "./dom.js";
import { nodeLabel, tree } from "./program.js";
import { recording } from "./recording.js";

export const NODE_HEIGHT = 46;
const MIN_WIDTH = 52;

/**
 * The kind, above the name, constant or operator. With none of those, a long kind takes both lines.
 * @param {number} node
 * @returns {[look: string, text: string][]}
 */
function linesOf(node) {
  const [kind, [first]] = [tree.kind(node), tree.children[node]];
  const isOperator = first !== undefined && ["left", "operand"].includes(tree.role(first));
  const detail = isOperator ? recording.source.slice(...tree.focus(node)) : tree.attribute(node);
  if (detail)
    return [
      ["over", kind],
      ["detail", clip(detail, 16)],
    ];
  const [, head, tail] = /^([A-Z][a-z]+)([A-Z].*)$/.exec(kind) ?? [];
  return tail
    ? [
        ["kind", head],
        ["kind", tail],
      ]
    : [["kind", kind]];
}

/** The width of each node, in the font that `drawing.css` gives it. */
export function measureNodes() {
  const context = document.createElement("canvas").getContext("2d");
  const style = getComputedStyle(document.documentElement);
  const [sans, mono] = ["--sans", "--mono"].map((name) => style.getPropertyValue(name));
  /** @type {Record<string, string>} */
  const fonts = { kind: `700 15px ${sans}`, over: `14px ${sans}`, detail: `700 17px ${mono}` };
  /** @type {Map<string, number>} */
  const known = new Map();
  /** @param {[look: string, text: string]} line */
  const measure = ([look, text]) => {
    if (context && !known.has(look + text)) {
      context.font = fonts[look];
      known.set(look + text, Math.ceil(context.measureText(text).width) + 14);
    }
    return known.get(look + text) ?? 12 * text.length;
  };
  return Float64Array.from({ length: tree.size }, (_, node) =>
    Math.max(MIN_WIDTH, ...linesOf(node).map(measure)),
  );
}

/**
 * @param {number} node
 * @param {number} width
 * @param {{hasLabels: boolean, folded: boolean, badge?: string, problem?: string}} look
 */
export function nodeParts(node, width, { hasLabels, folded, badge, problem }) {
  /** @type {(name: string, grown: number, dy?: number) => SVGElement} */
  const box = (name, grown, dy = 0) =>
    svg("rect", {
      class: name,
      x: -width / 2 - grown,
      y: dy - grown,
      width: width + 2 * grown,
      height: NODE_HEIGHT + 2 * grown,
      rx: 9 + grown,
    });
  if (!hasLabels) return [box("ring", 5), box("face", 0)];
  const lines = linesOf(node);
  const baselines = lines.length === 1 ? [28] : [lines[0][0] === "over" ? 18 : 20, 37.5];
  return [
    svg("title", {}, nodeLabel(node)),
    box("ring", 5),
    folded && box("face", -2, 8),
    box("face", 0),
    ...lines.map(([look, text], line) => svg("text", { class: look, y: baselines[line] }, text)),
    tree.children[node].length > 0 && foldToggle(folded),
    badge !== undefined && badgePill(clip(badge, 10)),
    problem !== undefined && alertSign(width / 2 - 2, problem),
  ];
}

/** @param {boolean} folded */
function foldToggle(folded) {
  const place = { class: "toggle", transform: `translate(0 ${NODE_HEIGHT + (folded ? 9 : 4)})` };
  return svg(
    "g",
    place,
    svg("circle", { r: 9 }),
    svg("path", { d: folded ? "M-4 0h8M0 -4v8" : "M-4 0h8" }),
  );
}

/**
 * It sits on the edge to the parent, which is the way that a type or a value goes.
 * @param {string} text
 */
function badgePill(text) {
  const width = 8.5 * [...text].length + 14;
  const pill = svg("rect", { x: -width / 2, y: -23, width, height: 21, rx: 10.5 });
  return svg("g", { class: "badge" }, pill, svg("text", { y: -7.5 }, text));
}

/**
 * @param {number} x
 * @param {string} severity
 */
function alertSign(x, severity) {
  const sign = svg("text", { y: 5 }, severity === "error" ? "✕" : "!");
  return svg(
    "g",
    { class: "alert", transform: `translate(${x} 2)` },
    svg("circle", { r: 10 }),
    sign,
  );
}
