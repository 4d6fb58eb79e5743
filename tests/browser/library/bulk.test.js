import assert from "node:assert/strict";
import { test } from "node:test";
import { openPage } from "../support/browser.js";
import { startGistmark } from "../support/gistmark.js";
import { bulkBar, button, card, expectTitles, field } from "../support/library.js";
import { appears, disappears } from "../support/wait.js";

test("bulk actions apply only to the selected bookmarks", async (t) => {
  const api = await startGistmark(t);
  await api.addMany(5, () => "old");
  const page = await openPage(t, api.url);
  const found = async (query) => (await api.list(query)).map(({ title }) => title);
  async function act(label, tags) {
    await field(card(page, "Link 3"), "Select").click();
    await field(card(page, "Link 1"), "Select").click({ modifiers: ["Shift"] });
    await appears(bulkBar(page).getByText("3 selected"));
    await button(bulkBar(page), label).click();
    if (tags) await field(page.getByRole("dialog"), "Tags").fill(tags);
    if (tags) await button(page, "Apply").click();
    await disappears(bulkBar(page));
  }

  const picked = ["Link 3", "Link 2", "Link 1"];
  await act("Add tags", "slow food");
  assert.deepEqual(await found("tag=slow+food"), picked);
  await act("Remove tags", "old");
  assert.deepEqual(await found("tag=old"), ["Link 4", "Link 0"]);
  await act("Mark unread");
  assert.deepEqual(await found("unread=true"), picked);
  await act("Archive");
  await expectTitles(page, ["Link 4", "Link 0"]);
});

test("Select all includes results that are not loaded, and deleting them can be undone", async (t) => {
  const api = await startGistmark(t);
  await api.addMany(400, (n) => (n % 4 === 0 ? "keep" : "drop"));
  const page = await openPage(t, `${api.url}?q=%23drop`);
  await appears(card(page, "Link 399"));

  await field(page, "Select all").check();
  await button(bulkBar(page), "Delete").click();
  await button(page, "Delete all").click();
  await appears(page.getByText("300 bookmarks deleted."));
  await appears(page.getByText("No bookmark matches."));
  assert.equal((await api.list()).length, 100);

  await button(page, "Undo").click();
  await appears(card(page, "Link 399"));
  assert.equal((await api.list()).length, 400);
});
