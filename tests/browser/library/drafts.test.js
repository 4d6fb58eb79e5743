import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, openPage } from "../support/browser.js";
import { ACCOUNT, startGistmark } from "../support/gistmark.js";
import { button, card, editor, field, link, logIn, openEditor, reader, sidebar } from "../support/library.js";
import { appears, becomes, disappears } from "../support/wait.js";

const valueOf = (scope, label) => field(scope, label).inputValue();
const storedText = (page) => page.evaluate(() => JSON.stringify([{ ...localStorage }, { ...sessionStorage }]));

/** Saves without fetching, since the tests' links are not on a server. */
const saveWithoutFetch = (page, api) =>
  page.route("**/bookmarks", (route) => route.continue({ url: `${api.url}bookmarks?scrape=false` }));

test("an edit survives Escape and a reload, and saving it keeps changes made elsewhere", async (t) => {
  const api = await startGistmark(t);
  const { id } = await api.add("Soup", { tags: ["stale"] });
  const page = await openPage(t, api.url);
  const form = await openEditor(page, "Soup");
  await field(form, "Note").fill("with leeks");
  await field(form, "Unread").check();
  await field(form, "Tags").fill("winter");
  await button(form, "Remove stale").click();
  await page.keyboard.press("Escape");
  await appears(card(page, "Soup").getByText("Unsaved edit"));
  await assertAccessible(page);

  await api.call("PATCH", `bookmarks/${id}`, { title: "Broth", tags: ["stale", "elsewhere"] });
  await page.reload();
  await appears(card(page, "Broth").getByText("Unsaved edit"));
  await button(await openEditor(page, "Broth"), "Save changes").click();
  await appears(card(page, "Broth").getByText("with leeks"));
  await disappears(page.getByText("Unsaved edit"));
  const { title, note, unread, tags } = await api.get(id);
  assert.deepEqual([title, note, unread, tags.sort()], ["Broth", "with leeks", true, ["elsewhere", "winter"]]);
});

test("Cancel discards an edit, and Undo brings it back", async (t) => {
  const api = await startGistmark(t);
  await api.add("Soup");
  const page = await openPage(t, api.url);
  await field(await openEditor(page, "Soup"), "Note").fill("with leeks");
  await button(page, "Cancel").click();
  await button(page, "Undo").click();
  assert.equal(await valueOf(editor(page), "Note"), "with leeks");

  await button(page, "Cancel").click();
  assert.equal(await valueOf(await openEditor(page, "Soup"), "Note"), "");
});

test("an edit in the reader survives Back, and a deletion and restore by another client", async (t) => {
  const api = await startGistmark(t);
  const { id } = await api.add("Soup");
  const page = await openPage(t, api.url);
  await button(card(page, "Soup"), "Details").click();
  await button(reader(page), "Edit").click();
  await field(editor(page), "Note").fill("with leeks");

  await page.goBack();
  await appears(card(page, "Soup").getByText("Unsaved edit"));
  await page.goForward();
  assert.equal(await valueOf(editor(page), "Note"), "with leeks");

  await api.call("DELETE", `bookmarks/${id}`);
  await disappears(reader(page));
  await api.call("POST", `bookmarks/${id}/restore`);
  assert.equal(await valueOf(await openEditor(page, "Soup"), "Note"), "with leeks");
});

test("text typed while a save is under way stays in the editor", async (t) => {
  const api = await startGistmark(t);
  const { id } = await api.add("Soup");
  const page = await openPage(t, api.url);
  const note = field(await openEditor(page, "Soup"), "Note");
  await note.fill("with leeks");
  await page.route(`**/bookmarks/${id}`, (route) => note.fill("with leeks and salt").then(() => route.continue()), {
    times: 1,
  });

  await button(page, "Save changes").click();
  await appears(page.getByText("Saved, except for your latest changes."));
  await button(page, "Save changes").click();
  await appears(card(page, "Soup").getByText("with leeks and salt"));
});

test("an edit survives an expired login, is hidden from another account, and goes at logout", async (t) => {
  const other = { name: "other", password: ACCOUNT.password };
  const api = await startGistmark(t, { account: ACCOUNT });
  api.addAccount(other);
  await api.add("Soup");
  const page = await openPage(t, api.url, { statuses: [401] });
  await logIn(page, ACCOUNT);
  await appears(card(page, "Soup"));
  await field(page, "Note").fill("a new note");
  await field(await openEditor(page, "Soup"), "Note").fill("with leeks");

  const expireLogin = async (route) => {
    await page.context().clearCookies();
    await route.fulfill({ status: 401, json: { detail: "log in" } });
  };
  await page.route(/bookmarks\/\d+$/, expireLogin, { times: 1 });
  await button(page, "Save changes").click();
  await logIn(page, other);
  await appears(page.getByRole("heading", { name: "Save a link, keep its gist" }));
  assert.equal(await valueOf(page, "Note"), "");

  await page.goto(`${api.url}login`);
  await logIn(page, ACCOUNT);
  await appears(card(page, "Soup"));
  assert.equal(await valueOf(page, "Note"), "a new note");
  assert.equal(await valueOf(await openEditor(page, "Soup"), "Note"), "with leeks");

  await link(page, "Settings").click();
  await field(page, "Token label").fill("Phone");
  await field(page, "New password").fill("never stored");
  assert.doesNotMatch(await storedText(page), /never stored/);
  await page.reload();
  await becomes(() => valueOf(page, "Token label"), "Phone");
  await button(page, "Log out").click();
  await page.waitForURL(`${api.url}login`);
  assert.equal(await storedText(page), "[{},{}]");
});

test("the save form and the save window keep their text until it is saved", async (t) => {
  const api = await startGistmark(t);
  const page = await openPage(t, api.url);
  await saveWithoutFetch(page, api);
  await appears(link(sidebar(page), "Bookmarks"));
  await field(page, "Link URL").fill("https://saved.example/soup");

  for (const url of [api.url, `${api.url}save?url=https://saved.example/kites`]) {
    await page.goto(url);
    await field(page, "Tags").fill("slow food,");
    await field(page, "Note").fill("for Tuesday");
    await becomes(async () => (await storedText(page)).includes("for Tuesday"), true);
    await page.reload();
    await appears(button(page, "Remove slow food"));
    await field(page, "Note").press("End");
    await page.keyboard.type("!");
    await page.keyboard.press("Control+Enter");
    await appears(page.getByText(/^Saved\.?$/));
    assert.equal(await storedText(page), "[{},{}]");
  }
  const saved = (await api.list()).map(({ url, note, tags }) => [url, note, tags]);
  assert.deepEqual(saved, [
    ["https://saved.example/kites", "for Tuesday!", ["slow food"]],
    ["https://saved.example/soup", "for Tuesday!", ["slow food"]],
  ]);
});

test("a dialog keeps its text after Escape or a click outside, but not after Cancel", async (t) => {
  const api = await startGistmark(t);
  await api.add("Soup", { tags: ["food"] });
  const page = await openPage(t, `${api.url}?q=soup`);
  await field(card(page, "Soup"), "Select").check();
  const dialog = page.getByRole("dialog");
  const text = async () => `${await dialog.innerText()} ${await dialog.locator("input").inputValue()}`;

  for (const opener of ["Keep this search", "Rename or merge food", "Add tags"]) {
    await button(page, opener).click();
    await dialog.locator("input").fill("half a name");
    for (const dismiss of [() => page.keyboard.press("Escape"), () => page.mouse.click(5, 5)]) {
      await dismiss();
      await disappears(dialog);
      await button(page, opener).click();
      assert.match(await text(), /half a name/);
    }
    await button(dialog, "Cancel").click();
    await button(page, opener).click();
    assert.doesNotMatch(await text(), /half a name/);
    await button(dialog, "Cancel").click();
  }
});

test("if the browser's storage is full, a draft stays in the tab and leaving asks first", async (t) => {
  const api = await startGistmark(t);
  await api.add("Soup");
  const page = await openPage(t, api.url);
  await page.evaluate(() => {
    for (let size = 1 << 23; size >= 1; size >>= 1) {
      try {
        localStorage.setItem(`filler ${size}`, "x".repeat(size));
      } catch {
        // This size no longer fits, so try half of it.
      }
    }
  });
  await field(await openEditor(page, "Soup"), "Note").fill("with leeks");
  await page.keyboard.press("Escape");
  assert.equal(await valueOf(await openEditor(page, "Soup"), "Note"), "with leeks");

  const reload = () => void setTimeout(() => location.reload());
  const [question] = await Promise.all([page.waitForEvent("dialog"), page.evaluate(reload)]);
  assert.equal(question.type(), "beforeunload");
  await question.dismiss();
  assert.equal(await valueOf(editor(page), "Note"), "with leeks");
});
