import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, openPage, PHONE } from "../support/browser.js";
import { startGistmark } from "../support/gistmark.js";
import { button, card, expectTitles, field, indexed, link, searchBox, sidebar, titles } from "../support/library.js";
import { appears, becomes, disappears } from "../support/wait.js";

const countLine = (page) => page.locator("#count-line").textContent();
const marksOn = (page, title) => card(page, title).locator("mark").allTextContents();

async function startWithHerons(t) {
  const api = await startGistmark(t);
  await api.add("Grey heron at dusk", { tags: ["birds"] });
  await api.add("A heron in the reeds", { unread: true });
  await api.add("Salary negotiation");
  await indexed(api);
  return api;
}

test("close matches are set apart from exact ones and from their count, also after live changes", async (t) => {
  const api = await startWithHerons(t);
  const page = await openPage(t, `${api.url}?q=grey+heron`);
  await expectTitles(page, ["Grey heron at dusk", "A heron in the reeds"]);
  await becomes(() => countLine(page), "1 exact match, shown with close matches");
  await appears(page.getByRole("article", { name: "A heron in the reeds", description: "Close match" }));
  assert.equal(await page.getByText("Close match", { exact: true }).count(), 1);
  assert.deepEqual(await marksOn(page, "Grey heron at dusk"), ["Grey", "heron"]);
  await assertAccessible(page);

  await button(card(page, "A heron in the reeds"), "Mark read").click();
  await disappears(card(page, "A heron in the reeds").getByText("Unread"));
  await appears(card(page, "A heron in the reeds").getByText("Close match"));
  assert.deepEqual(await marksOn(page, "A heron in the reeds"), ["heron"]);

  await api.add("Grey heron chicks");
  await appears(card(page, "Grey heron chicks"));
  await becomes(() => countLine(page), "2 exact matches, shown with close matches");
  await link(sidebar(page), "Bookmarks 4").click();
  await becomes(() => countLine(page), "");
  await becomes(() => page.locator("#list :is(mark, .inexact)").count(), 0);
});

test("a typo finds its bookmark, marks the right word, and says that nothing matches exactly", async (t) => {
  const api = await startWithHerons(t);
  const page = await openPage(t, `${api.url}?q=salary+negotation`, PHONE);
  await becomes(() => countLine(page), "Nothing matches exactly. These are close matches.");
  assert.deepEqual(await marksOn(page, "Salary negotiation"), ["Salary", "negotiation"]);
  assert.ok(await field(page, "Select all").isDisabled());
  await assertAccessible(page);

  await field(page, "Sort").selectOption("Newest");
  await appears(page.getByText("No bookmark matches."));
  await link(page, "Look for close matches").click();
  await expectTitles(page, ["Salary negotiation"]);
});

test("the filters that the help names work, and mark nothing", async (t) => {
  const api = await startWithHerons(t);
  const page = await openPage(t, api.url);
  await appears(card(page, "Salary negotiation"));
  await page.keyboard.press("?");
  for (const example of ["-moon", "tag:sea", "is:unread"]) await appears(page.getByRole("dialog").getByText(example));
  await page.keyboard.press("Escape");

  for (const [query, title] of [
    ["heron -dusk", "A heron in the reeds"],
    ["heron tag:birds", "Grey heron at dusk"],
    ["heron is:unread", "A heron in the reeds"],
    ['heron -"in the reeds"', "Grey heron at dusk"],
  ]) {
    await searchBox(page).fill(query);
    await expectTitles(page, [title]);
    await becomes(() => countLine(page), "1 exact match");
    assert.deepEqual(await marksOn(page, title), ["heron"]);
  }
});

test("later pages of a search follow the server's order, and repeat no bookmark after a change", async (t) => {
  const api = await startGistmark(t);
  await api.addMany(110);
  await indexed(api);
  const expected = (await api.list("q=link&match=best")).map(({ title }) => title);
  const page = await openPage(t, `${api.url}?q=link`, {
    prepare: (blank) => blank.route("**/bookmarks/events", () => {}),
  });
  await expectTitles(page, expected.slice(0, 50));
  // With no event stream, and hidden so that it does not poll, the list misses a save that moves every result down.
  await page.evaluate(() => Object.defineProperty(document, "hidden", { value: true }));
  await api.add("Link, link, link");
  await indexed(api);

  await page.getByText(expected[49], { exact: true }).scrollIntoViewIfNeeded();
  await becomes(async () => (await titles(page)).length > 50, true);
  await becomes(() => page.locator("#list > li").count(), 99);
  assert.deepEqual(await titles(page), expected.slice(0, 99));
});

test("progress is shown while the index is built, but not for a single save", async (t) => {
  const api = await startWithHerons(t);
  // The real backlog is gone too soon to be seen reliably, so the test sets its size.
  let indexing = 1;
  async function withBacklog(route) {
    const stats = await api.call("GET", "bookmarks/stats");
    await route.fulfill({ json: { ...stats, total: 2000, indexing } });
  }
  const page = await openPage(t, api.url, { prepare: (blank) => blank.route("**/bookmarks/stats", withBacklog) });
  const progress = page.getByRole("progressbar", { name: "Building the search index" });
  await appears(link(sidebar(page), "Bookmarks 2,000"));
  assert.equal(await progress.count(), 0);

  indexing = 1500;
  await appears(page.getByText("1,500 bookmarks left"));
  assert.equal(await progress.evaluate((bar) => bar.position), 0.25);
  await assertAccessible(page);

  await searchBox(page).fill("salary");
  await expectTitles(page, ["Salary negotiation"]);
  const searchedAgain = page.waitForRequest(/q=salary.*match=best/);
  indexing = 0;
  await disappears(progress);
  await searchedAgain;
});
