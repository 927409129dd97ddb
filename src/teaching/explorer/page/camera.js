// Pans and zooms a drawing.

/** @typedef {{left: number, top: number, right: number, bottom: number}} Box */

const MIN_SCALE = 0.12;
const MAX_SCALE = 3;
/** Below this, the back of a lecture room cannot read a label. */
const MIN_LEGIBLE_SCALE = 0.62;
/** How far a pointer may move, in pixels, and still have clicked. */
const CLICK_TOLERANCE = 4;
const BORDER = 18;

/** The page's font grows with the window, and drawings grow with it. */
const fontScale = () => parseFloat(getComputedStyle(document.documentElement).fontSize) / 15;

export class Camera {
  x = 0;
  y = 0;
  scale = 1;
  /**
   * The extent of the whole drawing.
   * @type {Box}
   */
  bounds = { left: 0, top: 0, right: 1, bottom: 1 };
  /** Whether the user has moved it. If so, resizing the window does not reset it. */
  isMoved = false;
  /** Whether the pointer has been dragged. If so, the click that follows is ignored. */
  dragged = false;
  /** @type {Map<number, {x: number, y: number}>} */
  #pointers = new Map();

  /**
   * @param {HTMLElement} frame
   * @param {HTMLElement} world
   * @param {() => void} moved
   */
  constructor(frame, world, moved) {
    this.frame = frame;
    this.world = world;
    this.moved = moved;
    frame.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    frame.addEventListener("pointerdown", (event) => {
      if (event.button === 0)
        this.#pointers.set(event.pointerId, { x: event.clientX, y: event.clientY });
      this.dragged = false;
    });
    addEventListener("pointermove", (event) => this.#drag(event));
    addEventListener("pointerup", (event) => this.#pointers.delete(event.pointerId));
    addEventListener("pointercancel", (event) => this.#pointers.delete(event.pointerId));
  }

  get size() {
    return this.frame.getBoundingClientRect();
  }

  /**
   * The visible area, with a margin of `spare` times its size on each side.
   * @param {number} spare
   * @returns {Box}
   */
  view(spare) {
    const { width, height } = this.size;
    return {
      left: (-this.x - spare * width) / this.scale,
      right: (-this.x + (1 + spare) * width) / this.scale,
      top: (-this.y - spare * height) / this.scale,
      bottom: (-this.y + (1 + spare) * height) / this.scale,
    };
  }

  /**
   * Shows everything. If that would be too small to read, it shows the top of it.
   * @param {number} middle
   */
  home(middle) {
    const { width } = this.size;
    this.#fit(false);
    this.isMoved = false;
    if (this.scale >= MIN_LEGIBLE_SCALE * fontScale()) return;
    this.scale = 0.8 * fontScale();
    const { left, right, top } = this.bounds;
    const fitsAcross = (right - left) * this.scale < width;
    this.#place(
      width / 2 - (fitsAcross ? (left + right) / 2 : middle) * this.scale,
      BORDER - top * this.scale,
      false,
    );
  }

  fit() {
    this.#fit(true);
    this.isMoved = true;
  }

  /** @param {boolean} glide */
  #fit(glide) {
    const [{ width, height }, { left, right, top, bottom }] = [this.size, this.bounds];
    const scale = Math.min(
      (width - 2 * BORDER) / (right - left),
      (height - 2 * BORDER) / (bottom - top),
    );
    this.scale = Math.max(MIN_SCALE, Math.min(scale, 1.35 * fontScale()));
    const y = Math.max(BORDER, (height - (bottom - top) * this.scale) * 0.4) - top * this.scale;
    this.#place((width - (left + right) * this.scale) / 2, y, glide);
  }

  /**
   * Moves, if it must, to have a box well in view.
   * @param {Box} box
   */
  reveal(box) {
    const { width, height } = this.size;
    /**
     * @type {(offset: number, room: number, low: number, high: number, least: number, most: number) => number}
     */
    const along = (offset, room, low, high, least, most) => {
      const [from, to] = [Math.max(least, low - 70), Math.min(most, high + 70)].map(
        (it) => it * this.scale + offset,
      );
      if (from >= -1 && to <= room + 1) return offset;
      const centred = Math.max(
        room / 2 - ((low + high) / 2) * this.scale,
        BORDER - low * this.scale,
      );
      // No further than the edge of the drawing.
      const [atStart, atEnd] = [BORDER - least * this.scale, room - BORDER - most * this.scale];
      return atEnd > atStart ? (atStart + atEnd) / 2 : Math.max(atEnd, Math.min(centred, atStart));
    };
    const x = along(this.x, width, box.left, box.right, this.bounds.left, this.bounds.right);
    const y = along(this.y, height, box.top, box.bottom, this.bounds.top, this.bounds.bottom);
    // A long move is not animated, because the nodes on the way are not drawn.
    if (x !== this.x || y !== this.y)
      this.#place(x, y, Math.abs(x - this.x) < width && Math.abs(y - this.y) < height);
  }

  /**
   * @param {number} dx
   * @param {number} dy
   * @param {boolean} glide
   */
  pan(dx, dy, glide) {
    this.isMoved = true;
    this.#place(this.x + dx, this.y + dy, glide);
  }

  /**
   * Zooms about a point of the window, or else the middle of the view.
   * @param {number} factor
   * @param {{x: number, y: number}} [about]
   */
  zoom(factor, about) {
    const { left, top, width, height } = this.size;
    const [x, y] = about ? [about.x - left, about.y - top] : [width / 2, height / 2];
    const scale = Math.max(MIN_SCALE, Math.min(this.scale * factor, MAX_SCALE));
    const shrunk = 1 - scale / this.scale;
    this.scale = scale;
    this.pan((x - this.x) * shrunk, (y - this.y) * shrunk, !about);
  }

  /** @param {WheelEvent} event */
  #wheel(event) {
    event.preventDefault();
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
    if (Math.abs(event.deltaX) > Math.abs(event.deltaY))
      return this.pan(-event.deltaX * pixels, 0, false);
    // A pinch on a touchpad comes as small turns of the wheel, with Control.
    const turn = Math.max(-150, Math.min(event.deltaY * pixels * (event.ctrlKey ? 5 : 1), 150));
    this.zoom(Math.exp(-turn / 600), { x: event.clientX, y: event.clientY });
  }

  /**
   * One pointer pans, and two pinch.
   * @param {PointerEvent} event
   */
  #drag(event) {
    const [from, to] = [
      this.#pointers.get(event.pointerId),
      { x: event.clientX, y: event.clientY },
    ];
    if (!from || (!this.dragged && Math.hypot(to.x - from.x, to.y - from.y) < CLICK_TOLERANCE))
      return;
    this.dragged = true;
    const other = [...this.#pointers.values()].find((it) => it !== from);
    this.#pointers.set(event.pointerId, to);
    if (!other) return this.pan(to.x - from.x, to.y - from.y, false);
    const [before, after] = [from, to].map((it) => Math.hypot(it.x - other.x, it.y - other.y) || 1);
    this.zoom(after / before, other);
  }

  /**
   * @param {number} x
   * @param {number} y
   * @param {boolean} glide
   */
  #place(x, y, glide) {
    [this.x, this.y] = [x, y];
    this.world.classList.toggle("glide", glide);
    this.world.style.transform = `translate(${x}px, ${y}px) scale(${this.scale})`;
    this.moved();
  }
}
