// Sorts and filters the table of students. The page is whole without this.
"use strict";

{
  const table = /** @type {HTMLTableElement} */ (document.getElementById("students"));
  const search = /** @type {HTMLInputElement} */ (document.getElementById("search"));
  const show = /** @type {HTMLSelectElement} */ (document.getElementById("show"));
  const shown = /** @type {HTMLElement} */ (document.getElementById("shown"));
  const body = table.tBodies[0];
  const rows = Array.from(body.rows);
  const texts = rows.map((row) => (row.textContent ?? "").toLowerCase());
  const collator = new Intl.Collator(undefined, { numeric: true });

  /** @returns {void} */
  const filter = () => {
    const words = search.value.toLowerCase().split(/\s+/);
    rows.forEach((row, index) => {
      const tags = (row.dataset.tags ?? "").split(" ");
      const isChosen = show.value === "" || tags.includes(show.value);
      row.hidden = !isChosen || !words.every((word) => texts[index].includes(word));
    });
    shown.textContent = `${rows.filter((row) => !row.hidden).length} of ${rows.length}`;
  };

  /**
   * A second click on a heading turns the order round. A missing mark is the lowest.
   * @param {HTMLTableCellElement} heading
   * @returns {void}
   */
  const sortBy = (heading) => {
    const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    const keyed = rows.map((row) => {
      const text = (row.cells[heading.cellIndex].textContent ?? "").trim();
      const number = Number.parseFloat(text);
      return { row, text, number: Number.isNaN(number) ? -Number.MAX_VALUE : number };
    });
    const isNumber = heading.classList.contains("number");
    keyed.sort(
      (a, b) => sign * (isNumber ? a.number - b.number : collator.compare(a.text, b.text)),
    );
    table.querySelectorAll("[aria-sort]").forEach((it) => it.removeAttribute("aria-sort"));
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    body.replaceChildren(...keyed.map((it) => it.row));
  };

  table.querySelectorAll("th").forEach((heading) => {
    heading.querySelector("button")?.addEventListener("click", () => sortBy(heading));
  });
  search.addEventListener("input", filter);
  show.addEventListener("change", filter);
  filter();
}
