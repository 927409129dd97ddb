// What passlab recorded. `mod.rs` and `change.rs` write it.

import { byId } from "./dom.js";

/**
 * @typedef {object} Problem
 * @property {"error" | "warning"} severity
 * @property {string} code
 * @property {string} message
 * @property {[number, number] | null} span
 * @property {string[]} details
 * @property {string} rendered
 */

/**
 * @typedef {object} Comparison
 * @property {string} pass
 * @property {string | null} fault
 * @property {number} count
 * @property {number} differences
 * @property {[node: number, theirs: string, reference: string][]} rows
 */

/**
 * @typedef {object} Recording
 * @property {string} name
 * @property {string} language
 * @property {string} source
 * @property {Record<string, number[]>} styles
 * @property {[name: string, method: string][]} kinds
 * @property {number[]} nodes
 * @property {{name: string, scope: number, arity?: number, captured?: boolean}[]} symbols
 * @property {{node: number, parent: number}[]} scopes
 * @property {Problem[]} problems
 * @property {{input: string, output: string, outputIsCut: boolean}} streams
 * @property {Record<string, number[] | undefined>} tracks
 * @property {{graphs: {title: string, svg?: string, whyNot?: string}[], places: number[]} | null} flow
 * @property {string[]} texts
 * @property {Comparison[]} comparisons
 * @property {{pass: string, why: string, problem: number | null} | null} cut
 */

/** @type {Recording} */
export const recording = JSON.parse(byId("recording").textContent ?? "");

/** The code that each change in a track begins with. */
export const Change = Object.freeze({
  STEP: 0,
  ENTER: 1,
  LEAVE: 2,
  REPORT: 3,
  OPEN_SCOPE: 4,
  CLOSE_SCOPE: 5,
  DECLARE: 6,
  BIND: 7,
  TYPED: 8,
  PUSH: 9,
  POP: 10,
  STORE: 11,
  FORGET: 12,
  CALL: 13,
  RETURN: 14,
  LIST: 15,
  CLOSURE: 16,
  INPUT: 17,
  OUTPUT: 18,
  OBJECT: 19,
});

/** By code: how many numbers follow it. */
export const FIELDS = [3, 1, 0, 1, 1, 1, 4, 2, 2, 1, 0, 3, 2, 3, 0, 3, 3, 2, 1, 2];

/** Where in the visit of its node a step stands. */
export const Moment = Object.freeze({ ARRIVE: 0, MIDWAY: 1, FINISH: 2, HALT: 3 });

/** No node, step or block. */
export const NONE = -1;
