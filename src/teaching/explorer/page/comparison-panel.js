// What the student's own pass gave, beside what passlab's gave.

import { byId, classes, counted, fill, html, linked, omitted } from "./dom.js";
import { nodeLabel, placeOf } from "./program.js";
import { recording } from "./recording.js";

/** @param {string} tab */
export function showComparison(tab) {
  const [card, comparison] = [
    byId("comparison-card"),
    recording.comparisons.find(({ pass }) => pass === tab),
  ];
  card.hidden = comparison === undefined;
  if (comparison === undefined || card.dataset.pass === tab) return;
  card.dataset.pass = tab;
  const { fault, count, differences, rows } = comparison;
  const verdict = differences === 0 ? "they agree" : counted(differences, "difference");
  fill(byId("comparison-count"), fault ? "yours is faulty" : verdict);
  /** @type {(cells: string[], kind: string) => HTMLElement} */
  const row = (cells, kind) =>
    html("div", `compared ${kind}`, ...cells.map((cell) => html("span", "", cell || "nothing")));
  fill(
    byId("comparison"),
    fault !== null && html("pre", "", fault),
    row(["Node", "Yours", "passlab's"], "titles"),
    ...rows.map(([node, theirs, reference]) =>
      linked(
        node,
        row(
          [`${placeOf(node)} ${nodeLabel(node)}`, theirs, reference],
          classes({ differs: theirs !== reference }),
        ),
      ),
    ),
    omitted(count - rows.length, "node"),
  );
}
