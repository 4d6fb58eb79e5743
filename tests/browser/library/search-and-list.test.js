import assert from "node:assert/strict";
import { test } from "node:test";
import { articlePage, BREAD, TIDES } from "../support/articles.js";
import { assertAccessible, openPage, PHONE } from "../support/browser.js";
import { startGistmark } from "../support/gistmark.js";
import { button, card, expectTitles, field, link, searchBox, sidebar, titles } from "../support/library.js";
import { startSite } from "../support/servers.js";
import { appears, becomes, disappears } from "../support/wait.js";

test("search runs while typing, highlights matches and keeps its state in the URL", async (t) => {
  const site = await startSite(t, { "/tides": articlePage(TIDES), "/bread": articlePage(BREAD) });
  const api = await startGistmark(t);
  await api.saveAndFetch(`${site.url}/tides`);
  await api.saveAndFetch(`${site.url}/bread`, { archived: true });
  const page = await openPage(t, api.url);
  const box = searchBox(page);
  const marks = async () => [...new Set(await page.locator("#list mark").allTextContents())];

  await box.pressSequentially("lightho");
  await becomes(marks, ["lighthouse"]);
  assert.equal(page.url(), `${api.url}?q=lightho`);
  await assertAccessible(page);

  await box.fill('("loaf');
  await expectTitles(page, [BREAD.title]);
  await appears(card(page, BREAD.title).getByRole("heading").locator("mark", { hasText: "loaf" }));
  await box.fill("zeppelin");
  await appears(page.getByText("No bookmark matches."));

  await page.goBack();
  await expectTitles(page, [TIDES.title]);
  assert.equal(await box.inputValue(), "");
  await page.goto(`${api.url}bookmarks?q=sourdough`);
  await expectTitles(page, [BREAD.title]);
  assert.equal(await box.inputValue(), "sourdough");
});

test("the sort order can be changed", async (t) => {
  const api = await startGistmark(t);
  for (const title of ["Birch", "Cedar", "Alder"]) await api.add(title);
  const page = await openPage(t, api.url);
  await field(page, "Sort").selectOption("Oldest");
  await expectTitles(page, ["Birch", "Cedar", "Alder"]);
  await field(page, "Sort").selectOption("By title");
  await page.reload();
  await expectTitles(page, ["Alder", "Birch", "Cedar"]);
});

test("a saved search stores the current query and tag filter", async (t) => {
  const api = await startGistmark(t);
  await api.add("Leek soup", { tags: ["slow food"] });
  await api.add("Instant soup");
  await api.add("Stew", { tags: ["slow food"] });
  const page = await openPage(t, `${api.url}?q=soup&tag=slow+food`);

  await button(page, "Keep this search").click();
  await field(page.getByRole("dialog"), "Name").fill("Slow soups");
  await button(page, "Keep").click();
  await appears(link(sidebar(page), "Slow soups"));
  await page.goto(api.url);
  await link(sidebar(page), "Slow soups").click();
  await expectTitles(page, ["Leek soup"]);

  await button(page, "Remove the search Slow soups").click();
  await disappears(link(sidebar(page), "Slow soups"));
});

test("a long list scrolls to its end and back with a bounded number of rows", async (t) => {
  const count = 1200;
  const api = await startGistmark(t);
  await api.addMany(count);
  const page = await openPage(t, api.url);
  await appears(card(page, `Link ${count - 1}`));

  const seen = new Set();
  for (;;) {
    const shown = await titles(page);
    assert.ok(shown.length <= 120, `${shown.length} rows`);
    shown.forEach((title) => seen.add(title));
    if (seen.has("Link 0")) break;
    await page.getByText(shown.at(-1), { exact: true }).evaluate((title) => title.scrollIntoView());
    await becomes(async () => (await titles(page)).at(-1) === shown.at(-1), false);
  }
  assert.equal(seen.size, count);

  const topTitle = () =>
    page.evaluate(() => document.elementFromPoint(700, 300).closest(".card")?.querySelector("h2").textContent);
  await page.evaluate(() => scrollTo(0, document.documentElement.scrollHeight / 2));
  await becomes(async () => Math.abs((await topTitle())?.slice("Link ".length) - count / 2) < 20, true);
  const before = await topTitle();
  await api.add("Newest");
  await appears(link(sidebar(page), "Bookmarks 1,201"));
  assert.equal(await topTitle(), before);

  await page.evaluate(() => scrollTo(0, 0));
  await becomes(async () => (await titles(page)).slice(0, 2), ["Newest", `Link ${count - 1}`]);
});

test("a list that fails to load shows the error and can be retried", async (t) => {
  const api = await startGistmark(t);
  await api.add("Soup");
  const outage = (route) => route.fulfill({ status: 503, json: { detail: "the database does not answer" } });
  const page = await openPage(t, api.url, {
    statuses: [503],
    prepare: (blank) => blank.route(/\/bookmarks\?/, outage),
  });
  await appears(page.getByText("the database does not answer"));
  await page.unrouteAll();
  await button(page, "Try again").click();
  await expectTitles(page, ["Soup"]);
});

test("on a phone nothing overflows, and the Menu button opens the sidebar", async (t) => {
  const api = await startGistmark(t);
  const long = "W".repeat(200);
  await api.add(long, { note: long, tags: [long] });
  await api.add("Soup", { tags: ["food"] });
  const page = await openPage(t, api.url, PHONE);
  await field(card(page, "Soup"), "Select").tap();
  await assertAccessible(page);

  await button(page, "Menu").tap();
  await appears(link(sidebar(page), "food 1"));
  await assertAccessible(page);
  await link(sidebar(page), "food 1").tap();
  await expectTitles(page, ["Soup"]);
  await disappears(sidebar(page));
});
