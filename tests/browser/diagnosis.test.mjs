// The list of a diagnosis's faults and warnings, and their trails.

import assert from "node:assert/strict";

import { DESKTOP, PHONE, read, testPage, writePage } from "./harness.mjs";

const [NEGATIVE, NULL, GONE] = ["must now be at least 0", "no longer accepts null", "is no longer allowed"];
const under = (mark) => [`.angle: ${NEGATIVE}`, `.radius: ${NEGATIVE}`, `.stops[*]: ${NULL}`].map((end) => mark + end);
const [ARC, AXIS] = [under(".config.arc"), under(".config.axis")];
const LONG_STEP = ".arcLabelsBaselineOffset";
const LONG = `.config${LONG_STEP}: is now <b>required</b>, and was optional in each earlier version`;
const ENTRIES = Array.from({ length: 120 }, (_, index) => `.config.entries[${index}]: ${GONE}`);
const ALL = [...ARC, LONG, ...AXIS, ...ENTRIES];

const heading = (reader) => reader.causes.getByRole("heading").textContent();
const detailed = (reader) => reader.details.locator("code").first().textContent();
const row = (reader, text) => reader.causes.getByRole("button", { name: text });

testPage("changes.html", "search covers trails and messages, and filters the list", async (reader) => {
  assert.equal(await reader.search(".CONFIG.axis"), "1 of 4");
  assert.equal(await reader.selected.locator(".step").textContent(), ".axis");
  assert.deepEqual(await reader.listed(), AXIS);
  assert.equal(await heading(reader), "3 of 127 root causes");
  assert.deepEqual(await reader.causes.locator("mark").allTextContents(), Array(3).fill(".config.axis"));
  for (const text of ["stops[*]", "accepts null", "]: no", "*"]) {
    await reader.search(text);
    assert.deepEqual(await reader.listed(), [ARC[2], AXIS[2]], text);
  }
  assert.equal(await reader.search(AXIS[1]), "1 of 1");
  assert.equal(await detailed(reader), AXIS[1]);
  assert.equal(await reader.search(".axis.arc"), "no match");
  assert.equal(await heading(reader), "0 of 127 root causes");
  await reader.search("");
  assert.deepEqual(await reader.listed(), ALL);
});

testPage("changes.html", "the list has each printed line once, and leads to all its places", async (reader) => {
  const printed = read("changes.txt").split("\n");
  assert.deepEqual((await reader.listed()).sort(), [...new Set(printed)].sort());
  assert.equal(await heading(reader), `127 root causes, in ${printed.length} places`);
  assert.equal(await row(reader, ARC[0]).textContent(), `${ARC[0]} ×2`);
  const other = reader.details.locator("section", { hasText: "Also under" }).getByRole("button");
  assert.match(await other.textContent(), /anyOf\/2/);
  await other.click();
  assert.equal(await detailed(reader), ARC[0]);
  assert.match(await other.textContent(), /anyOf\/1/);
});

testPage("changes.html", "the list is whole, and grouped by trail", async (reader) => {
  assert.deepEqual(await reader.listed(), ALL);
  assert.deepEqual(await reader.causes.locator(".group code").allTextContents(), [LONG, AXIS[0], ENTRIES[0]]);
  assert.equal(await row(reader, "Show more").count(), 0);
});

writePage("spelled.html", [
  { role: "fails", text: "query" },
  { role: "fails", text: "inner", parent: 0, step: ".a" },
  { role: "cause", text: "wrong", parent: 1, step: ".b" },
  { role: "cause", text: "wrong", parent: 0, step: ".a.b" },
  { role: "cause", text: "wrong", parent: 0 },
]);

testPage("spelled.html", "different steps that spell the same trail make one row", async (reader) => {
  assert.deepEqual(await reader.listed(), ["wrong", ".a.b: wrong"]);
  assert.equal(await reader.search(": wrong"), "1 of 2");
});

const isCut = (locator) =>
  locator.evaluate((box) => box.scrollWidth > box.clientWidth || box.scrollHeight > box.clientHeight);

/** The same for each such part of the lines. It takes one call, since the event that follows a scroll replaces them. */
const areCut = (reader, selector) =>
  reader.page.getByRole("tree").evaluate((tree, selector) => {
    const isCut = (box) => box.scrollWidth > box.clientWidth || box.scrollHeight > box.clientHeight;
    return [...tree.querySelectorAll(selector)].map(isCut);
  }, selector);

for (const [name, device] of Object.entries({ desktop: DESKTOP, phone: PHONE })) {
  testPage("changes.html", `steps are whole on a ${name}`, async (reader) => {
    await row(reader, LONG).click();
    assert.equal(await reader.selected.locator(".step").textContent(), LONG_STEP);
    assert.deepEqual(await areCut(reader, '[aria-selected="true"] .text'), [true]);
    assert.deepEqual(new Set(await areCut(reader, ".step")), new Set([false]));
    assert.ok(!(await isCut(reader.page.locator("html"))));
  }, device);

  testPage("changes.html", `the heading says what was compared on a ${name}`, async (reader) => {
    const title = reader.page.getByRole("heading", { level: 1 });
    assert.equal(await title.textContent(), "Diagnosis schemas/v5.23.0.json against schemas/v4.17.0.json");
    assert.ok(!(await isCut(title)));
  }, device);
}

testPage("changes.html", "a fault is shown and copied with its trail", async (reader) => {
  await row(reader, LONG).click();
  assert.equal(await detailed(reader), LONG);
  await reader.details.getByRole("button", { name: "Copy" }).click();
  await reader.details.getByRole("button", { name: "Copied" }).waitFor();
  assert.equal(await reader.clipboard(), LONG);
  await row(reader, AXIS[0]).click();
  await reader.press("ControlOrMeta+c");
  assert.equal(await reader.clipboard(), AXIS[0]);
  await reader.press("Shift+Tab", "ArrowDown", "ControlOrMeta+c");
  assert.equal(await reader.clipboard(), AXIS[1]);
  await reader.details.getByRole("heading").first().selectText();
  await reader.press("ControlOrMeta+c");
  assert.match(await reader.clipboard(), /^root cause$/i);
});

testPage("changes.html", "Copy works where the browser denies the Clipboard API", async (reader) => {
  await reader.page.evaluate(() => (navigator.clipboard.writeText = () => Promise.reject(new Error("denied"))));
  await reader.details.getByRole("button", { name: "Copy" }).click();
  await reader.details.getByRole("button", { name: "Copied" }).waitFor();
  assert.equal(await reader.clipboard(), ARC[0]);
  assert.equal(await reader.focused(), "Copied");
});

testPage("changes.html", "the list is one stop for Tab, and keeps its place", async (reader) => {
  await reader.press("/", "Tab", "End", "ArrowDown", "ArrowUp");
  assert.equal(await reader.focused(), ENTRIES[118]);
  await reader.press("PageUp");
  assert.ok(ENTRIES.slice(100, 117).includes(await reader.focused()));
  await reader.press("PageDown", "Tab");
  assert.equal(await reader.page.locator(":focus").getAttribute("role"), "tree");
  await reader.press("Shift+Tab", "Enter");
  assert.equal(await detailed(reader), ENTRIES[118]);
  await reader.press("Shift+Tab");
  assert.equal(await reader.focused(), ENTRIES[118]);
  await reader.press("Tab", "ArrowDown", "Shift+Tab");
  assert.equal(await reader.focused(), ENTRIES[117]);
  await reader.press("Home", "ArrowUp");
  assert.equal(await reader.focused(), `${ARC[0]} ×2`);
});

testPage("changes.html", "Esc ends the search from anywhere, and keeps the place", async (reader) => {
  for (const keys of [[], ["Tab", "Tab"], ["ArrowDown"]]) {
    await reader.search("entries[77]");
    await reader.press(...keys, "Escape");
    assert.equal(await reader.page.getByRole("searchbox").inputValue(), "");
    assert.equal(await reader.page.getByRole("status").textContent(), "");
    assert.equal(await reader.page.locator("#causes mark, #tree mark").count(), 0);
    assert.deepEqual(await reader.listed(), ALL);
    await reader.isAt(GONE, 3);
  }
  assert.equal(await reader.focused(), ENTRIES[77]);
  await reader.press("/", "Enter");
  assert.equal(await reader.page.getByRole("status").textContent(), "");
});

testPage("changes.html", "the details of another line start at their top", async (reader) => {
  const scrolled = () => reader.details.evaluate((pane) => pane.scrollTop);
  await reader.details.evaluate((pane) => pane.scrollTo(0, 60));
  await reader.selected.click();
  assert.equal(await scrolled(), 60);
  await reader.press("ArrowUp");
  assert.equal(await scrolled(), 0);
}, PHONE);

const METHODS = [".get()", ".list()", ".put()"];
const BALANCES = METHODS.map((method) => `${method}.balance: is now a text`);
const NOTES = METHODS.map((method) => `${method}.note: is <i>dropped</i>`);

testPage("broken.html", "the list has each printed place, and then each warning", async (reader) => {
  assert.deepEqual(await reader.listed(), [...BALANCES, ...NOTES]);
  assert.deepEqual((await reader.listed()).sort(), read("broken.txt").split("\n").sort());
  assert.equal(await heading(reader), "Root cause, in 3 places; 3 warnings");
  assert.equal(await row(reader, BALANCES[0]).textContent(), BALANCES[0]);
  assert.equal(await row(reader, BALANCES[2]).textContent(), `${BALANCES[2]} (repeat)`);
  assert.equal(await row(reader, NOTES[1]).textContent(), `warning: ${NOTES[1]} (repeat)`);
});

testPage("broken.html", "a repeat is found and copied by its own trail, and leads to what it repeats", async (reader) => {
  assert.equal(await reader.search("put().bal"), "1 of 1");
  assert.equal(await heading(reader), "1 of 1 root cause; 0 of 3 warnings");
  await reader.press("Escape", "ControlOrMeta+c");
  assert.equal(await reader.clipboard(), BALANCES[2]);
  await reader.isAt("is now a text", 2);
  assert.equal(await reader.details.locator("section", { hasText: "A repeat of" }).locator("code").textContent(), BALANCES[0]);
  await reader.press("Enter");
  await reader.isAt("is now a text", 4);
  assert.equal(await detailed(reader), BALANCES[0]);
});

testPage("broken.html", "a warning is below the judgments that fail and then those that hold", async (reader) => {
  await row(reader, NOTES[0]).click();
  await reader.isAt("is <i>dropped</i>", 5);
  assert.equal(await reader.details.getByRole("heading").first().textContent(), "Warning");
  for (const role of ["holds", "fails", "aside"]) {
    await reader.press("ArrowUp");
    assert.equal(await reader.selected.getByRole("img").getAttribute("aria-label"), role);
  }
});

testPage("lossy.html", "a query that holds lists its warnings", async (reader) => {
  assert.equal(await reader.page.locator("#remark").textContent(), "no faults: the query holds");
  assert.equal(await heading(reader), "3 warnings");
  assert.deepEqual(await reader.listed(), NOTES);
  await reader.isAt("is <i>dropped</i>", 4);
});

testPage("doubles.html", "repeats of long trails are cut, so that the page stays linear", async (reader) => {
  assert.equal(await heading(reader), "Root cause, in 10,001 places");
  assert.ok(read("doubles.html").length < 10_000 * 400);
  await reader.search("r");
  await reader.press("Shift+Enter");
  assert.equal(await detailed(reader), `r${"l".repeat(99)}…: the end`);
});

const levels = Array.from({ length: 100_000 }, (_, level) => level);
writePage("trails.html", [
  ...levels.map((n) => ({ role: "fails", text: `level ${n}`, step: `.s${n}`, ...(n > 0 && { parent: n - 1 }) })),
  ...levels.map((n) => ({ role: "cause", text: `fault ${n}`, parent: n })),
]);

testPage("trails.html", "trails of up to 100,000 steps are searched and copied whole", async (reader) => {
  await reader.press("Shift+Tab", "End", "ArrowDown");
  assert.match(await reader.focused(), /\.s100: fault 100$/);
  assert.equal(await reader.search(".s49999.s50000."), "1 of 50,000");
  assert.equal(await heading(reader), "49,999 of 100,000 root causes");
  assert.equal((await reader.listed()).length, 100);
  assert.equal(await reader.search(".s99998.s99999: fault"), "1 of 1");
  assert.equal((await detailed(reader)).length, 2000 + ": fault 99999".length);
  await reader.press("Escape", "ControlOrMeta+c");
  assert.ok((await reader.clipboard()) === `${levels.map((n) => `.s${n}`).join("")}: fault 99999`);
});
