// Makes pages with the passlab in $PASSLAB, and opens them in the Chromium in $CHROMIUM.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const folder = mkdtempSync(join(tmpdir(), "passlab-explorer-"));
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM,
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking"],
});

export async function finish() {
  await browser.close();
  rmSync(folder, { recursive: true });
}

/** A program of docs/examples, with its input. */
export function example(path, input = "") {
  const text = readFileSync(new URL(`../../../docs/examples/${path}`, import.meta.url), "utf8");
  return { name: path.split("/").at(-1), text, input };
}

/** Runs passlab on a program. Its two streams come `merged`, in the order that it wrote them. */
export function passlab({ name, text, input = "" }, ...flags) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), text);
  const options = { cwd: folder, input, encoding: "utf8" };
  const command = ["-c", '"$PASSLAB" "$@" 2>&1', "sh", ...flags, name];
  const { status, stdout } = spawnSync("sh", command, options);
  return { status, merged: stdout };
}

/** Does some work on a program's page, which must log nothing and ask for nothing meanwhile. */
export async function withPage(program, fragment, work) {
  const made = passlab(program, "explore", "--input", "-", "--out", "page.html");
  assert.equal(made.status, 0, made.merged);
  const url = pathToFileURL(join(folder, "page.html")).href;
  const page = await browser.newPage({
    viewport: { width: 1366, height: 768 },
    reducedMotion: "reduce",
  });
  const trouble = [];
  page.on("console", (message) => trouble.push(message.text()));
  page.on("pageerror", (error) => trouble.push(error.stack));
  page.on(
    "request",
    (request) => request.url().split("#")[0] === url || trouble.push(request.url()),
  );
  try {
    await page.goto(url + fragment);
    await work(page);
  } finally {
    await page.close();
    assert.deepEqual(trouble, []);
  }
}

export async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

export function texts(page, selector) {
  return page.locator(selector).allTextContents();
}
