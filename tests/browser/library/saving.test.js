import assert from "node:assert/strict";
import { test } from "node:test";
import { articlePage, TIDES } from "../support/articles.js";
import { assertAccessible, openPage } from "../support/browser.js";
import { startGistmark } from "../support/gistmark.js";
import {
  assertSummaryArrives,
  button,
  card,
  editor,
  expectTitles,
  field,
  link,
  reader,
  saveLink,
  sidebar,
  titles,
} from "../support/library.js";
import { startSite } from "../support/servers.js";
import { appears, disappears } from "../support/wait.js";

test("an empty library shows the welcome screen, and a saved link gets its summary without a reload", async (t) => {
  const api = await startGistmark(t);
  const page = await openPage(t, api.url);
  const welcome = page.getByRole("heading", { name: "Save a link, keep its gist" });
  await appears(welcome);
  await assertAccessible(page);

  await assertSummaryArrives(t, page, api);
  await disappears(welcome);
  await disappears(link(page, "1 waiting"));
  await appears(card(page, TIDES.title).getByText("Extracted"));
  assert.equal(await field(page, "Link URL").inputValue(), "");
  await assertAccessible(page);
});

test("a summary that arrives before the response to the save is not lost", async (t) => {
  const [api, site] = await Promise.all([startGistmark(t), startSite(t, { "/tides": articlePage(TIDES) })]);
  const page = await openPage(t, api.url);
  await page.route("**/bookmarks", async (route) => {
    const response = await route.fetch();
    await appears(card(page, TIDES.title));
    await route.fulfill({ response });
  });
  await saveLink(page, `${site.url}/tides`);
  await appears(page.getByText("Saved.", { exact: true }));
  await page.evaluate(() => new Promise(requestAnimationFrame));
  assert.deepEqual(await titles(page), [TIDES.title]);
});

test("a rejected link shows the error and keeps the input; a saved link is not added twice", async (t) => {
  const api = await startGistmark(t);
  const known = await api.add("Known", { url: "http://127.0.0.1/known" });
  const refusal = await api.send("POST", "bookmarks", { url: "ftp://files.example/a" });
  const page = await openPage(t, api.url, { statuses: [refusal.status] });

  await saveLink(page, "ftp://files.example/a", "keep me");
  await appears(page.getByRole("alert").getByText((await refusal.json()).detail));
  assert.equal(await field(page, "Note").inputValue(), "keep me");

  await page.route("**/bookmarks", (route) => route.continue({ url: `${api.url}bookmarks?scrape=false` }));
  await saveLink(page, known.url, "once more");
  await appears(page.getByText("That link was already saved."));
  await appears(card(page, "Known").getByText("once more"));
  await expectTitles(page, ["Known"]);
});

test("a failure shows its reason, is listed under Failed, and Retry fetches again", async (t) => {
  const site = await startSite(t, { "/tides": (response) => response.writeHead(403).end() });
  const api = await startGistmark(t);
  await api.add("Fine");
  const { failure } = await api.saveAndFetch(`${site.url}/tides`, { title: "Tides" });
  const page = await openPage(t, api.url);
  await appears(card(page, "Tides").getByText(failure.message));
  await assertAccessible(page);

  await link(sidebar(page), "Failed 1").click();
  await expectTitles(page, ["Tides"]);
  site.pages["/tides"] = articlePage(TIDES);
  await button(page, "Retry").click();
  await appears(page.getByText("No fetch has failed."));
  await page.goBack();
  await appears(card(page, "Tides").getByText("Extracted"));
});

test("a transient failure shows its reason, and Retry skips the back-off", async (t) => {
  const site = await startSite(t, { "/tides": (response) => response.writeHead(503, { "Retry-After": "600" }).end() });
  const api = await startGistmark(t);
  const page = await openPage(t, api.url);
  await saveLink(page, `${site.url}/tides`);
  await appears(page.getByText(/Will try again: .*503/));
  site.pages["/tides"] = articlePage(TIDES);
  await button(page, "Retry").click();
  await appears(card(page, TIDES.title));
});

test("a summary by a language model is marked as such", async (t) => {
  const content = "Tides come later every day because of the Moon and the shape of the coast.";
  const completion = JSON.stringify({ choices: [{ message: { role: "assistant", content }, finish_reason: "stop" }] });
  const site = await startSite(t, { "/tides": articlePage(TIDES), "/v1/chat/completions": completion });
  const api = await startGistmark(t, { settings: { GISTMARK_LLM_URL: `${site.url}/v1`, GISTMARK_LLM_MODEL: "test" } });
  await api.saveAndFetch(`${site.url}/tides`);
  const page = await openPage(t, api.url);
  await appears(card(page, TIDES.title).getByText(content));
  await appears(card(page, TIDES.title).getByText("AI-written"));
});

test("changes made by another client appear at once", async (t) => {
  const api = await startGistmark(t);
  const first = await api.add("First");
  const page = await openPage(t, api.url);
  await expectTitles(page, ["First"]);

  const second = await api.add("Second");
  await expectTitles(page, ["Second", "First"]);
  await api.call("PATCH", `bookmarks/${first.id}`, { title: "Renamed", tags: ["fresh"] });
  await expectTitles(page, ["Second", "Renamed"]);
  await appears(link(sidebar(page), "fresh 1"));
  await api.call("DELETE", `bookmarks/${second.id}`);
  await expectTitles(page, ["Renamed"]);
});

test("markup in a title, note, tag or page is shown as text", async (t) => {
  const markup = "<img src=x onerror=alert(1)><b>bold";
  const escaped = markup.replaceAll("<", "&lt;");
  const text = TIDES.text.map((paragraph) => paragraph.replace(" ", ` ${escaped} `));
  const site = await startSite(t, { "/": articlePage({ title: `Title ${escaped}`, text }) });
  const api = await startGistmark(t);
  const { summary } = await api.saveAndFetch(site.url, { note: `Note ${markup}`, tags: [markup] });
  const page = await openPage(t, `${api.url}bookmarks?q=onerror`);

  const shown = card(page, `Title ${markup}`);
  for (const part of [summary, `Note ${markup}`, markup]) await appears(shown.getByText(part, { exact: true }));
  await appears(link(sidebar(page), `${markup} 1`));
  await button(shown, "Read").click();
  await appears(reader(page).getByText(`Anyone ${markup} who crosses`).last());
  await button(reader(page), "Edit").click();
  await appears(editor(page).getByText(markup, { exact: true }));
  assert.equal(await page.locator("b, img[src=x]").count(), 0);
});
