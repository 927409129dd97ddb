// For the benchmark: prints how long the page of the program in a file takes to show a step.

import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { finish, withPage } from "./browser.js";

/** Runs in the page. It jumps about with the slider, mostly backward, which is the slow way. */
async function jumps() {
  const slider = document.querySelector("#slider");
  const drawn = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  const times = [];
  for (let jump = 0; jump < 40; jump++) {
    await drawn();
    const start = performance.now();
    slider.value = jump % 2 ? slider.value - 1 : Math.floor(slider.max * (1 - jump / 40));
    slider.dispatchEvent(new Event("input"));
    await drawn();
    times.push(performance.now() - start);
  }
  return times.sort((one, other) => one - other);
}

const program = { name: basename(process.argv[2]), text: readFileSync(process.argv[2], "utf8") };
await withPage(program, "#run/0", async (page) => {
  const times = await page.evaluate(jumps);
  process.stdout.write(`${times[times.length / 2].toFixed(0)} | ${times.at(-1).toFixed(0)}`);
});
await finish();
