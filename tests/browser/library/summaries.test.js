import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, openPage, PHONE } from "../support/browser.js";
import { ACCOUNT, startGistmark } from "../support/gistmark.js";
import { button, card, editor, field, openEditor, reader } from "../support/library.js";
import { appears, becomes, disappears } from "../support/wait.js";

const STOVES = {
  title: "Four camping stoves",
  description: "Our yearly round-up.",
  summary: "We boiled water on four stoves in a gale.",
  points: ["Ember Mini", "Northwind <b>Duo</b>", "Pocket Kettle", "Fellside Spirit Burner"],
  text: "Each stove was lit on the same ridge.",
};

const points = (scope) => scope.getByRole("list", { name: "Key points" }).getByRole("listitem").allTextContents();
const direction = (locator) => locator.evaluate((element) => getComputedStyle(element).direction);

async function openPublicPage(t, api, options) {
  await api.call("PATCH", "account", { sharing: true });
  return openPage(t, `${api.url}shared/${ACCOUNT.name}`, options);
}

async function saveChanges(page) {
  await button(editor(page), "Save changes").click();
  await disappears(editor(page));
}

test("points show under the summary on the card and in the reader, and ordinary prose has none", async (t) => {
  const api = await startGistmark(t);
  await api.addPage(STOVES);
  await api.addPage({ title: "An essay", summary: "It has no list." });
  const page = await openPage(t, api.url, PHONE);

  await becomes(() => points(card(page, STOVES.title)), STOVES.points);
  assert.equal(await card(page, "An essay").getByRole("list").count(), 0);
  await assertAccessible(page);

  await button(card(page, STOVES.title), "Read").click();
  await becomes(() => points(reader(page)), STOVES.points);
  const summaryBox = await reader(page).getByText(STOVES.summary).boundingBox();
  const pointBox = await reader(page).getByText(STOVES.points[0]).boundingBox();
  assert.ok(pointBox.y >= summaryBox.y + summaryBox.height);
  await assertAccessible(page);
});

test("a search highlights its match in a point, and does not repeat it as an excerpt", async (t) => {
  const api = await startGistmark(t);
  await api.addPage(STOVES);
  const page = await openPage(t, `${api.url}?q=kettle`);

  await appears(card(page, STOVES.title).getByRole("listitem").locator("mark"));
  assert.deepEqual(await page.locator("#list mark").allTextContents(), ["Kettle"]);
  assert.deepEqual(await points(page), STOVES.points);
});

test("the editor starts from the summary, and saving it untouched is no edit", async (t) => {
  const api = await startGistmark(t);
  const { id } = await api.addPage(STOVES);
  const page = await openPage(t, api.url);

  const form = await openEditor(page, STOVES.title);
  assert.equal(await field(form, "Description").inputValue(), STOVES.summary);
  await field(form, "Description").fill(`${STOVES.summary}\n`);
  await field(form, "Note").fill("for the hills");
  await saveChanges(page);

  const { own_description, note } = await api.get(id);
  assert.deepEqual([own_description, note], [null, "for the hills"]);
  await appears(card(page, STOVES.title).getByText("Extracted"));
});

test("the user's description replaces the summary, and clearing it brings the summary back", async (t) => {
  const api = await startGistmark(t);
  const { id } = await api.addPage(STOVES);
  const page = await openPage(t, api.url);
  const shown = card(page, STOVES.title);

  await field(await openEditor(page, STOVES.title), "Description").fill("The Ember won.");
  await saveChanges(page);
  await appears(shown.getByText("The Ember won."));
  await appears(shown.getByText("Your words"));
  assert.doesNotMatch(await shown.innerText(), /gale|Extracted/);

  await button(shown, "Read").click();
  await appears(reader(page).getByText("The Ember won."));
  assert.doesNotMatch(await reader(page).innerText(), /gale/);
  await button(reader(page), "Edit").click();
  assert.equal(await field(editor(page), "Description").inputValue(), "The Ember won.");
  await field(editor(page), "Description").fill(" ");
  await saveChanges(page);
  await appears(reader(page).getByText(STOVES.summary));
  assert.equal((await api.get(id)).own_description, null);
});

test("the user can replace the summary with the page's own description", async (t) => {
  const api = await startGistmark(t);
  await api.addPage(STOVES);
  const page = await openPage(t, api.url);

  await field(await openEditor(page, STOVES.title), "Description").fill(STOVES.description);
  await saveChanges(page);
  await appears(card(page, STOVES.title).getByText(STOVES.description));
});

test("the public page shows points, and the user's description in place of the summary", async (t) => {
  const api = await startGistmark(t, { account: ACCOUNT });
  await api.addPage(STOVES, { shared: true, description: "The Ember won." });
  const page = await openPublicPage(t, api, PHONE);

  await becomes(() => points(page), STOVES.points);
  await appears(page.getByText("The Ember won."));
  assert.doesNotMatch(await page.locator("body").innerText(), /gale/);
  await assertAccessible(page);
});

test("a right-to-left title, summary and points keep their direction after a Latin first word", async (t) => {
  const hebrew = {
    language: "he",
    title: "GPS Navigator חדש",
    summary: "GPS עוזר למצוא את הנמל.",
    points: ["USB ומטען"],
  };
  const arabic = { language: "not a language", title: "GPS في قوارب الصيد" };
  const english = { language: "he", title: "An English title" };
  const api = await startGistmark(t, { account: ACCOUNT });
  for (const saved of [hebrew, arabic, english]) await api.addPage(saved, { shared: true });
  const directions = (scope, texts) => Promise.all(texts.map((text) => direction(scope.getByText(text))));
  const hebrewTexts = [hebrew.title, hebrew.summary, ...hebrew.points];

  const library = await openPage(t, api.url, { extraHTTPHeaders: { Authorization: `Bearer ${api.token}` } });
  for (const page of [library, await openPublicPage(t, api)]) {
    assert.deepEqual(await directions(page, hebrewTexts), ["rtl", "rtl", "rtl"]);
    assert.deepEqual(await directions(page, [arabic.title, english.title]), ["rtl", "ltr"]);
  }

  await button(card(library, hebrew.title), "Details").click();
  assert.deepEqual(await directions(reader(library), hebrewTexts), ["rtl", "rtl", "rtl"]);
  await button(reader(library), "Edit").click();
  assert.equal(await direction(field(editor(library), "Description")), "rtl");
});
