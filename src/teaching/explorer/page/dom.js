// Making and finding elements. Text is only ever set as text, never parsed as HTML.

/** @typedef {Node | string | false | undefined} Child */

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element;
}

/**
 * @param {Element} parent
 * @param {Child[]} children
 */
export function fill(parent, ...children) {
  parent.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

/**
 * @param {string} tag
 * @param {string} classes
 * @param {Child[]} children
 */
export function html(tag, classes, ...children) {
  const element = document.createElement(tag);
  if (classes) element.className = classes;
  fill(element, ...children);
  return element;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 */
export function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  fill(element, ...children);
  return element;
}

/**
 * The names whose conditions hold, as a `class`.
 * @param {Record<string, unknown>} conditions
 */
export function classes(conditions) {
  return Object.keys(conditions)
    .filter((name) => conditions[name])
    .join(" ");
}

/**
 * Links an element to a node, so that pointing at it or clicking it acts on the node.
 * @param {number} node
 * @param {HTMLElement} element
 */
export function linked(node, element) {
  if (node >= 0) element.dataset.node = `${node}`;
  return element;
}

/**
 * Scrolls a panel, and never the page, to one of its elements.
 * @param {HTMLElement} panel
 * @param {string} selector
 */
export function scrollPanel(panel, selector) {
  const [inner, outer] = [
    panel.querySelector(selector)?.getBoundingClientRect(),
    panel.getBoundingClientRect(),
  ];
  if (inner && (inner.top < outer.top || inner.bottom > outer.bottom)) {
    panel.scrollTop += inner.top - outer.top - Math.max(0, (outer.height - inner.height) / 2);
  }
}

/**
 * @param {string} text
 * @param {number} length
 */
export function clip(text, length) {
  const characters = [...text.slice(0, 2 * length + 1)];
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : text;
}

/** @param {number} number */
export function formatNumber(number) {
  return number.toLocaleString("en");
}

/**
 * `1 call`, `2 calls`.
 * @param {number} number
 * @param {string} noun
 */
export function counted(number, noun) {
  return `${formatNumber(number)} ${noun}${number === 1 ? "" : "s"}`;
}

/**
 * A message, with what it has in backticks set as code.
 * @param {string} message
 */
export function withCode(message) {
  return message
    .split(/`([^`]+)`/)
    .map((part, index) => (index % 2 ? html("code", "", part) : part));
}

/**
 * A binary search for the first index that fails the test.
 * @param {number} count
 * @param {(index: number) => boolean} test
 */
export function partitionPoint(count, test) {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * The part of a long list that is worth drawing.
 * @template T
 * @param {T[]} items
 * @param {number} around
 * @param {number} size
 */
export function windowOf(items, around, size) {
  const before = Math.max(0, Math.min(around - (size >> 1), items.length - size));
  const shown = items.slice(before, before + size);
  return { before, shown, after: items.length - before - shown.length };
}

/**
 * A line that says how many items of a list are not shown.
 * @param {number} number
 * @param {string} noun
 */
export function omitted(number, noun) {
  return number > 0 && html("p", "omitted", `… ${counted(number, `more ${noun}`)}`);
}
