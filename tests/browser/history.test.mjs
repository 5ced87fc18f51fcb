// Links, and the ways back from them.

import assert from "node:assert/strict";

import { PHONE, testPage } from "./harness.mjs";

const [ONE_TWO, TWO_ONE] = ["max_elem([(1, 2)…]) -> 2", "max_elem([(2, 1)…]) -> 2"];

const cycleLink = (reader) => reader.page.getByText("↩ cycle");

testPage("maximum.html", "the Back button returns from each link, by touch", async (reader) => {
  assert.ok(await reader.back.isDisabled());
  await cycleLink(reader).tap();
  await reader.details.getByRole("button", { name: ONE_TWO }).tap();
  await reader.isAt(ONE_TWO, 2);
  await reader.back.tap();
  await reader.isAt(ONE_TWO, 1);
  await reader.back.tap();
  await reader.isAt(ONE_TWO, 3);
  assert.ok(await reader.back.isDisabled());
}, PHONE);

testPage("maximum.html", "the browser's Back and Forward take the same steps as Backspace", async (reader) => {
  await cycleLink(reader).click();
  await reader.press("ArrowDown", "Enter");
  await reader.traverse(-1, { from: 2 });
  await reader.isAt(TWO_ONE, 2);
  await reader.traverse(1, { from: 1 });
  await reader.isAt(TWO_ONE, 3);
  await reader.press("Backspace", "Backspace", "Backspace");
  await reader.isAt(ONE_TWO, 3);
  await reader.traverse(1, { from: 0 });
  await reader.isAt(TWO_ONE, 2);
});

testPage("maximum.html", "the way back outlives a reload", async (reader) => {
  await cycleLink(reader).click();
  await reader.page.reload();
  await reader.back.click();
  await reader.isAt(ONE_TWO, 3);
});

testPage("bushy.html", "the way back is longer than the browser's history", async (reader) => {
  await reader.press("*", "End");
  for (let jump = 0; jump < 60; jump++) await reader.press("/", "7", "Escape", "Home");
  for (let jump = 0; jump < 60; jump++) await reader.press("Backspace");
  await reader.isAt("bushy(255, 0)", 8);
  assert.ok(await reader.back.isDisabled());
});

testPage("changes.html", "Back returns from a cause, and from a whole search", async (reader) => {
  await reader.causes.getByRole("button", { name: "entries[5]" }).click();
  await reader.press("/");
  await reader.page.keyboard.type("stopz");
  await reader.press("Backspace", "Enter");
  await reader.isAt("no longer accepts null", 4);
  await reader.traverse(-1, { from: 2 });
  await reader.isAt("is no longer allowed", 3);
  await reader.back.click();
  await reader.isAt("must now be at least 0", 4);
});

testPage("maximum.html", "a double click on a link follows it, and folds nothing", async (reader) => {
  const before = await reader.texts();
  await reader.items.nth(1).getByText("↓ bound").dblclick();
  assert.deepEqual(await reader.texts(), before);
  await reader.isAt(TWO_ONE, 3);
  await reader.back.click();
  await reader.isAt(TWO_ONE, 2);
  assert.ok(await reader.back.isDisabled());
});

testPage("bushy.html", "a double click in the details follows one link", async (reader) => {
  // This line and its parent have the same rule, so the parent's first link comes to lie under the pointer.
  await reader.press("*", "End", "ArrowLeft");
  await reader.details.getByRole("button", { name: "bushy(63, 2)" }).dblclick();
  await reader.isAt("bushy(63, 2)", 6);
  await reader.press("ArrowUp", "Backspace");
  await reader.isAt("bushy(127, 1)", 7);
});
