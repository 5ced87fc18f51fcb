// Opens the pages that tests/pictures/browser.rs has written.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
after(() => browser.close());

export const read = (file) => readFileSync(join(process.env.PAGES, file), "utf8");

/** Writes a page with the scripts of any other, and these lines as its data. */
export function writePage(file, lines) {
  const data = JSON.stringify({ title: "Lines", lines, rules: [] });
  const page = read("maximum.html").replace(/(?<=type="application\/json">)[^<]*/, () => data);
  writeFileSync(join(process.env.PAGES, file), page);
}

export const DESKTOP = { viewport: { width: 1100, height: 700 } };
export const PHONE = { viewport: { width: 360, height: 700 }, isMobile: true, hasTouch: true };

/** A test of one page, which must also log nothing, and ask for no other file. */
export function testPage(file, claim, body, device = DESKTOP) {
  test(`${file}: ${claim}`, async () => {
    const page = await browser.newPage(device);
    const url = pathToFileURL(join(process.env.PAGES, file)).href;
    const surprises = [];
    page.on("pageerror", (error) => surprises.push(error.stack));
    page.on("console", (message) => surprises.push(message.text()));
    page.on("request", (request) => request.url() === url || surprises.push(request.url()));
    try {
      await page.goto(url);
      await body(new Reader(page));
    } finally {
      await page.close();
      assert.deepEqual(surprises, []);
    }
  });
}

/** What a reader sees and does. */
class Reader {
  constructor(page) {
    this.page = page;
    this.items = page.getByRole("treeitem");
    this.selected = page.getByRole("treeitem", { selected: true });
    this.details = page.getByRole("complementary");
    this.causes = page.getByRole("region");
    this.back = page.getByRole("button", { name: "Back" });
  }

  texts() {
    return this.items.locator(".text").allTextContents();
  }

  /** The rows of the list of causes. */
  listed() {
    return this.causes.locator("li code").allTextContents();
  }

  focused() {
    return this.page.locator(":focus").textContent();
  }

  async clipboard() {
    await this.page.context().grantPermissions(["clipboard-read"]);
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  /** Does what the browser's Back or Forward does, once the page's own changes to the history have been made. */
  async traverse(steps, { from }) {
    await this.page.waitForFunction((jumps) => history.state.origins.length === jumps, from);
    const traverse = (steps) => new Promise((resolve) => {
      addEventListener("popstate", () => resolve(), { once: true });
      history.go(steps);
    });
    await this.page.evaluate(traverse, steps);
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Gives what the page says about the matches. */
  async search(text) {
    await this.page.getByRole("searchbox").fill(text);
    return this.page.getByRole("status").textContent();
  }

  /** Checks the selected line: its text and level, that it is in view, and that a screen reader is told of it. */
  async isAt(text, level) {
    const tree = this.page.getByRole("tree");
    assert.equal(await this.selected.locator(".text").textContent(), text);
    assert.equal(await this.selected.getAttribute("aria-level"), String(level));
    assert.equal(await tree.getAttribute("aria-activedescendant"), await this.selected.getAttribute("id"));
    // In one call, since the event that follows a scroll replaces the lines.
    const boxes = (tree) =>
      [tree.querySelector('[aria-selected="true"] .text'), tree].map((box) => box.getBoundingClientRect().toJSON());
    const [line, view] = await tree.evaluate(boxes);
    assert.ok(view.y <= line.y && line.y + line.height <= view.y + view.height, `${text} is out of view`);
    assert.ok(line.x < view.width * 0.6, `${text} is too far to the right`);
  }
}
