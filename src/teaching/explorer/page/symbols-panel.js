// The symbol table, as scopes inside scopes.

import {
  byId,
  classes,
  clip,
  counted,
  fill,
  html,
  linked,
  omitted,
  scrollPanel,
  windowOf,
} from "./dom.js";
import { functionName, placeOf, tree } from "./program.js";
import { Change, NONE, recording } from "./recording.js";

/** @typedef {import("./replay.js").State} State */

const SYMBOLS_SHOWN = 40;
const SCOPES_SHOWN = 12;
/** Scopes that lie deeper than this above the current one are left out. */
const LEVELS_SHOWN = 8;

/**
 * What a node's badge and the table call a symbol.
 * @param {number} symbol
 */
export function symbolTag(symbol) {
  return `#${symbol + 1}`;
}

/**
 * @param {State} state
 * @param {number} asked The symbol to point at, if the step itself touches none.
 * @param {boolean} isFinished The table is whole, so no scope is the current one.
 */
export function showSymbols(state, asked, isFinished) {
  const effects = isFinished ? [] : state.effects;
  const touched = effects.findLast(({ code }) => code === Change.DECLARE || code === Change.BIND);
  const lit = touched ? touched.fields[touched.code === Change.DECLARE ? 0 : 1] : asked;

  const open = new Set([0]);
  for (let scope = state.scope; scope > 0; scope = recording.scopes[scope].parent) open.add(scope);
  // The scopes around the highlighted one are never left out.
  /** @type {number[]} */
  const path = [];
  for (
    let scope = isFinished && lit !== NONE ? recording.symbols[lit].scope : state.scope;
    scope > 0;
    scope = recording.scopes[scope].parent
  )
    path.push(scope);
  const skipped = path.splice(LEVELS_SHOWN).length;
  /** @type {number[][]} */
  const inner = state.scopes.map(() => []);
  state.scopes.forEach(
    (_, scope) => scope > 0 && inner[recording.scopes[scope].parent]?.push(scope),
  );
  if (skipped > 0) inner[0] = path.slice(-1);
  let room = 8 * SYMBOLS_SHOWN;

  /** @type {(scope: number, level: number) => HTMLElement} */
  const draw = (scope, level) => {
    const symbols = windowOf(state.scopes[scope], state.scopes[scope].indexOf(lit), SYMBOLS_SHOWN);
    const onPath = inner[scope].findIndex((it) => path.includes(it));
    room -= symbols.shown.length + 2;
    const size = room > 0 && level < LEVELS_SHOWN ? SCOPES_SHOWN : onPath === NONE ? 0 : 1;
    const scopes = windowOf(inner[scope], onPath === NONE ? inner[scope].length : onPath, size);
    const status = isFinished
      ? ""
      : scope === state.scope
        ? "current"
        : open.has(scope)
          ? "open"
          : "closed";
    return html(
      "div",
      `group scope ${status}`,
      linked(
        recording.scopes[scope].node || NONE,
        html("h3", "", html("span", "", scopeTitle(scope)), html("span", "status", status)),
      ),
      omitted(symbols.before, "symbol"),
      ...symbols.shown.map((symbol) =>
        symbolRow(state, symbol, symbol === lit, touched?.code === Change.DECLARE),
      ),
      omitted(symbols.after, "symbol"),
      scope === 0 && symbols.shown.length === 0 && html("p", "empty", "No symbols yet"),
      omitted(scopes.before + (scope === 0 ? skipped : 0), "scope"),
      ...scopes.shown.map((it) => draw(it, level + 1)),
      omitted(scopes.after, "scope"),
    );
  };
  fill(byId("symbols"), draw(0, 0));
  byId("symbol-count").textContent = counted(state.declared.length, "symbol");
  scrollPanel(byId("symbols"), lit === NONE ? ".current > h3" : ".entry.lit");
}

/** @param {number} scope */
function scopeTitle(scope) {
  const { node } = recording.scopes[scope];
  if (scope === 0) return "Global scope";
  if (tree.kind(node) !== "Function") {
    const name = tree.attribute(node);
    return name ? `${tree.kind(node)} ${name}` : `Block at ${placeOf(node)}`;
  }
  return tree.attribute(node) ? `Function ${functionName(node)}` : `Function at ${placeOf(node)}`;
}

/**
 * @param {State} state
 * @param {number} symbol
 * @param {boolean} lit
 * @param {boolean} isNew
 */
function symbolRow(state, symbol, lit, isNew) {
  const { name, arity, captured } = recording.symbols[symbol];
  const declared = state.declared[symbol];
  const { node, uses } = declared;
  const what = `${describeSymbol(declared)}${arity === undefined ? "" : `/${arity}`}${captured ? ", captured" : ""}`;
  return linked(
    node || NONE,
    html(
      "div",
      classes({ entry: true, lit }),
      html("span", "tag", symbolTag(symbol)),
      html("code", "name", clip(name, 28)),
      html("span", "what", what),
      html(
        "span",
        "aside",
        lit && isNew ? "new" : uses.length > 0 ? counted(uses.length, "use") : "",
      ),
    ),
  );
}

/**
 * `parameter`, `int variable`, `undeclared int`.
 * @param {import("./replay.js").Declared} declared
 */
export function describeSymbol({ kind, type }) {
  if (type === "any" || type === "function") return kind;
  return kind === "undeclared" ? `${kind} ${type}` : `${type} ${kind}`;
}
