// Puts a step into words: "Mul: pop 5 and 4, push 20".

import { clip, counted, html, withCode } from "./dom.js";
import { functionName, nodeLabel, placeOf, tree } from "./program.js";
import { Change, Moment, NONE, recording } from "./recording.js";
import { describeSymbol } from "./symbols-panel.js";

/** @typedef {(string | HTMLElement)[]} Phrase */
/** @typedef {import("./replay.js").Effect} Effect */
/** @typedef {import("./replay.js").State} State */
/** @typedef {import("./timeline.js").Timeline} Timeline */

/** How many values, or how many phrases, a caption lists before it counts the rest. */
const MAX_LISTED = 4;

/** @type {Record<string, string>} */
const OPENINGS = {
  identify: "Identify adds each name to the symbol table, and binds each use to it",
  typecheck: "Typecheck finds the type of each node, from the leaves up",
  interpret: "The interpreter runs the tree: children push values, and their parent pops them",
};

/** @param {string} text */
const quoted = (text) => html("code", "", clip(text, 32));

/** @param {number} symbol */
const symbolName = (symbol) => quoted(recording.symbols[symbol]?.name ?? "?");

/**
 * @param {Timeline} timeline
 * @returns {Phrase}
 */
export function caption(timeline) {
  const { step, state } = timeline;
  if (!timeline.ran) return ["This pass did not run, because of what went wrong before it"];
  if (tree.size === 0 && timeline.index === 0)
    return ["The program does not parse, so no pass can run"];
  if (timeline.index === 0) return [OPENINGS[timeline.pass]];

  const subject = step.node === NONE ? [] : [html("strong", "", nodeLabel(step.node)), ": "];
  if (step.moment === Moment.HALT && recording.cut?.pass === timeline.pass) {
    return [...subject, "the recording stops here"];
  }
  const phrases = runsOf(state.effects.filter(({ code }) => code !== Change.REPORT)).map((run) =>
    describe(run, state),
  );
  if (phrases.length > MAX_LISTED + 1) {
    phrases.splice(MAX_LISTED, Infinity, [
      `and ${counted(phrases.length - MAX_LISTED, "more change")}`,
    ]);
  }
  const child = timeline.nextChild();
  if (child !== NONE && step.moment !== Moment.FINISH) {
    phrases.push([phrases.length > 0 ? "then " : "", ...visitOf(child, step.node)]);
  }
  if (step.moment === Moment.FINISH && timeline.isTraced && !step.traced)
    phrases.push(["left early"]);
  const [report] = state.did(Change.REPORT);
  if (phrases.length === 0 && !report) phrases.push(nothingDone(timeline));
  return [
    ...subject,
    ...phrases.flatMap((phrase, index) => (index > 0 ? [", ", ...phrase] : phrase)),
    ...(report ? [phrases.length > 0 ? "; " : "", problemText(report.fields[0])] : []),
  ];
}

/**
 * @param {number} child
 * @param {number} parent
 * @returns {Phrase}
 */
function visitOf(child, parent) {
  const role =
    tree.parent(child) === parent ? tree.role(child).replace(/^(left|right)$/, "$1 operand") : "";
  return [role ? `visit its ${role}, ` : "visit ", html("em", "", nodeLabel(child))];
}

/**
 * @param {Timeline} timeline
 * @returns {Phrase}
 */
function nothingDone({ step, state }) {
  const top = state.stack.at(-1);
  // A value that the node or a descendant pushed is the node's result.
  let pusher = top?.node ?? NONE;
  while (pusher > step.node) pusher = tree.parent(pusher);
  if (top && pusher === step.node)
    return ["done, leaving ", quoted(state.show(top.value).text), " on the stack"];
  return [tree.children[step.node]?.length === 0 ? "nothing to do" : "done"];
}

/**
 * Groups the neighbouring effects that one phrase describes, such as several pops.
 * @param {Effect[]} effects
 */
function runsOf(effects) {
  /** @type {number[]} */
  const together = [Change.POP, Change.PUSH, Change.FORGET, Change.OUTPUT];
  /** @type {Effect[][]} */
  const runs = [];
  for (const effect of effects) {
    const run = runs.at(-1);
    if (run?.[0].code === effect.code && together.includes(effect.code)) run.push(effect);
    else runs.push([effect]);
  }
  return runs;
}

/**
 * `a, b and c`.
 * @param {Effect[]} run
 * @param {(effect: Effect) => HTMLElement} show
 * @param {string} noun
 * @returns {Phrase}
 */
function listOf(run, show, noun) {
  if (run.length > MAX_LISTED) return [counted(run.length, noun)];
  return run.flatMap((effect, index) => [
    index === 0 ? "" : index === run.length - 1 ? " and " : ", ",
    show(effect),
  ]);
}

/**
 * @param {Effect[]} run
 * @param {State} state
 * @returns {Phrase}
 */
function describe(run, state) {
  const {
    code,
    fields: [a, b],
    text,
  } = run[0];
  switch (code) {
    case Change.OPEN_SCOPE:
      return ["open a scope"];
    case Change.CLOSE_SCOPE:
      return ["close the scope"];
    case Change.DECLARE:
      return declaration(run[0], state);
    case Change.BIND:
      return binding(a, b, state);
    case Change.TYPED:
      return typing(a, state);
    case Change.PUSH:
      return ["push ", ...listOf(run, (it) => quoted(it.text), "value")];
    // In the order that they were pushed, which is that of the source.
    case Change.POP:
      return ["pop ", ...listOf([...run].reverse(), (it) => quoted(it.text), "value")];
    case Change.STORE:
      return ["set ", symbolName(b), " to ", quoted(text)];
    case Change.FORGET:
      return ["forget ", ...listOf(run, (it) => symbolName(it.fields[1]), "variable")];
    case Change.CALL:
      return ["call ", quoted(functionName(b))];
    case Change.RETURN: {
      const top = state.did(Change.PUSH).length === 0 && state.stack.at(-1);
      return [
        "return from ",
        quoted(functionName(a)),
        ...(top ? [" with ", quoted(state.show(top.value).text)] : []),
      ];
    }
    case Change.LIST:
      return [`list ${a} is now `, quoted(text)];
    case Change.OBJECT:
      return [`object ${a} is now `, quoted(text)];
    case Change.INPUT:
      return text ? ["read ", quoted(text)] : ["read an empty line"];
    default: {
      const written = run.map((it) => it.text).join("");
      if (written === "")
        return [recording.streams.outputIsCut ? "write more than the page keeps" : "write nothing"];
      return written === "\n"
        ? ["end the line"]
        : ["write ", quoted(written.replace(/\n$/, "").replaceAll("\n", "⏎"))];
    }
  }
}

/**
 * @param {Effect} effect
 * @param {State} state
 * @returns {Phrase}
 */
function declaration({ fields: [symbol, node], text: again }, state) {
  const what = describeSymbol(state.declared[symbol]).replace(/undeclared$/, "undeclared name");
  const visited = state.visits.at(-1);
  const isHoisted = visited !== node && (visited !== tree.parent(node) || visited === 0);
  const article = /^[aeiou]/.test(what) ? "an" : "a";
  return [
    "enter ",
    symbolName(symbol),
    `${again && " again"} as ${article} ${what}`,
    isHoisted ? ", ahead of its uses" : "",
  ];
}

/**
 * @param {number} node
 * @param {number} symbol
 * @param {State} state
 * @returns {Phrase}
 */
function binding(node, symbol, state) {
  const declarer = state.declared[symbol]?.node ?? 0;
  if (declarer === 0) return ["bind ", symbolName(symbol), " to the built-in"];
  if (declarer === node) return [symbolName(symbol), " is declared here"];
  return ["bind ", symbolName(symbol), ` to its declaration at ${placeOf(declarer)}`];
}

/**
 * @param {number} node
 * @param {State} state
 * @returns {Phrase}
 */
function typing(node, state) {
  const type = (/** @type {number} */ subject) => quoted(state.types.get(subject) ?? "?");
  const [left, right] = tree.children[node];
  if (right === undefined || tree.role(left) !== "left") return ["its type is ", type(node)];
  return ["from ", type(left), " and ", type(right), ", its type is ", type(node)];
}

/** @param {number} problem */
function problemText(problem) {
  const { severity, message } = recording.problems[problem];
  return html("span", severity, severity === "error" ? "✕ " : "warning: ", ...withCode(message));
}
