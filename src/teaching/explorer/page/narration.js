// The words above and below the panels: the caption, the visitor's methods, and the step's number.

import { caption } from "./caption.js";
import { byId, fill, formatNumber, html, linked } from "./dom.js";
import { placeOf, tree } from "./program.js";
import { Moment, NONE } from "./recording.js";

const METHODS_SHOWN = 7;

/** Indexed by `Moment`: its sign and its word. */
const MOMENTS = [
  ["↓", "enter"],
  ["→", "during"],
  ["↑", "leave"],
  ["■", "stop"],
];

/** @param {import("./timeline.js").Timeline} timeline */
export function narrate(timeline) {
  const { step, state, index, last } = timeline;
  const isLeaf =
    step.moment === Moment.FINISH &&
    timeline.steps[index - 1].depth <= step.depth &&
    tree.children[step.node].length === 0;
  const [sign, word] = !timeline.ran
    ? ["–", "not run"]
    : index === 0
      ? ["▶", "start"]
      : isLeaf
        ? ["↕", "visit"]
        : MOMENTS[step.moment];
  fill(byId("moment"), html("b", "", sign), word);
  byId("moment").classList.toggle("halt", step.moment === Moment.HALT);
  byId("moment").classList.toggle("idle", !timeline.ran);
  fill(byId("caption"), ...caption(timeline));
  byId("caption").classList.remove("long");
  byId("caption").classList.toggle(
    "long",
    byId("caption").scrollWidth > byId("caption").clientWidth,
  );
  byId("caption").title = byId("caption").textContent ?? "";
  byId("narration").toggleAttribute("data-traced", step.traced);

  const methods = state.visits
    .slice(-METHODS_SHOWN)
    .map((node) => linked(node, html("code", "", tree.method(node))));
  const outer = state.visits.length - methods.length;
  const hint =
    index === 0 && last > 0
      ? "Press → or Forward to begin"
      : timeline.ran
        ? "No visitor method is running"
        : "";
  fill(
    byId("methods"),
    html("span", "", outer > 0 && html("code", "", "…"), ...methods, methods.length === 0 && hint),
  );
  byId("position").textContent = step.node === NONE ? "" : `at ${placeOf(step.node)}`;

  const slider = /** @type {HTMLInputElement} */ (byId("slider"));
  [slider.max, slider.value] = [`${last}`, `${index}`];
  slider.style.setProperty("--done", `${last > 0 ? index / last : 0}`);
  fill(
    byId("counter"),
    "Step ",
    html("strong", "", formatNumber(index)),
    ` of ${formatNumber(last)}`,
  );
  byId("counter").style.minWidth = `${8 + 2 * formatNumber(last).length}ch`;
  for (const id of ["start", "back"]) byId(id).ariaDisabled = `${index === 0}`;
  for (const id of ["forward", "over", "out", "end"]) byId(id).ariaDisabled = `${index === last}`;
}
