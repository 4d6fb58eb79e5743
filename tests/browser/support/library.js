// Locators and actions for the web UI. Elements are found by role and label, as a user would find them.

import assert from "node:assert/strict";
import { articlePage, TIDES } from "./articles.js";
import { delayedPage, startSite } from "./servers.js";
import { appears, becomes } from "./wait.js";

export const button = (scope, name) => scope.getByRole("button", { name, exact: true });
export const link = (scope, name) => scope.getByRole("link", { name, exact: true });
export const field = (scope, name) => scope.getByLabel(name, { exact: true });
export const card = (page, title) => page.getByRole("main").getByRole("article", { name: title, exact: true });
export const sidebar = (page) => page.getByRole("navigation");
export const reader = (page) => page.getByRole("dialog", { name: "Reader" });
export const editor = (page) => page.getByRole("form", { name: "Edit bookmark" });
export const bulkBar = (page) => page.getByRole("region", { name: "Selection" });
export const searchBox = (page) => page.getByRole("searchbox", { name: "Search" });

export const titles = (page) => page.locator("#list h2").allTextContents();
export const expectTitles = (page, expected) => becomes(() => titles(page), expected);

export async function openEditor(page, title) {
  await button(card(page, title), "Edit").click();
  return editor(page);
}

export async function saveLink(page, url, note = "") {
  await field(page, "Link URL").fill(url);
  await field(page, "Note").fill(note);
  await button(page, "Save").click();
}

export async function logIn(page, { name, password }) {
  await field(page, "Username").fill(name);
  await field(page, "Password").fill(password);
  await button(page, "Log in").click();
}

/** Asserts that a saved link appears at once, and gets its title and summary without a reload. */
export async function assertSummaryArrives(t, page, api) {
  const tides = delayedPage(articlePage(TIDES));
  const site = await startSite(t, { "/tides": tides });
  await appears(sidebar(page));
  await page.evaluate(() => (window.isSameDocument = true));

  await saveLink(page, `${site.url}/tides`, "for Tuesday");
  await appears(page.getByText("Fetching the page…"));
  await appears(link(page, "1 waiting"));
  tides.release();

  await appears(card(page, TIDES.title).getByText("for Tuesday"));
  const [{ summary }] = await api.list();
  assert.match(summary, /tide/);
  await appears(card(page, TIDES.title).getByText(summary));
  assert.ok(await page.evaluate(() => window.isSameDocument));
}

/** Waits until best matching sees every bookmark. */
export const indexed = (api) => becomes(async () => (await api.call("GET", "bookmarks/stats")).indexing, 0);
