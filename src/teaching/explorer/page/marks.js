// What a step, the selection and the pointer highlight in the source and in the tree.

import { nodeOfProblem, isInProgram } from "./problems-panel.js";
import { tree } from "./program.js";
import { Change, NONE, recording } from "./recording.js";
import { symbolTag } from "./symbols-panel.js";

/**
 * @typedef {object} Scene
 * @property {string} tab
 * @property {import("./timeline.js").Timeline} timeline
 * @property {import("./replay.js").State} names The symbols and bindings that are known.
 * @property {number} hovered
 * @property {number} selected
 */

/** How many uses are linked to a declaration that is pointed at. */
const LINKS_SHOWN = 24;
/** How many of the latest problems are marked. */
const PROBLEMS_MARKED = 250;

/**
 * @param {Scene} scene
 * @returns {import("./source-view.js").Marks}
 */
export function sourceMarks(scene) {
  const { node } = scene.timeline.step;
  const problems = problemsSoFar(scene).map((problem) => recording.problems[problem]);
  /** @param {string} severity */
  const spansOf = (severity) =>
    problems.flatMap((it) => (it.span && it.severity === severity ? [it.span] : []));
  /**
   * The root is not highlighted, because its span is the whole program.
   * @param {number} node
   */
  const spanOf = (node) => (node > 0 ? [tree.span(node)] : []);
  return {
    current: spanOf(node),
    focus: node > 0 ? [tree.focus(node)] : [],
    hovered: spanOf(scene.hovered),
    selected: spanOf(scene.selected),
    related: linksOf(scene).flat().map(tree.focus),
    warning: spansOf("warning"),
    error: spansOf("error"),
  };
}

/**
 * @param {Scene} scene
 * @returns {import("./tree-view.js").Decoration}
 */
export function treeMarks(scene) {
  const { state, step } = scene.timeline;
  return {
    current: step.node,
    visiting: new Set(state.visits.slice(state.frame.base)),
    waiting: new Set(state.calls.map((call) => call.site)),
    hovered: scene.hovered,
    selected: scene.selected,
    problems: new Map(
      problemsSoFar(scene).map((it) => [nodeOfProblem(it), recording.problems[it].severity]),
    ),
    badge: badgesOf(scene),
    links: linksOf(scene),
  };
}

/**
 * Syntax errors are all known from the start.
 * @param {Scene} scene
 */
function problemsSoFar({ timeline }) {
  const known = tree.size === 0 ? recording.problems.keys() : timeline.state.reported;
  return [...known].filter(isInProgram).slice(-PROBLEMS_MARKED);
}

/**
 * The badge above each node: its symbol, its type, or its value on the stack.
 * @param {Scene} scene
 * @returns {(node: number) => string | undefined}
 */
function badgesOf({ tab, timeline: { state } }) {
  if (tab === "typecheck") return (node) => state.types.get(node);
  if (tab === "identify") {
    return (node) => {
      const symbol = state.bindings.get(node);
      return symbol === undefined ? undefined : symbolTag(symbol);
    };
  }
  const values = new Map(state.stack.map(({ node, value }) => [node, value]));
  return (node) => {
    const value = values.get(node);
    return value === undefined ? undefined : state.show(value).text;
  };
}

/**
 * From a use to its declaration, or to a declaration from all its uses.
 * @param {Scene} scene
 * @returns {[number, number][]}
 */
function linksOf({ timeline, names: { bindings, declared }, hovered, selected }) {
  const stepped = timeline.state.did(Change.BIND).at(-1)?.fields[0] ?? NONE;
  const node = [hovered, stepped, selected].find((it) => bindings.has(it)) ?? NONE;
  const symbol = declared[bindings.get(node) ?? NONE];
  if (!symbol || symbol.node === 0) return [];
  const uses = symbol.node === node ? symbol.uses.slice(0, LINKS_SHOWN) : [node];
  return uses.map((use) => [use, symbol.node]);
}
