// Errors and warnings: those found so far, and the notices above the page.

import { byId, classes, counted, fill, html, omitted, scrollPanel, withCode } from "./dom.js";
import { nodeAt, positionOf, tree } from "./program.js";
import { Change, NONE, recording } from "./recording.js";

/** @typedef {import("./timeline.js").Timeline} Timeline */

const PROBLEMS_SHOWN = 20;

/**
 * Whether a problem is the program's own. Reaching the limit on steps is not.
 * @param {number} problem
 */
export function isInProgram(problem) {
  return problem !== recording.cut?.problem;
}

/**
 * The problems that a pass finds, of one severity.
 * @param {Timeline} timeline
 * @param {string} severity
 */
export function problemsOf(timeline, severity) {
  return [...timeline.findings.keys()].filter(
    (it) => isInProgram(it) && recording.problems[it].severity === severity,
  );
}

/**
 * By problem: the node that it points at.
 * @type {Map<number, number>}
 */
const problemNodes = new Map();

/**
 * The innermost node that covers a problem's span.
 * @param {number} problem
 */
export function nodeOfProblem(problem) {
  const span = recording.problems[problem]?.span;
  if (span && !problemNodes.has(problem)) {
    let node = nodeAt(span[0]);
    while (node > 0 && tree.span(node)[1] < span[1]) node = tree.parent(node);
    problemNodes.set(problem, node);
  }
  return problemNodes.get(problem) ?? NONE;
}

/** @param {Timeline} timeline */
export function showProblems({ state }) {
  const found = [...state.reported].filter(isInProgram).reverse();
  const fresh = state.did(Change.REPORT).map((effect) => effect.fields[0]);
  // With no tree, the problems take its place.
  byId("problems-card").hidden = found.length === 0 || tree.size === 0;
  byId("problem-count").textContent = `${found.length} so far`;
  const cards = found.slice(0, PROBLEMS_SHOWN).map((problem, index) => {
    const { severity, code, message, span, details } = recording.problems[problem];
    return html(
      "article",
      classes({ problem: true, [severity]: true, fresh: fresh.includes(problem) }),
      html(
        "p",
        "where",
        html("strong", "", `${severity === "error" ? "✕" : "!"} ${severity}`),
        ` ${code}`,
        span ? ` at ${positionOf(span[0])}` : "",
      ),
      html("p", "message", ...withCode(message)),
      ...(index === 0 || fresh.includes(problem) ? details : []).map((line) =>
        html("p", "more", ...withCode(line)),
      ),
    );
  });
  fill(byId("problems"), ...cards, omitted(found.length - PROBLEMS_SHOWN, "problem"));
  scrollPanel(byId("problems"), ".fresh");
}

/**
 * The syntax errors, as a terminal shows them.
 * @param {Timeline} timeline
 */
export function syntaxErrors({ state }) {
  const fresh = state.did(Change.REPORT).map((effect) => effect.fields[0]);
  return recording.problems.map(({ rendered }, problem) => {
    return html(
      "pre",
      classes({ problem: true, error: true, fresh: fresh.includes(problem) }),
      rendered.trimEnd(),
    );
  });
}

/**
 * Says why the page shows less than a whole run, with a button that goes to the cause.
 * @param {Timeline[]} timelines
 * @param {(timeline: Timeline, step: number) => void} go
 */
export function showNotices(timelines, go) {
  /**
   * @type {(look: string, words: (string | Node)[], timeline: Timeline, step: number) => HTMLElement}
   */
  const notice = (look, words, timeline, step) => {
    const button = html("button", "", "Go there");
    button.addEventListener("click", () => go(timeline, step));
    // A lecturer may not want the ending given away.
    const dismiss = html("button", "quiet", "Hide");
    dismiss.addEventListener("click", () => dismiss.parentElement?.remove());
    return html("p", `notice ${look}`, html("span", "", ...words), button, dismiss);
  };
  const didRun = timelines.at(-1)?.ran;
  const notices = timelines.flatMap((timeline) => {
    const errors = problemsOf(timeline, "error");
    const found = [];
    if (errors.length > 0) {
      const amount = counted(errors.length, tree.size === 0 ? "syntax error" : "error");
      const headline =
        timeline.pass === "interpret"
          ? "The run ends in an error"
          : tree.size === 0
            ? `The program has ${amount}, so there is no tree`
            : `The ${timeline.pass} pass finds ${amount}${didRun ? "" : ", so the program is not run"}`;
      const words = [
        html("strong", "", `✕ ${headline}: `),
        ...withCode(recording.problems[errors[0]].message),
      ];
      found.push(notice("error", words, timeline, timeline.findings.get(errors[0]) ?? 0));
    }
    if (recording.cut?.pass === timeline.pass) {
      const words = [
        html("strong", "", "! The recording is cut short: "),
        ...withCode(recording.cut.why),
      ];
      found.push(notice("warning", words, timeline, timeline.last));
    }
    return found;
  });
  fill(byId("notices"), ...notices);
}
