// Steps through a run in each language by keyboard, and compares what the page shows with `--trace`.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { example, finish, passlab, press, withPage } from "./browser.js";

after(finish);

/** Each program, with the variables that it ends with. */
const PROGRAMS = [
  [example("factorial.simple", "3\n"), ["n = 1", "result = 6"]],
  [
    example("explorer/aliases.tl"),
    ["row = [2.0, 4.0]", "same = [2.0, 4.0]", "grid = [[2.0, 4.0], [5.0]]"],
  ],
  [example("explorer/fibonacci.expr"), []],
  [example("explorer/gcd.sfe"), ["gcd = <function gcd>"]],
  [
    example("explorer/counters.calc"),
    [
      "counter = <function counter>",
      "ones = <function>",
      "tens = <function>",
      "step = 1",
      "count = 2",
      "step = 10",
      "count = 10",
    ],
  ],
];

/** Runs in the page. */
function look() {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const text = (selector, within = document) => within.querySelector(selector)?.textContent ?? "";
  const variable = (row) => `${text(".name", row)} = ${text(".value", row)}`;
  return {
    traced: document.querySelector("#narration").hasAttribute("data-traced"),
    isLast: document.querySelector("#forward").ariaDisabled === "true",
    place: text("#position").replace("at ", ""),
    node: text("#caption strong"),
    caption: text("#caption"),
    stack: all("#stack .value")
      .map((it) => it.textContent)
      .reverse(),
    variables: all("#frames .variable").map(variable),
    set: all("#frames .variable")
      .filter((row) => text(".aside", row) === "set")
      .map(variable),
    output: text("#output samp"),
  };
}

for (const [program, lastVariables] of PROGRAMS) {
  test(program.name, () =>
    withPage(program, "", async (page) => {
      await press(page, "3");
      const seen = [await page.evaluate(look)];
      while (!seen.at(-1).isLast) {
        await press(page, "ArrowRight");
        seen.push(await page.evaluate(look));
      }

      // With both streams in one pipe, what a node writes comes just before its line.
      const pieces = passlab(program, "--trace").merged.split(/(^\d+:\d+ .*)\n/m);
      const stores = [];
      let [output, lines] = ["", 0];
      for (const step of seen.slice(1)) {
        stores.push(...step.set);
        if (!step.traced) continue;
        output += pieces[2 * lines];
        const line = `${step.place.padEnd(7)} ${step.node.padEnd(24)} [${step.stack.join(", ")}]`;
        // A variable that is set twice in a step shows only its last value.
        const [start, ...set] = pieces[2 * lines++ + 1].split(/ {2}(?=\w+ = )/);
        const name = (store) => store.split(" ")[0];
        const lastOfEach = (list) => new Map(list.map((store) => [name(store), store]));
        assert.equal(line, start);
        assert.deepEqual(lastOfEach(stores.splice(0)), lastOfEach(set), line);
        assert.equal(step.output, output, line);
        if (step.node.startsWith("Id ") && step.node !== "Id println") {
          assert.ok(step.variables.includes(`${step.node.slice(3)} = ${step.stack.at(-1)}`), line);
        }
      }
      assert.equal(2 * lines + 1, pieces.length);
      assert.ok(lines > 20 && output !== "");
      assert.deepEqual(seen.at(-1).variables, lastVariables);

      for (const earlier of seen.slice(0, -1).reverse()) {
        await press(page, "ArrowLeft");
        assert.deepEqual(await page.evaluate(look), earlier);
      }
    }),
  );
}
