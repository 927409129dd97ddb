// The running program: its operand stack, calls, variables, input and output.

import {
  byId,
  classes,
  clip,
  counted,
  fill,
  formatNumber,
  html,
  linked,
  omitted,
  scrollPanel,
  windowOf,
} from "./dom.js";
import { functionName, nodeLabel, placeOf } from "./program.js";
import { Change, NONE, recording } from "./recording.js";

/** @typedef {import("./replay.js").Frame} Frame */
/** @typedef {import("./replay.js").State} State */

const VALUES_SHOWN = 40;
const CALLS_SHOWN = 12;
const VARIABLES_SHOWN = 40;
/** How many characters of the input and the output are drawn. */
const STREAM_SHOWN = 4000;

/** @param {State} state */
export function showRun(state) {
  showInput(state);
  showOutput(state);
  showStack(state);
  showFrames(state);
}

/**
 * A value's text. A list or an object also says which it is, and a closure which call it keeps.
 * @param {State} state
 * @param {number} value
 */
function valueParts(state, value) {
  const { text, number, length, home } = state.show(value);
  const size = length !== undefined && text.includes("…") ? `, ${counted(length, "item")}` : "";
  const note =
    home === undefined
      ? number !== undefined && `${length === undefined ? "object" : "list"} ${number}${size}`
      : `keeps call ${formatNumber(home)}`;
  return [html("code", "value", text), note && html("span", "tag", note)];
}

/** @param {State} state */
function showStack(state) {
  const { stack } = state;
  const pushed = state.effects.reduce(
    (count, { code }) =>
      code === Change.PUSH ? count + 1 : code === Change.POP ? Math.max(0, count - 1) : count,
    0,
  );
  const cells = stack
    .slice(-VALUES_SHOWN)
    .reverse()
    .map(({ value, node }, depth) => {
      const origin = node === NONE ? "" : nodeLabel(node);
      return linked(
        node,
        html(
          "div",
          classes({ cell: true, lit: depth < pushed }),
          html("span", "held", ...valueParts(state, value)),
          html("span", "aside", depth < pushed ? "pushed" : origin),
        ),
      );
    });
  const popped = state
    .did(Change.POP)
    .slice(0, 4)
    .map(({ text }) => html("s", "", clip(text, 14)));
  fill(
    byId("stack"),
    popped.length > 0 && html("p", "popped", "popped", ...popped.reverse()),
    html(
      "div",
      "pile",
      ...cells,
      omitted(stack.length - VALUES_SHOWN, "value"),
      stack.length === 0 && html("p", "empty", "empty"),
    ),
  );
  byId("stack").scrollTop = 0;
  byId("stack-count").textContent =
    stack.length > 0 ? `${counted(stack.length, "value")}, top first` : "";
}

/** @param {State} state */
function showFrames(state) {
  const [top] = state.calls;
  const calls = state.calls.slice(Math.max(1, state.calls.length - CALLS_SHOWN)).reverse();
  const kept = keptFrames(state, [...calls, top]);
  // What the current call has captured goes right below it.
  const near = kept.filter((frame) => isOuter(frame, state.frame));
  const draw = (/** @type {Frame} */ frame) => frameCard(state, frame);
  fill(
    byId("frames"),
    ...[...calls.slice(0, 1), ...near, ...calls.slice(1)].map(draw),
    omitted(state.calls.length - 1 - CALLS_SHOWN, "call"),
    ...[top, ...kept.filter((frame) => !near.includes(frame))].map(draw),
  );
  byId("call-count").textContent =
    calls.length > 0 ? `${formatNumber(state.calls.length - 1)} deep` : "";
  byId("frames").scrollTop = 0;
  scrollPanel(byId("frames"), ".lit");
}

/**
 * @param {Frame} frame
 * @param {Frame} inner
 */
function isOuter(frame, inner) {
  for (let outer = inner.outer; outer; outer = outer.outer) if (outer === frame) return true;
  return false;
}

/**
 * The calls that have ended, but whose variables a closure in sight still has.
 * @param {State} state
 * @param {Frame[]} shown
 */
function keptFrames(state, shown) {
  const reached = new Set(shown);
  /** @param {number} value */
  const reach = (value) => value % 2 && reached.add(state.frames[state.show(value).home ?? 0]);
  state.stack.slice(-VALUES_SHOWN).forEach(({ value }) => reach(value));
  for (const frame of reached) {
    if (reached.size > 4 * CALLS_SHOWN) break;
    if (frame.outer) reached.add(frame.outer);
    variablesOf(frame).forEach(([, value]) => reach(value));
  }
  return [...reached]
    .filter((frame) => frame.ended && variablesOf(frame).length > 0)
    .slice(0, CALLS_SHOWN);
}

/**
 * In the order of the symbol table. Only captured variables outlive their call.
 * @param {Frame} frame
 */
function variablesOf(frame) {
  const living = [...frame.variables].filter(
    ([symbol]) => !frame.ended || recording.symbols[symbol]?.captured,
  );
  return living.sort(([one], [other]) => one - other);
}

/**
 * @param {State} state
 * @param {Frame} frame
 */
function frameCard(state, frame) {
  const stored = state
    .did(Change.STORE)
    .filter(({ fields }) => fields[0] === frame.id)
    .map(({ fields }) => fields[1]);
  const changes = [...state.did(Change.LIST), ...state.did(Change.OBJECT)];
  const changed = changes.map(({ fields }) => fields[0]);
  const all = variablesOf(frame);
  const { before, shown, after } = windowOf(
    all,
    all.findIndex(([symbol]) => stored.includes(symbol)),
    VARIABLES_SHOWN,
  );
  const rows = shown.map(([symbol, value]) => {
    const remark = stored.includes(symbol)
      ? "set"
      : changed.includes(state.show(value).number ?? NONE)
        ? "changed"
        : "";
    return html(
      "div",
      classes({ entry: true, variable: true, lit: remark }),
      html("code", "name", recording.symbols[symbol]?.name ?? "?"),
      html("span", "equals", "="),
      html("span", "held", ...valueParts(state, value)),
      html("span", "aside", remark),
    );
  });
  const isCurrent = frame === state.frame;
  const title =
    frame.id === 0
      ? ["Top level"]
      : [
          html("code", "", functionName(frame.definition)),
          html("span", "tag", `call ${formatNumber(frame.id)}`),
        ];
  const status = frame.ended
    ? "ended, but kept"
    : frame.id === 0
      ? ""
      : `from ${placeOf(frame.site)}`;
  const card = html(
    "div",
    classes({ group: true, frame: true, current: isCurrent, closed: frame.ended }),
    linked(frame.site, html("h3", "", html("span", "", ...title), html("span", "status", status))),
    omitted(before, "variable"),
    ...rows,
    omitted(after, "variable"),
    all.length === 0 && html("p", "empty", "No variables"),
  );
  card.dataset.call = `${frame.id}`;
  return card;
}

/** @param {State} state */
function showInput(state) {
  const [{ input }, { start, end, count }] = [recording.streams, state.taken];
  const from = Math.max(0, start - STREAM_SHOWN);
  byId("input-card").classList.toggle("unused", input === "");
  byId("input-count").textContent = `${formatNumber(count)} read`;
  fill(
    byId("input"),
    from > 0 && "… ",
    html("s", "", input.slice(from, start)),
    html(state.did(Change.INPUT).length > 0 ? "mark" : "s", "last", input.slice(start, end)),
    input.slice(end, end + STREAM_SHOWN).trimEnd(),
    input.length > end + STREAM_SHOWN && " …",
  );
  scrollPanel(byId("input"), ".last");
}

/** @param {State} state */
function showOutput(state) {
  const { output, outputIsCut } = recording.streams;
  const from = Math.max(0, state.written - STREAM_SHOWN);
  const fresh = state.did(Change.OUTPUT).reduce((length, { text }) => length + text.length, 0);
  const middle = Math.max(from, state.written - fresh);
  fill(
    byId("output"),
    omitted(from, "character"),
    html(
      "samp",
      "",
      output.slice(from, middle),
      html("mark", "", output.slice(middle, state.written)),
    ),
    state.written === 0 && html("p", "empty", "Nothing yet"),
    outputIsCut &&
      state.written === output.length &&
      html("p", "omitted", "… the page keeps no more: its limit is 4 MiB of output"),
  );
  byId("output").scrollTop = byId("output").scrollHeight;
}
