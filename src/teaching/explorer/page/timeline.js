// The steps of one pass, and how to move between them.

import { Change, FIELDS, Moment, NONE } from "./recording.js";
import { State } from "./replay.js";

/**
 * @typedef {object} Step
 * @property {number} moment
 * @property {number} node
 * @property {boolean} traced Whether `--trace` has a line for it.
 * @property {number} depth How many visits are in progress.
 * @property {number} end Where its changes end in the track.
 */

export class Timeline {
  /** @type {Step[]} */
  steps = [];
  /**
   * By problem: the step that first finds it.
   * @type {Map<number, number>}
   */
  findings = new Map();
  /** Whether any step is traced. If so, a node that ends without a line has not finished. */
  isTraced = false;
  /** The most values that are ever on the operand stack. */
  tallest = 0;
  index = 0;
  #state = new State();

  /**
   * @param {string} pass
   * @param {number[] | undefined} recorded A pass that never ran has no track.
   */
  constructor(pass, recorded) {
    this.pass = pass;
    this.ran = recorded !== undefined;
    const track = (this.track = recorded ?? [Change.STEP, Moment.ARRIVE, 0, 0]);
    for (let at = 0, depth = 0, height = 0; at < track.length; at += 1 + FIELDS[track[at]]) {
      const code = track[at];
      if (code === Change.ENTER) depth++;
      else if (code === Change.LEAVE) depth--;
      else if (code === Change.PUSH) this.tallest = Math.max(this.tallest, ++height);
      else if (code === Change.POP) height--;
      else if (code === Change.STEP) {
        const traced = track[at + 3] === 1;
        this.steps.push({
          moment: track[at + 1],
          node: track[at + 2] - 1,
          traced,
          depth,
          end: at + 4,
        });
        this.isTraced ||= traced;
      } else if (code === Change.REPORT && !this.findings.has(track[at + 1])) {
        this.findings.set(track[at + 1], this.steps.length);
      }
    }
  }

  get last() {
    return this.steps.length - 1;
  }

  get step() {
    return this.steps[this.index];
  }

  /** A change cannot be undone, so a step back replays from the start. That takes milliseconds. */
  get state() {
    const { end } = this.step;
    if (end < this.#state.applied) this.#state = new State();
    if (end > this.#state.applied)
      this.#state.advance(this.track, this.steps[this.index - 1]?.end ?? end, end);
    return this.#state;
  }

  /** @param {number} index */
  seek(index) {
    this.index = Math.max(0, Math.min(index, this.last));
  }

  /** The child that the visitor goes to after this step, if it goes to one. */
  nextChild() {
    const { end, node } = this.step;
    return node !== NONE && this.track[end] === Change.ENTER ? this.track[end + 1] : NONE;
  }

  /** The end of the node that has just begun, or else of the next one. */
  over() {
    const { moment, depth, node } = this.step;
    if (node === NONE) return this.index + 1;
    const level = moment === Moment.MIDWAY ? depth + 1 : depth;
    return this.#next(
      (it) => it.depth < level || (it.depth === level && it.moment === Moment.FINISH),
    );
  }

  /** The end of the parent. */
  out() {
    const { depth } = this.step;
    return this.#next((it) => it.depth < depth && it.moment === Moment.FINISH);
  }

  /** The first step in another block or call. */
  nextBlock() {
    const { frame } = this.state;
    const { block } = frame;
    do this.seek(this.index + 1);
    while (this.index < this.last && this.state.frame === frame && frame.block === block);
    return this.index;
  }

  /**
   * The next step at a node, or else the first.
   * @param {number} node
   */
  nextVisit(node) {
    const later = this.steps.findIndex((step, index) => index > this.index && step.node === node);
    const next = later === NONE ? this.steps.findIndex((step) => step.node === node) : later;
    return next === NONE ? undefined : next;
  }

  /** @param {(step: Step) => boolean} test */
  #next(test) {
    let index = this.index + 1;
    while (index < this.last && !test(this.steps[index])) index++;
    return index;
  }
}
