// The program's tree and text. A node is its id: a parent's is lower than its children's.

import { clip, partitionPoint } from "./dom.js";
import { NONE, recording } from "./recording.js";

const NODE_FIELDS = 8;

/**
 * @param {number} node
 * @param {number} field
 */
const nodeField = (node, field) => recording.nodes[node * NODE_FIELDS + field];

export const tree = {
  size: recording.nodes.length / NODE_FIELDS,
  /** @type {number[][]} */
  children: [],
  /** @param {number} node */
  kind: (node) => recording.kinds[nodeField(node, 0)][0],
  /** @param {number} node */
  method: (node) => recording.kinds[nodeField(node, 0)][1],
  /**
   * Its name or constant.
   * @param {number} node
   */
  attribute: (node) => recording.texts[nodeField(node, 1)],
  /** @param {number} node */
  parent: (node) => (node > 0 ? nodeField(node, 2) : NONE),
  /**
   * What it is to its parent, such as `condition`.
   * @param {number} node
   */
  role: (node) => recording.texts[nodeField(node, 3)].replace("_", " "),
  /**
   * @param {number} node
   * @returns {[number, number]}
   */
  span: (node) => [nodeField(node, 4), nodeField(node, 5)],
  /**
   * Its name, operator or keyword.
   * @param {number} node
   * @returns {[number, number]}
   */
  focus: (node) => [nodeField(node, 6), nodeField(node, 7)],
};

for (let node = 0; node < tree.size; node++) {
  tree.children.push([]);
  if (node > 0) tree.children[tree.parent(node)].push(node);
}

/**
 * Its line in a dump.
 * @param {number} node
 */
export function nodeLabel(node) {
  return `${tree.kind(node)} ${clip(tree.attribute(node), 28)}`.trimEnd();
}

/**
 * Its source text, on one short line.
 * @param {number} node
 * @param {number} length
 */
export function nodeText(node, length) {
  const [start, end] = tree.span(node);
  return clip(
    recording.source.slice(start, Math.min(end, start + 8 * length)).replace(/\s+/g, " "),
    length,
  );
}

/** @param {number} definition */
export function functionName(definition) {
  // In a typed language, the result type follows the name.
  return clip(tree.attribute(definition).split(" ")[0], 28) || "<function>";
}

/**
 * The innermost node whose text holds an offset.
 * @param {number} offset
 */
export function nodeAt(offset) {
  if (tree.size === 0) return NONE;
  for (let node = 0; ;) {
    const child = tree.children[node].find(
      (it) => nodeField(it, 4) <= offset && offset < nodeField(it, 5),
    );
    if (child === undefined) return node === 0 ? NONE : node;
    node = child;
  }
}

export const lineStarts = [
  0,
  ...Array.from(recording.source.matchAll(/\n/g), (it) => it.index + 1),
];

/**
 * `line:column`, as a diagnostic gives it.
 * @param {number} offset
 */
export function positionOf(offset) {
  const line = partitionPoint(lineStarts.length, (index) => lineStarts[index] <= offset);
  const before = recording.source.slice(lineStarts[line - 1], offset);
  // A character that takes two units is one column.
  return `${line}:${before.replace(/[\udc00-\udfff]/g, "").length + 1}`;
}

/** @param {number} node */
export function placeOf(node) {
  return positionOf(tree.focus(node)[0]);
}
