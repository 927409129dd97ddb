// The state of one pass at some step, rebuilt from its changes.

import { Change, FIELDS, Moment, NONE, recording } from "./recording.js";

/**
 * A call, or the top level.
 * @typedef {object} Frame
 * @property {number} id
 * @property {number} definition The function's node.
 * @property {number} site The call's node.
 * @property {Frame | undefined} outer The call whose variables it has captured.
 * @property {Map<number, number>} variables Values, by symbol.
 * @property {boolean} ended
 * @property {number} base How many visits were in progress as it began.
 * @property {number} height The lowest that the stack has been since it began.
 * @property {number} block The block of its flow graph that control is in.
 * @property {number} lastBlock The block before that.
 */

/**
 * A value as it is just now. A list has a `length`, and a closure a `home`.
 * @typedef {{text: string, number?: number, length?: number, home?: number}} Shown
 */

/**
 * A change that the current step has made, with the value or text that it was about.
 * @typedef {{code: number, fields: number[], text: string}} Effect
 */

/** @typedef {{node: number, kind: string, type: string, uses: number[]}} Declared */

export class State {
  /**
   * The nodes being visited, outermost first.
   * @type {number[]}
   */
  visits = [];
  /**
   * The problems found so far, each once.
   * @type {Set<number>}
   */
  reported = new Set();
  /**
   * By scope, once it has been opened: its symbols.
   * @type {number[][]}
   */
  scopes = [[]];
  scope = 0;
  /**
   * By symbol.
   * @type {Declared[]}
   */
  declared = [];
  /**
   * Symbols, by node.
   * @type {Map<number, number>}
   */
  bindings = new Map();
  /**
   * By node.
   * @type {Map<number, string>}
   */
  types = new Map();
  /**
   * Each value with the node that pushed it.
   * @type {{value: number, node: number}[]}
   */
  stack = [];
  /**
   * Every call so far, by id.
   * @type {Frame[]}
   */
  frames = [];
  /**
   * The calls in progress, outermost first.
   * @type {Frame[]}
   */
  calls = [];
  /**
   * Lists and closures, by number.
   * @type {Shown[]}
   */
  shared = [];
  /** The part of the input that was taken last. */
  taken = { start: 0, end: 0, count: 0 };
  written = 0;
  /** @type {Effect[]} */
  effects = [];
  /** How much of the track has been applied. */
  applied = 0;

  constructor() {
    this.call(NONE, 0, 0);
  }

  get frame() {
    return this.calls[this.calls.length - 1];
  }

  /**
   * @param {number} value
   * @returns {Shown}
   */
  show(value) {
    return value % 2 ? this.shared[value >> 1] : { text: recording.texts[value >> 1] };
  }

  /**
   * This step's effects of one kind.
   * @param {number} code
   */
  did(code) {
    return this.effects.filter((effect) => effect.code === code);
  }

  /**
   * Applies a track up to `end`, and keeps the effects from `noteFrom` on.
   * @param {number[]} track
   * @param {number} noteFrom
   * @param {number} end
   */
  advance(track, noteFrom, end) {
    this.effects = [];
    for (let at = this.applied; at < end; at += 1 + FIELDS[track[at]]) {
      if (at >= noteFrom) this.note(track[at], track.slice(at + 1, at + 1 + FIELDS[track[at]]));
      this.apply(track[at], track[at + 1], track[at + 2], track[at + 3], track[at + 4]);
    }
    this.applied = end;
  }

  /**
   * @param {number} code
   * @param {number[]} fields
   */
  note(code, fields) {
    const [a, b, c] = fields;
    const effect = (text = "") => void this.effects.push({ code, fields, text });
    switch (code) {
      case Change.STEP:
      case Change.ENTER:
      case Change.LEAVE:
      case Change.CLOSURE:
        return;
      case Change.PUSH:
        return effect(this.show(a).text);
      case Change.POP:
        return effect(this.show(this.stack.at(-1)?.value ?? 0).text);
      case Change.STORE:
        return effect(this.show(c).text);
      case Change.FORGET:
        return this.frames[a].variables.has(b) ? effect() : undefined;
      // A list or an object that is new has not changed.
      case Change.LIST:
      case Change.OBJECT:
        return this.shared[a] ? effect(recording.texts[b]) : undefined;
      case Change.INPUT:
        return effect(recording.streams.input.slice(a, b));
      case Change.OUTPUT:
        return effect(recording.streams.output.slice(this.written, a));
      case Change.RETURN:
        fields.push(this.frame.definition);
        return effect();
      case Change.DECLARE:
        return effect(this.declared[a] ? "again" : "");
      default:
        return effect();
    }
  }

  /**
   * The fields are those of `Change` in `change.rs`, in order.
   * @param {number} code
   * @param {number} a
   * @param {number} b
   * @param {number} c
   * @param {number} d
   */
  apply(code, a, b, c, d) {
    switch (code) {
      case Change.STEP:
        this.moveControl(a, b - 1, c === 1);
        break;
      case Change.ENTER:
        this.visits.push(a);
        break;
      case Change.LEAVE:
        this.visits.pop();
        break;
      case Change.REPORT:
        this.reported.add(a);
        break;
      case Change.OPEN_SCOPE:
        this.scopes[(this.scope = a)] ??= [];
        break;
      case Change.CLOSE_SCOPE:
        this.scope = recording.scopes[a].parent;
        break;
      case Change.DECLARE:
        this.declare(a, b, recording.texts[c], recording.texts[d]);
        break;
      case Change.BIND:
        this.bind(a, b);
        break;
      case Change.TYPED:
        this.types.set(a, recording.texts[b]);
        break;
      case Change.PUSH:
        this.stack.push({ value: a, node: this.visits.at(-1) ?? NONE });
        break;
      case Change.POP:
        this.stack.pop();
        this.frame.height = Math.min(this.frame.height, this.stack.length);
        break;
      case Change.STORE:
        this.frames[a].variables.set(b, c);
        break;
      case Change.FORGET:
        this.frames[a].variables.delete(b);
        break;
      case Change.CALL:
        this.call(a, b, c);
        break;
      case Change.RETURN:
        this.endCall();
        break;
      case Change.LIST:
        this.shared[a] = { text: recording.texts[b], number: a, length: c };
        break;
      case Change.OBJECT:
        this.shared[a] = { text: recording.texts[b], number: a };
        break;
      case Change.CLOSURE:
        this.shared[a] = { text: recording.texts[b], home: c };
        break;
      case Change.INPUT:
        this.taken = { start: a, end: b, count: this.taken.count + 1 };
        break;
      case Change.OUTPUT:
        this.written = a;
        break;
    }
  }

  /**
   * @param {number} symbol
   * @param {number} node
   * @param {string} kind
   * @param {string} type
   */
  declare(symbol, node, kind, type) {
    if (!this.declared[symbol]) this.scopes[recording.symbols[symbol].scope]?.push(symbol);
    this.declared[symbol] = { node, kind, type, uses: this.declared[symbol]?.uses ?? [] };
    // Built-ins are declared by the root, which names nothing.
    if (node > 0) this.bindings.set(node, symbol);
  }

  /**
   * @param {number} node
   * @param {number} symbol
   */
  bind(node, symbol) {
    if (this.bindings.get(node) !== symbol) this.declared[symbol]?.uses.push(node);
    this.bindings.set(node, symbol);
  }

  /**
   * @param {number} site
   * @param {number} definition
   * @param {number} outer
   */
  call(site, definition, outer) {
    const frame = {
      id: this.frames.length,
      definition,
      site,
      outer: this.frames[outer],
      variables: new Map(),
      ended: false,
      base: this.visits.length,
      height: this.stack.length,
      block: 0,
      lastBlock: NONE,
    };
    this.frames.push(frame);
    this.calls.push(frame);
  }

  /** What the call leaves on the stack is, from now on, the value of the call's own node. */
  endCall() {
    const { site, height } = this.frame;
    if (this.stack.length > height) this.stack[this.stack.length - 1].node = site;
    this.frame.ended = true;
    this.calls.pop();
  }

  /**
   * Looks up the block that a step is in. See `places` in `flow.rs`.
   * @param {number} moment
   * @param {number} node
   * @param {boolean} traced
   */
  moveControl(moment, node, traced) {
    const frame = this.frame;
    // The step that begins a call is at the caller's node.
    if (!recording.flow || node === NONE || this.visits.length === frame.base) return;
    const field = moment === Moment.ARRIVE ? 1 : !traced ? 0 : moment === Moment.MIDWAY ? 2 : 3;
    const block = field === 0 ? NONE : recording.flow.places[4 * node + field] - 1;
    // A turn of a loop is a move, even if it comes back to the same block.
    if (block >= 0 && (block !== frame.block || field === 2)) {
      [frame.lastBlock, frame.block] = [frame.block, block];
    }
  }
}
