import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, openPage, PHONE } from "../support/browser.js";
import { startGistmark } from "../support/gistmark.js";
import { bulkBar, button, card, expectTitles, field, indexed } from "../support/library.js";
import { appears, disappears } from "../support/wait.js";

const CLOSE = "Drop scones";
const found = async (api, query) => (await api.list(query)).map(({ title }) => title);

/** Opens a search that has `count` exact matches, and a close match that is strong enough for the first page. */
async function openSearch(t, count, options) {
  const api = await startGistmark(t);
  await api.addMany(count, () => "drops");
  await api.add(CLOSE, { note: "Drop them in the pan, drop by drop." });
  await indexed(api);
  const page = await openPage(t, `${api.url}?q=drops`, options);
  await appears(page.getByText(`${count} exact matches`));
  return { api, page };
}

for (const count of [3, 120]) {
  test(`Select all takes the ${count} exact matches and leaves the close one`, async (t) => {
    const { api, page } = await openSearch(t, count, PHONE);
    await field(page, "Select all").check();
    await appears(bulkBar(page).getByText(`${count} exact matches selected`));
    await appears(bulkBar(page).getByText("without the close matches"));
    assert.equal(await field(card(page, CLOSE), "Select").isChecked(), false);
    assert.equal(await field(card(page, `Link ${count - 1}`), "Select").isChecked(), true);
    if (count < 50) await assertAccessible(page);

    await button(bulkBar(page), "Delete").click();
    await appears(page.getByRole("dialog", { name: `Delete ${count} bookmarks?` }).getByText("close matches stay"));
    await button(page, "Delete all").click();
    await appears(page.getByText(`${count} bookmarks deleted.`));
    await appears(page.getByText("Nothing matches exactly."));
    await expectTitles(page, [CLOSE]);
    assert.deepEqual(await found(api), [CLOSE]);
  });
}

test("a close match that is ticked by hand is acted on", async (t) => {
  const { api, page } = await openSearch(t, 3);
  await field(page, "Select all").check();
  await field(card(page, CLOSE), "Select").check();
  await field(card(page, "Link 0"), "Select").uncheck();
  await appears(bulkBar(page).getByText("3 selected"));
  await button(bulkBar(page), "Add tags").click();
  await appears(page.getByText("This applies to 3 selected bookmarks."));
  await field(page.getByRole("dialog"), "Tags").fill("picked");
  await button(page, "Apply").click();
  await disappears(bulkBar(page));
  assert.deepEqual(await found(api, "tag=picked"), [CLOSE, "Link 2", "Link 1"]);
});

test("an action on a whole search asks again if the number that it named has changed", async (t) => {
  const { api, page } = await openSearch(t, 120);
  await field(page, "Select all").check();
  await button(bulkBar(page), "Delete").click();
  await appears(page.getByRole("dialog", { name: "Delete 120 bookmarks?" }));
  await api.add("Eye drops");
  await button(page, "Delete all").click();

  const question = page.getByRole("dialog", { name: "The list now has 121 exact matches, not 120" });
  await button(question, "Cancel").click();
  assert.equal((await api.list()).length, 122);

  await appears(bulkBar(page).getByText("121 exact matches selected"));
  await button(bulkBar(page), "Archive").click();
  await appears(page.getByText("121 bookmarks changed."));
  assert.deepEqual(await found(api, "archived=false"), [CLOSE]);
});
