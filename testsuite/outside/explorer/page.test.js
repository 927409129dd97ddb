// The tabs, the controls, the links between views, and pages of bad programs.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { example, finish, passlab, press, texts, withPage } from "./browser.js";

after(finish);

const factorial = example("factorial.simple", "5\n");
const caption = (page) => page.textContent("#caption");
const joined = async (page, selector) => (await texts(page, selector)).join("");
const node = (page, id) => page.locator(`#nodes > [data-node="${id}"] .face`).last();

test("the address, over, out and the slider", () =>
  withPage(factorial, "#run/16", async (page) => {
    assert.equal(await caption(page), "Mul: visit its left operand, Id result");
    await press(page, "ArrowDown");
    assert.equal(await caption(page), "Mul: pop 1 and 5, push 5");
    assert.equal(await page.textContent("#methods code:last-child"), "visit_mul");
    assert.ok(page.url().endsWith("#run/19"));
    await press(page, "ArrowUp");
    assert.equal(await caption(page), "AssignStatement: pop 5, set result to 5");
    await page.focus("#slider");
    await press(page, "End", "ArrowLeft");
    assert.equal(await caption(page), "WriteStatement result: write 120");
    await page.locator("#slider").fill("4");
    assert.equal(await caption(page), "ReadStatement n: read 5, set n to 5");
    await page.evaluate(() => (location.hash = "#nonsense/-3"));
    await page.waitForURL(/#identify\/0$/);
  }));

test("play goes to the end, and stops", () =>
  withPage(factorial, "#run/86", async (page) => {
    await press(page, "]", "]", "Space");
    await page.waitForURL(/#run\/91$/);
    assert.equal(await page.textContent("#play-label"), "Play");
  }));

test("the source and the tree point at each other", () =>
  withPage(factorial, "#run/0", async (page) => {
    await page.locator("#rows span", { hasText: "*" }).hover();
    assert.deepEqual(await texts(page, ".node.hovered title"), ["Mul"]);
    await node(page, 8).hover();
    assert.equal(await joined(page, "#rows .hovered"), "n > 1");
    await node(page, 8).click();
    await page.click("#next-visit");
    assert.equal(await joined(page, "#rows .selected"), "n > 1");
    assert.equal(await caption(page), "GT: visit its left operand, Id n");
    await page.locator("#rows span", { hasText: "write" }).click();
    assert.deepEqual(await texts(page, ".node.selected title"), ["WriteStatement result"]);
  }));

test("identify fills scopes, and links a use to its declaration", () =>
  withPage(example("explorer/counters.calc"), "#identify/0", async (page) => {
    assert.deepEqual(await texts(page, "#symbols .name"), []);
    while (!(await caption(page)).startsWith("Id step")) await press(page, "ArrowRight");
    assert.equal(await caption(page), "Id step: bind step to its declaration at 1:18");
    assert.deepEqual(await texts(page, ".scope .scope > .entry .name"), ["step", "count"]);
    assert.deepEqual((await texts(page, ".node.related title")).sort(), [
      "Id step",
      "Parameter step",
    ]);
    assert.equal(await page.locator("#links .shaft").count(), 1);
  }));

test("types rise as --types gives them, and an error comes at its step", () => {
  const program = example("explorer/mistyped.simple");
  return withPage(program, "#typecheck/0", async (page) => {
    assert.deepEqual(await texts(page, ".badge"), []);
    await page.click("#notices >> text=Go there");
    assert.match(await caption(page), /^AssignStatement: its type is stm; ✕ done is a bool/);
    assert.equal(await page.locator("#problems .problem").count(), 1);
    await press(page, "ArrowLeft");
    assert.equal(await caption(page), "Add: from int and int, its type is int");
    assert.equal(await page.isVisible("#problems"), false);
    await press(page, "End", "0");
    const listed = passlab(program, "--types", "--message-format", "short").merged.matchAll(
      / : (\w+)$/gm,
    );
    assert.deepEqual(
      await texts(page, ".badge"),
      Array.from(listed, (match) => match[1]),
    );
    await press(page, "3");
    assert.match(await caption(page), /did not run/);
  });
});

test("flow lights the blocks that a run goes through", () =>
  withPage(example("explorer/gcd.sfe"), "#flow/0", async (page) => {
    const blocks = [];
    do {
      await press(page, "ArrowDown");
      blocks.push(await page.getAttribute("#flow .current", "data-id"));
    } while ((await page.getAttribute("#forward", "aria-disabled")) === "false");
    assert.equal(
      blocks.join(" "),
      "g0b1 g1b0 g1b1 g1b2 g1b3 g1b1 g1b2 g1b4 g1b1 g1b5 g1b6 g0b1 g0b2",
    );
  }));

test("a large tree follows, pans, zooms and folds", () => {
  const program = { name: "long.simple", text: `int n;\n${"n = n + 1;\n".repeat(5000)}write n;\n` };
  return withPage(program, "#run/20000", async (page) => {
    const place = () => page.locator(".node.current .face").last().boundingBox();
    const [view, before] = [await page.locator("#tree").boundingBox(), await place()];
    assert.ok(before.x > view.x && before.x + before.width < view.x + view.width);
    assert.ok(await page.locator("#rows .here").isVisible());
    assert.ok((await page.locator(".node").count()) < 500);

    await page.mouse.move(view.x + 200, view.y + view.height - 20);
    await page.mouse.down();
    await page.mouse.move(view.x + 150, view.y + view.height - 20);
    await page.mouse.up();
    assert.ok(Math.abs((await place()).x - before.x + 50) < 2);
    await press(page, "+");
    assert.ok((await place()).width > 1.2 * before.width);

    await press(page, "Home", "ArrowRight", "f");
    assert.deepEqual(await texts(page, ".node title"), ["CompilationUnit"]);
    await press(page, "End", "ArrowLeft", "Shift+F", "ArrowLeft", "ArrowRight");
    assert.deepEqual(await texts(page, ".node.current title"), ["WriteStatement n"]);
  });
});

test("an endless program says that it is cut", () =>
  withPage({ name: "endless.expr", text: "f(n) = f(n + 1)\nf(0)\n" }, "#run/0", async (page) => {
    assert.match(await page.textContent("#notices"), /cut short.*limit of 100000 steps/);
    await press(page, "End");
    assert.match(await caption(page), /the recording stops here$/);
    assert.equal(await page.locator(".notice").count(), 1);
  }));

test("a program that does not parse shows its errors on every tab", () =>
  withPage({ name: "wrong.simple", text: "int n;\nn = 3 +;\n" }, "", async (page) => {
    for (const tab of "1234") {
      await press(page, tab, "End", "ArrowDown", "f", ".", "n", "0");
      assert.match(await page.innerText("#no-drawing"), /expected an expression/);
      assert.equal(await joined(page, "#rows .error"), ";");
    }
  }));

test("markup in a name, a string or the input stays text", () => {
  const markup = "</script><img src=x onerror=console.log(1)><!--";
  const program = {
    name: `${markup}.tl`,
    text: `println("${markup}"); println(input());`,
    input: markup,
  };
  return withPage(program, "", async (page) => {
    for (const tab of "1234") await press(page, tab, "End");
    assert.equal(await page.textContent("#name"), program.name);
    assert.equal(await page.textContent("#output"), `${markup}\n${markup}\n`);
    assert.match(await page.textContent("#flow"), /<\/script><img/);
    assert.equal(await page.locator("img").count(), 0);
  });
});

test("the docs list the keys that the page does", () =>
  withPage(factorial, "", async (page) => {
    await press(page, "?");
    assert.ok(await page.isVisible("#help"));
    const docs = readFileSync(
      new URL("../../../docs/students/explorer.md", import.meta.url),
      "utf8",
    );
    const keys = await texts(page, "#key-list kbd");
    assert.ok(keys.length > 20);
    assert.deepEqual(
      keys.filter((key) => !docs.includes(`\`${key}\``)),
      [],
    );
  }));
