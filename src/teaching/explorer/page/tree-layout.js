// The Reingold-Tilford layout. Subtrees are pushed together until their contours nearly touch, and a
// parent stands over the middle of its children. It takes linear time and no recursion.

import { tree } from "./program.js";
import { NODE_HEIGHT } from "./tree-node.js";

const LEVEL_HEIGHT = 90;
const GAP = 11;

/**
 * The left and right edges of a subtree at each level, deepest first. Add `shift` to get their real
 * positions. So moving a subtree is one addition.
 * @typedef {{left: number[], right: number[], shift: number}} Contour
 */

/**
 * @param {Float64Array} widths
 * @param {Set<number>} folded
 */
export function layOut(widths, folded) {
  // At first a node's place is measured from its parent's.
  const x = new Float64Array(tree.size);
  /** @type {Map<number, Contour>} */
  const contours = new Map();
  for (let node = tree.size - 1; node >= 0; node--) {
    const children = tree.children[node];
    /** @type {Contour} */
    let row = { left: [], right: [], shift: 0 };
    for (const child of children) {
      const contour = contours.get(child);
      contours.delete(child);
      if (!contour || folded.has(node)) continue;
      x[child] = clearance(row, contour);
      contour.shift += x[child];
      row = joined(row, contour);
    }
    const middle =
      children.length > 0 ? (x[children[0]] + x[children[children.length - 1]]) / 2 : 0;
    for (const child of children) x[child] -= middle;
    row.shift -= middle;
    row.left.push(-widths[node] / 2 - row.shift);
    row.right.push(widths[node] / 2 - row.shift);
    contours.set(node, row);
  }

  const y = new Float64Array(tree.size);
  /** By node: itself, or else the folded node that hides it. */
  const shownAs = new Int32Array(tree.size);
  const bounds = { left: 0, right: 0, top: -26, bottom: 0 };
  for (let node = 0; node < tree.size; node++) {
    const parent = Math.max(0, tree.parent(node));
    shownAs[node] = node > 0 && folded.has(shownAs[parent]) ? shownAs[parent] : node;
    if (shownAs[node] !== node) continue;
    if (node > 0) [x[node], y[node]] = [x[node] + x[parent], y[parent] + LEVEL_HEIGHT];
    bounds.left = Math.min(bounds.left, x[node] - widths[node] / 2);
    bounds.right = Math.max(bounds.right, x[node] + widths[node] / 2);
    bounds.bottom = Math.max(bounds.bottom, y[node] + NODE_HEIGHT + 12);
  }
  return { x, y, shownAs, bounds };
}

/**
 * How far right a subtree must go to clear those before it.
 * @param {Contour} row
 * @param {Contour} next
 */
function clearance(row, next) {
  let most = 0;
  for (let a = row.right.length - 1, b = next.left.length - 1; a >= 0 && b >= 0; a--, b--) {
    most = Math.max(most, row.right[a] + row.shift + GAP - next.left[b] - next.shift);
  }
  return most;
}

/**
 * Writes the shallower contour into the deeper.
 * @param {Contour} row
 * @param {Contour} next
 */
function joined(row, next) {
  const [deep, shallow] = row.left.length > next.left.length ? [row, next] : [next, row];
  const side = deep === row ? "right" : "left";
  const skipped = deep.left.length - shallow.left.length;
  shallow[side].forEach(
    (edge, level) => (deep[side][skipped + level] = edge + shallow.shift - deep.shift),
  );
  return deep;
}
