import assert from "node:assert/strict";
import { test } from "node:test";
import { TIDES } from "../support/articles.js";
import { assertAccessible, openPage, PHONE } from "../support/browser.js";
import { startGistmark } from "../support/gistmark.js";
import { bulkBar, button, card, expectTitles, field, link, reader, sidebar } from "../support/library.js";
import { appears, becomes, disappears } from "../support/wait.js";

const trash = (page) => page.getByRole("region", { name: "Trash" });
const entry = (page, title) => trash(page).getByRole("listitem").filter({ hasText: title });
const titlesOf = async (api) => (await api.list()).map(({ title }) => title);
const stats = (api) => api.call("GET", "bookmarks/stats");

test("a deleted bookmark waits in the trash, which says when it expires and restores it whole", async (t) => {
  const api = await startGistmark(t);
  await api.add("Soup", { note: "with leeks" });
  const page = await openPage(t, api.url);
  await button(card(page, "Soup"), "Delete").click();
  await link(sidebar(page), "Trash 1").click();
  await appears(entry(page, "Soup").getByText("Expires in 30 days"));
  await assertAccessible(page);

  await button(entry(page, "Soup"), "Restore").click();
  await appears(trash(page).getByText("The trash is empty."));
  await link(sidebar(page), "Bookmarks 1").click();
  await appears(card(page, "Soup").getByText("with leeks"));
});

test("deleting for good and emptying the trash both ask first", async (t) => {
  const api = await startGistmark(t);
  for (const title of ["Soup", "Kites", "Jam"]) await api.call("DELETE", `bookmarks/${(await api.add(title)).id}`);
  const page = await openPage(t, `${api.url}?trash=true`, PHONE);
  const dialog = page.getByRole("dialog");
  await appears(entry(page, "Soup"));
  await assertAccessible(page);

  await button(entry(page, "Soup"), "Delete for good").click();
  await button(dialog, "Cancel").click();
  assert.equal((await stats(api)).trash, 3);
  await button(entry(page, "Soup"), "Delete for good").click();
  await button(dialog, "Delete for good").click();
  await disappears(entry(page, "Soup"));

  await button(trash(page), "Empty trash").click();
  await appears(dialog.getByText("2 bookmarks will be deleted for good."));
  assert.equal((await stats(api)).trash, 2);
  await button(dialog, "Empty trash").click();
  await appears(trash(page).getByText("The trash is empty."));
  assert.equal((await stats(api)).trash, 0);
});

for (const count of [3, 1100]) {
  test(`deleting a whole search of ${count} asks with that number, and the trash restores them together`, async (t) => {
    const api = await startGistmark(t);
    const shown = count.toLocaleString("en");
    await api.addMany(count + 1, (n) => (n === 0 ? "keep" : "drop"));
    const page = await openPage(t, `${api.url}?q=%23drop`);
    await appears(card(page, `Link ${count}`));
    await field(page, "Select all").check();
    await button(bulkBar(page), "Delete").click();
    await appears(page.getByRole("dialog", { name: `Delete ${shown} bookmarks?` }));
    assert.equal((await stats(api)).total, count + 1);
    await button(page, "Delete all").click();

    await link(sidebar(page), `Trash ${shown}`).click();
    await button(trash(page), "Restore all").click();
    await appears(page.getByText(`${shown} bookmarks restored.`));
    assert.equal((await stats(api)).total, count + 1);
  });
}

test("a long trash is shown a page at a time", async (t) => {
  const api = await startGistmark(t);
  await api.addMany(60);
  await api.call("POST", "bookmarks/bulk", { action: "delete", all: true });
  const page = await openPage(t, `${api.url}?trash=true`);
  const shown = () => trash(page).getByRole("listitem").count();
  await becomes(shown, 50);
  await button(trash(page), "Show more").click();
  await becomes(shown, 60);
  assert.equal(await button(trash(page), "Show more").count(), 0);
});

test("Undo works after a reload, and can be tried again after a failure", async (t) => {
  const api = await startGistmark(t);
  for (const title of ["Soup", "Kites", "Jam"]) await api.add(title);
  const page = await openPage(t, api.url, { statuses: [503] });
  await button(card(page, "Kites"), "Archive").click();
  await appears(page.getByText("Archived.", { exact: true }));
  await button(card(page, "Soup"), "Delete").click();
  await appears(page.getByText("Bookmark deleted."));

  await page.reload();
  await page.route("**/restore", (route) => route.fulfill({ status: 503, json: { detail: "try later" } }), {
    times: 1,
  });
  await button(page, "Undo").click();
  await appears(page.getByText("try later"));
  await page.keyboard.type("u");
  await expectTitles(page, ["Jam", "Soup"]);
  await page.keyboard.type("u");
  await expectTitles(page, ["Jam", "Kites", "Soup"]);
});

test("a merge can be undone from its message and from the trash", async (t) => {
  const api = await startGistmark(t);
  const text = TIDES.text.join("\n\n");
  const { id } = await api.addPage({ title: "Original", text }, { note: "mine" });
  await api.addPage({ title: "Copy", text }, { note: "the other", tags: ["sea"] });
  const page = await openPage(t, `${api.url}?read=${id}`);
  async function assertUnmerged() {
    await becomes(async () => (await titlesOf(api)).sort(), ["Copy", "Original"]);
    const { note, tags } = await api.get(id);
    assert.deepEqual([note, tags], ["mine", []]);
  }

  await button(reader(page), "Merge into this one").click();
  await disappears(button(reader(page), "Merge into this one"));
  await button(page, "Undo").click();
  await assertUnmerged();

  await button(reader(page), "Merge into this one").click();
  await button(page, "Back").click();
  await link(sidebar(page), "Trash 1").click();
  await button(trash(page), "Undo merge").click();
  await assertUnmerged();
});
