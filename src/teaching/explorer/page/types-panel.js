// Shows a node as a typing rule: its children's types above a line, and its own type below.

import { byId, classes, fill, html, linked, omitted, windowOf } from "./dom.js";
import { nodeText, tree } from "./program.js";
import { NONE } from "./recording.js";

const PREMISES_SHOWN = 5;

/** @param {import("./timeline.js").Timeline} timeline */
export function showRule({ state, step: { node } }) {
  if (node === NONE) return fill(byId("rule"), html("p", "empty", "The visitor is at no node"));
  /** @param {number} subject */
  const judgement = (subject) => {
    const type = state.types.get(subject);
    return linked(
      subject,
      html(
        "div",
        classes({ judgement: true, unknown: !type }),
        html("code", "", subject === 0 ? "the program" : nodeText(subject, 60)),
        html("span", "type", type ?? "?"),
      ),
    );
  };
  const children = tree.children[node];
  const next = children.findIndex((child) => !state.types.has(child));
  const premises = windowOf(children, next === NONE ? children.length : next, PREMISES_SHOWN);
  fill(
    byId("rule"),
    html(
      "div",
      "premises",
      omitted(premises.before, "node"),
      ...premises.shown.map(judgement),
      omitted(premises.after, "node"),
    ),
    html("div", "conclusion", judgement(node)),
  );
}
