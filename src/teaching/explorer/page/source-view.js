// The source text. Only the rows in view exist, so a long program is as quick as a short one.

import { byId, classes, fill, html, partitionPoint } from "./dom.js";
import { lineStarts, nodeAt } from "./program.js";
import { NONE, recording } from "./recording.js";

/**
 * Spans of the source, by the class that they get.
 * @typedef {Record<string, [number, number][]>} Marks
 */

const TAB_WIDTH = 4;
/** How many rows are drawn beyond each edge of the panel. */
const SPARE_ROWS = 8;

export class SourceView {
  panel = byId("source");
  sheet = byId("rows");
  /**
   * A long line takes several rows. Only the first has its `line`.
   * @type {{start: number, end: number, line: number}[]}
   */
  rows = [];
  columns = 0;
  rowHeight = 1;
  /** The rows that are drawn. */
  drawn = "";
  /** @type {{element: HTMLElement, start: number, end: number, style: string}[]} */
  pieces = [];
  /** @type {Marks} */
  marks = {};

  constructor() {
    const digits = Math.max(2, `${lineStarts.length}`.length);
    const longest = lineStarts.reduce(
      (most, start, index) => Math.max(most, this.lineEnd(index) - start),
      0,
    );
    this.gutter = digits + 3.5;
    byId("stage").style.setProperty("--gutter", `${this.gutter}`);
    byId("stage").style.setProperty("--columns", `${longest + this.gutter + 2}`);
    this.panel.addEventListener("scroll", () => this.draw());
    new ResizeObserver(() => this.measure()).observe(this.panel);
  }

  /**
   * The node under the pointer.
   * @param {Element} target
   */
  nodeOf(target) {
    const piece = this.pieces.find((it) => it.element === target);
    return piece ? nodeAt(piece.start) : NONE;
  }

  /** @param {Marks} marks */
  mark(marks) {
    this.marks = marks;
    this.draw();
    this.paint();
  }

  /** @param {number} offset */
  scrollTo(offset) {
    if (this.columns === 0) this.measure();
    const top =
      (partitionPoint(this.rows.length, (row) => this.rows[row].start <= offset) - 1) *
      this.rowHeight;
    const { scrollTop, clientHeight } = this.panel;
    if (top < scrollTop + this.rowHeight || top > scrollTop + clientHeight - 2.5 * this.rowHeight) {
      this.panel.scrollTop = top - clientHeight / 3;
    }
  }

  /** @param {number} index */
  lineEnd(index) {
    return (lineStarts[index + 1] ?? recording.source.length + 1) - 1;
  }

  measure() {
    const probe = this.sheet.appendChild(html("div", "row", html("span", "", "0".repeat(10))));
    const width = (probe.firstElementChild?.getBoundingClientRect().width ?? 0) / 10;
    this.rowHeight = probe.getBoundingClientRect().height || 1;
    probe.remove();
    const columns = Math.max(
      12,
      Math.floor(this.panel.clientWidth / (width || 1)) - Math.ceil(this.gutter),
    );
    if (columns !== this.columns) this.wrap(columns);
    this.sheet.style.height = `${this.rows.length * this.rowHeight}px`;
    this.drawn = "";
    this.draw();
  }

  /**
   * Breaks each line into rows, at a space where it can.
   * @param {number} columns
   */
  wrap(columns) {
    const { source } = recording;
    [this.columns, this.rows] = [columns, []];
    lineStarts.forEach((first, index) => {
      if (first === source.length && index > 0) return;
      let [start, line, width, space] = [first, index + 1, 0, first];
      for (let at = first, end = this.lineEnd(index); at < end; at++) {
        const unit = source.charCodeAt(at);
        // East Asian characters take two columns. Emoji do too, and are two units.
        width += unit === 9 ? TAB_WIDTH : unit >= 0x2e80 && unit < 0xd800 ? 2 : 1;
        if (width > columns && (unit < 0xdc00 || unit > 0xdfff)) {
          const cut = space > start + columns / 2 ? space : at;
          this.rows.push({ start, end: cut, line });
          [start, line, width] = [cut, 0, at + 1 - cut];
        }
        if (unit === 32) space = at + 1;
      }
      this.rows.push({ start, end: this.lineEnd(index), line });
    });
  }

  draw() {
    const first = Math.max(0, Math.floor(this.panel.scrollTop / this.rowHeight) - SPARE_ROWS);
    const count = Math.ceil(this.panel.clientHeight / this.rowHeight) + 2 * SPARE_ROWS;
    if (this.drawn === `${first}+${count}`) return;
    [this.drawn, this.pieces] = [`${first}+${count}`, []];
    const rows = this.rows.slice(first, first + count).map(({ start, end, line }) => {
      const row = html("div", "row", html("span", "line", line ? `${line}` : "↪"));
      for (const match of recording.source.slice(start, end).matchAll(/\w+|\s+|./gsu)) {
        const [element, at] = [html("span", "", match[0]), start + match.index];
        const isIndent = match.index === 0 && match[0].trim() === "";
        if (!isIndent)
          this.pieces.push({ element, start: at, end: at + match[0].length, style: styleAt(at) });
        row.append(element);
      }
      return row;
    });
    this.sheet.style.paddingTop = `${first * this.rowHeight}px`;
    fill(this.sheet, ...rows);
    this.paint();
  }

  paint() {
    const marks = Object.entries(this.marks);
    for (const { element, start, end, style } of this.pieces) {
      // An empty span, where something is missing, marks what comes before it.
      const touches = (/** @type {number[]} */ [from, to]) =>
        from === to ? start < to && to <= end : from < end && start < to;
      const marked = marks.map(([name, spans]) => [name, spans.some(touches)]);
      element.className = classes({ [style]: style, ...Object.fromEntries(marked) });
    }
    for (const row of this.sheet.children)
      row.classList.toggle("here", row.querySelector(".focus") !== null);
  }
}

/**
 * Whether an offset is in a keyword, a number, a string or a comment.
 * @param {number} offset
 */
function styleAt(offset) {
  // The list alternates starts and ends. So an offset inside a span has an odd number before it.
  const isIn = (/** @type {number[]} */ ends) =>
    partitionPoint(ends.length, (index) => ends[index] <= offset) % 2;
  return Object.keys(recording.styles).find((style) => isIn(recording.styles[style])) ?? "";
}
