import assert from "node:assert/strict";
import { test } from "node:test";
import { articlePage, TIDES } from "../support/articles.js";
import { assertAccessible, openPage } from "../support/browser.js";
import { startGistmark } from "../support/gistmark.js";
import { button, card, editor, expectTitles, field, link, openEditor, reader, sidebar } from "../support/library.js";
import { delayedPage, startSite } from "../support/servers.js";
import { appears, disappears } from "../support/wait.js";

/** Submits the editor and returns the request body. */
async function submit(page) {
  const sent = page.waitForRequest((request) => request.method() === "PATCH");
  await button(editor(page), "Save changes").click();
  await disappears(editor(page));
  return (await sent).postDataJSON();
}

test("an edit sends only what changed, and a summary that arrives during it keeps the draft", async (t) => {
  const tides = delayedPage(articlePage(TIDES));
  const [api, site] = await Promise.all([startGistmark(t), startSite(t, { "/tides": tides })]);
  const { id } = await api.call("POST", "bookmarks", { url: `${site.url}/tides` });
  const page = await openPage(t, api.url);
  await appears(link(page, "1 waiting"));
  await button(page, "Edit").click();
  await assertAccessible(page);
  await field(editor(page), "Note").pressSequentially("half a");

  tides.release();
  await api.add("Newer");
  await disappears(link(page, "1 waiting"));
  await appears(card(page, "Newer"));
  await page.keyboard.type(" thought");

  assert.deepEqual(await submit(page), { note: "half a thought" });
  await appears(card(page, TIDES.title).getByText("half a thought"));
  assert.equal((await api.get(id)).title, TIDES.title);
});

test("tags with spaces and commas survive an edit, as does one added elsewhere meanwhile", async (t) => {
  const api = await startGistmark(t);
  const tags = ["salt, pepper", "slow food", "stale"];
  const { id } = await api.add("Soup", { tags });
  const page = await openPage(t, api.url);
  const form = await openEditor(page, "Soup");
  await api.call("PATCH", `bookmarks/${id}`, { tags: [...tags, "elsewhere"] });
  await appears(link(sidebar(page), "elsewhere 1"));

  await button(form, "Remove stale").click();
  await field(form, "Tags").pressSequentially('winter meals, "oil, vinegar", unfinished');
  await submit(page);
  const expected = ["elsewhere", "oil, vinegar", "salt, pepper", "slow food", "unfinished", "winter meals"];
  assert.deepEqual((await api.get(id)).tags.sort(), expected);
});

test("a draft survives a search and archiving by another client, and Escape closes it without saving", async (t) => {
  const api = await startGistmark(t);
  const { id } = await api.add("Soup");
  await api.add("Kites");
  const page = await openPage(t, api.url);
  await field(await openEditor(page, "Soup"), "Title").fill("Draft");

  await page.getByRole("searchbox").fill("kites");
  await disappears(editor(page));
  await page.getByRole("searchbox").fill("");
  await appears(editor(page));
  await api.call("PATCH", `bookmarks/${id}`, { archived: true });
  await appears(link(sidebar(page), "Archived 1"));
  assert.equal(await field(editor(page), "Title").inputValue(), "Draft");

  await field(editor(page), "Title").press("Escape");
  await disappears(editor(page));
  await expectTitles(page, ["Kites"]);
  assert.equal((await api.get(id)).title, "Soup");
});

test("a rejected edit keeps the editor open and shows the error", async (t) => {
  const api = await startGistmark(t);
  const { url } = await api.add("Taken");
  await api.add("Soup");
  const page = await openPage(t, api.url, { statuses: [409] });
  const form = await openEditor(page, "Soup");
  await field(form, "URL").fill(url);
  await button(form, "Save changes").click();
  await appears(form.getByRole("alert").getByText(/already/));
  assert.equal(await field(form, "URL").inputValue(), url);
});

test("Undo restores a deleted bookmark with its note, tags and position", async (t) => {
  const api = await startGistmark(t);
  await api.add("Older");
  await api.add("Soup", { note: "with leeks", tags: ["food"] });
  await api.add("Newer");
  const page = await openPage(t, api.url);

  await button(card(page, "Soup"), "Delete").click();
  await expectTitles(page, ["Newer", "Older"]);
  await assertAccessible(page);
  await button(page, "Undo").click();
  await expectTitles(page, ["Newer", "Soup", "Older"]);
  await appears(card(page, "Soup").getByText("with leeks"));
  await appears(link(card(page, "Soup"), "food"));
});

test("the Unread and Archived views update when a bookmark is marked read or archived", async (t) => {
  const api = await startGistmark(t);
  await api.add("Later", { unread: true });
  await api.add("Done");
  const page = await openPage(t, api.url);

  await button(card(page, "Done"), "Archive").click();
  await expectTitles(page, ["Later"]);
  await link(sidebar(page), "Unread 1").click();
  await button(card(page, "Later"), "Mark read").click();
  await appears(page.getByText("Nothing is left to read."));
  await link(sidebar(page), "Archived 1").click();
  await button(card(page, "Done"), "Unarchive").click();
  await appears(link(sidebar(page), "Bookmarks 2"));
});

test("the keyboard shortcuts in the help dialog work", async (t) => {
  const api = await startGistmark(t);
  for (const title of ["Three", "Two", "One"]) await api.add(title);
  const page = await openPage(t, api.url);
  const press = (keys) => page.keyboard.type(keys);
  await expectTitles(page, ["One", "Two", "Three"]);

  await press("?");
  await appears(page.getByRole("dialog", { name: "Keyboard shortcuts" }).getByText("Next bookmark"));
  await assertAccessible(page);
  await page.keyboard.press("Escape");

  await press("jjd");
  await expectTitles(page, ["One", "Three"]);
  await press("a");
  await expectTitles(page, ["One"]);
  await appears(page.getByText("Archived.", { exact: true }));
  await press("uu");
  await expectTitles(page, ["One", "Two", "Three"]);

  await press("jkmx");
  await appears(card(page, "One").getByText("Unread"));
  await appears(page.getByText("1 selected"));
  await press("r");
  await appears(reader(page).getByRole("heading", { name: "One" }));
  await page.keyboard.press("Escape");
  await page.waitForURL(api.url);
  await press("e more");
  await page.keyboard.press("Enter");
  await expectTitles(page, ["One more", "Two", "Three"]);

  await press("/three");
  await expectTitles(page, ["Three"]);
  await page.keyboard.press("Escape");
  await press("nada");
  assert.equal(await field(page, "Link URL").inputValue(), "ada");
});
