import assert from "node:assert/strict";
import { test } from "node:test";
import { articlePage, BREAD } from "../support/articles.js";
import { assertAccessible, openPage } from "../support/browser.js";
import { startGistmark } from "../support/gistmark.js";
import { button, card, expectTitles, field, link, saveLink, sidebar } from "../support/library.js";
import { startSite } from "../support/servers.js";
import { appears, becomes } from "../support/wait.js";

async function rename(page, from, to) {
  await button(sidebar(page), `Rename or merge ${from}`).click();
  await field(page, "New name").fill(to);
}

test("tags nest with their counts, filter the list, and can be renamed and merged", async (t) => {
  const api = await startGistmark(t);
  await api.add("Bread", { tags: ["food/baking"] });
  await api.add("Soup", { tags: ["food/salt, pepper"] });
  await api.add("Jam", { tags: ["recipes"] });
  const page = await openPage(t, api.url);

  await link(sidebar(page), "food 2").click();
  await expectTitles(page, ["Soup", "Bread"]);
  await button(sidebar(page), "Nested under food").click();
  await link(sidebar(page), "salt, pepper 1").click();
  await expectTitles(page, ["Soup"]);

  await rename(page, "food", "cooking");
  await button(page, "Rename").click();
  await appears(link(card(page, "Soup"), "cooking/salt, pepper"));
  assert.equal(new URL(page.url()).searchParams.get("tag"), "cooking/salt, pepper");

  await appears(link(sidebar(page), "cooking 2"));
  await rename(page, "recipes", "cooking");
  await appears(page.getByText("the two will be merged"));
  await assertAccessible(page);
  await field(page, "New name").press("Enter");
  await appears(link(sidebar(page), "cooking 3"));
  await button(page, "Stop filtering by cooking/salt, pepper").click();
  await expectTitles(page, ["Jam", "Soup", "Bread"]);
});

test("tags are completed while saving", async (t) => {
  const [api, site] = await Promise.all([startGistmark(t), startSite(t, { "/bread": articlePage(BREAD) })]);
  await api.add("Old", { tags: ["salt, pepper", "Crème brûlée"] });
  const page = await openPage(t, api.url);
  await appears(link(sidebar(page), "salt, pepper 1"));
  const tags = page.getByRole("combobox", { name: "Tags" });

  await tags.pressSequentially("pep");
  await page.getByRole("option", { name: "salt, pepper" }).click();
  await tags.pressSequentially("creme");
  await assertAccessible(page);
  await tags.press("ArrowDown");
  await tags.press("Enter");
  await field(page, "Read later").check();
  await saveLink(page, `${site.url}/bread`);

  await appears(card(page, BREAD.title));
  const [saved] = await api.list("unread=true");
  assert.deepEqual(saved.tags.sort(), ["Crème brûlée", "salt, pepper"]);
});

test("with thousands of tags, the sidebar shows the most used and can find the rest", async (t) => {
  const api = await startGistmark(t);
  await api.addMany(1000, (n) => `a${n},b${n},c${n},zebra`);
  const page = await openPage(t, api.url);
  await appears(link(sidebar(page), "zebra 1,000"));
  const shown = () => page.locator("#tags a").count();
  assert.equal(await shown(), 30);

  await button(sidebar(page), "2,971 more").click();
  await becomes(shown, 120);
  await field(page, "Find a tag").fill("c987");
  await link(sidebar(page), "c987 1").click();
  await expectTitles(page, ["Link 987"]);
});
