// Holds the current tab, step and selection, and updates the views when they change.

import { showComparison } from "./comparison-panel.js";
import { byId, fill, html, scrollPanel } from "./dom.js";
import { FlowView, graphOf } from "./flow-view.js";
import { sourceMarks, treeMarks } from "./marks.js";
import { narrate } from "./narration.js";
import {
  nodeOfProblem,
  problemsOf,
  showNotices,
  showProblems,
  syntaxErrors,
} from "./problems-panel.js";
import { nodeLabel, placeOf, tree } from "./program.js";
import { Change, NONE, recording } from "./recording.js";
import { showRun } from "./run-panels.js";
import { SourceView } from "./source-view.js";
import { showSymbols } from "./symbols-panel.js";
import { Timeline } from "./timeline.js";
import { TreeView } from "./tree-view.js";
import { showRule } from "./types-panel.js";

export const TABS = ["identify", "typecheck", "run", "flow"];

export class App {
  passes = ["identify", "typecheck", "interpret"].map(
    (pass) => new Timeline(pass, recording.tracks[pass]),
  );
  /** The last step of identify. Its table is the one that the later passes use. */
  #identified = new Timeline("identify", recording.tracks.identify);
  tab = TABS[0];
  hovered = NONE;
  selected = NONE;
  follows = true;
  source = new SourceView();
  tree = new TreeView();
  flow = new FlowView();

  /** @param {(tab: string, step: number) => void} moved Called for each new tab or step. */
  constructor(moved) {
    this.moved = moved;
    this.#identified.seek(Infinity);
    document.title = `${recording.name} · passlab`;
    byId("name").textContent = byId("name").title = recording.name;
    byId("language").textContent = recording.language;
    document.body.classList.toggle("unparsed", tree.size === 0);
    const { style } = byId("stage");
    style.setProperty("--tallest", `${Math.max(2, this.passes[2].tallest)}`);
    style.setProperty(
      "--output-lines",
      `${Math.max(2, recording.streams.output.split("\n", 50).length)}`,
    );
    this.passes.forEach((timeline, index) => {
      const [errors, warnings] = ["error", "warning"].map((it) => problemsOf(timeline, it).length);
      const tab = byId(`tab-${TABS[index]}`);
      if (errors + warnings > 0)
        tab.append(
          errors > 0
            ? html("span", "count error", `✕ ${errors}`)
            : html("span", "count warning", `! ${warnings}`),
        );
    });
    showNotices(this.passes, (timeline, step) =>
      this.open(TABS[this.passes.indexOf(timeline)], step),
    );
    new ResizeObserver(() => this.#resized()).observe(byId("drawing-card"));
  }

  /** The flow tab is another view of the run. */
  get timeline() {
    return this.passes[Math.min(TABS.indexOf(this.tab), 2)];
  }

  get drawing() {
    return this.tab === "flow" ? this.flow : this.tree;
  }

  /** The selected node, or else the current one. */
  get chosen() {
    return this.selected === NONE ? this.timeline.step.node : this.selected;
  }

  get #names() {
    return (this.tab === "identify" ? this.timeline : this.#identified).state;
  }

  /**
   * @param {string} tab
   * @param {number} [step]
   */
  open(tab, step) {
    this.tab = document.body.dataset.tab = tab;
    for (const name of TABS) {
      byId(`tab-${name}`).ariaSelected = `${name === tab}`;
    }
    byId("stage").setAttribute("aria-labelledby", `tab-${tab}`);
    byId("drawing-title").textContent =
      tree.size === 0 ? "Syntax errors" : tab === "flow" ? "Flow graph" : "Syntax tree";
    if (!this.drawing.camera.isMoved) this.drawing.home();
    this.go(step ?? this.timeline.index);
  }

  /** @param {number} index */
  go(index) {
    const { timeline } = this;
    timeline.seek(index);
    const { state, step } = timeline;
    narrate(timeline);
    showProblems(timeline);
    showComparison(this.tab);
    if (this.tab === "identify") showSymbols(state, NONE, false);
    else if (this.tab === "typecheck") {
      showRule(timeline);
      showSymbols(this.#names, this.#names.bindings.get(step.node) ?? NONE, true);
    } else showRun(state);
    this.#follow();
    this.point(this.hovered);
    this.moved(this.tab, timeline.index);
  }

  /** @param {number} graph */
  showGraph(graph) {
    this.flow.show(graph);
    this.flow.highlight(this.timeline.state.calls, this.follows);
    this.#explainNoDrawing();
  }

  /** @param {number} node */
  select(node) {
    this.selected = node;
    if (node !== NONE) {
      this.source.scrollTo(tree.focus(node)[0]);
      if (this.tab !== "flow") this.tree.reveal(node);
    }
    this.point(this.hovered);
  }

  /**
   * Selects the node before or after the chosen one, in the order of a dump.
   * @param {number} change
   */
  moveSelection(change) {
    let node = this.chosen + change;
    while (node > 0 && node < tree.size && this.tree.layout.shownAs[node] !== node) node += change;
    if (node >= 0 && node < tree.size) this.select(node);
  }

  /** @param {number} node */
  fold(node) {
    if (this.tab !== "flow") this.tree.toggle(node);
    this.point(this.hovered);
  }

  unfoldAll() {
    if (this.tree.folded.size > 0) this.tree.unfoldAll();
    this.point(this.hovered);
  }

  toggleFollow() {
    this.follows = !this.follows;
    byId("follow").ariaPressed = `${this.follows}`;
    this.go(this.timeline.index);
  }

  /**
   * Marks the step, the selection and the node under the pointer, in the source and in the tree.
   * @param {number} hovered
   */
  point(hovered) {
    this.hovered = hovered;
    const scene = {
      tab: this.tab,
      timeline: this.timeline,
      names: this.#names,
      hovered,
      selected: this.selected,
    };
    this.source.mark(sourceMarks(scene));
    if (this.tab !== "flow") this.tree.decorate(treeMarks(scene));
    this.#inspect();
  }

  #follow() {
    const { state, step } = this.timeline;
    if (this.tab === "flow")
      this.showGraph(
        this.follows || this.flow.shown === NONE ? graphOf(state.frame) : this.flow.shown,
      );
    else this.#explainNoDrawing();
    if (!this.follows) return;
    const [problem] = state.did(Change.REPORT).map(({ fields }) => recording.problems[fields[0]]);
    const offset = problem?.span?.[0] ?? (step.node > 0 ? tree.focus(step.node)[0] : NONE);
    if (offset !== NONE || this.timeline.index === 0) this.source.scrollTo(Math.max(0, offset));
    if (this.tab !== "flow" && tree.size > 0)
      this.tree.reveal(
        step.node === NONE
          ? Math.max(0, nodeOfProblem([...state.reported].at(-1) ?? NONE))
          : step.node,
      );
  }

  #resized() {
    if (!this.drawing.camera.isMoved) this.drawing.home();
    this.#follow();
    this.point(this.hovered);
  }

  #explainNoDrawing() {
    const [panel, whyNot] = [byId("no-drawing"), this.tab === "flow" && this.flow.whyNot];
    panel.hidden = tree.size > 0 && !whyNot;
    byId("tools").hidden = !panel.hidden;
    fill(
      panel,
      ...(tree.size === 0
        ? syntaxErrors(this.timeline)
        : [html("p", "empty", `There is no picture: ${whyNot}.`)]),
    );
    scrollPanel(panel, ".fresh");
  }

  #inspect() {
    const node = this.selected;
    byId("unfold").hidden = this.tree.folded.size === 0 || this.tab === "flow";
    byId("inspector").hidden = node === NONE;
    if (node === NONE) return;
    const declaration = this.#names.declared[this.#names.bindings.get(node) ?? NONE]?.node;
    const facts = [
      tree.role(node) && `${tree.role(node)} of ${tree.kind(tree.parent(node))}`,
      `at ${placeOf(node)}`,
      declaration && declaration !== node && `declared at ${placeOf(declaration)}`,
    ];
    fill(
      byId("inspected"),
      html("strong", "", nodeLabel(node)),
      ` ${facts.filter(Boolean).join(", ")}`,
    );
    byId("fold").hidden = tree.children[node].length === 0 || this.tab === "flow";
    byId("fold").textContent = this.tree.folded.has(node) ? "Unfold" : "Fold";
    byId("next-visit").ariaDisabled = `${this.timeline.nextVisit(node) === undefined}`;
  }
}
