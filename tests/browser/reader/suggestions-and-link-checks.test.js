import assert from "node:assert/strict";
import { test } from "node:test";
import { articlePage, BREAD, CURRENTS, TIDES } from "../support/articles.js";
import { assertAccessible, openPage } from "../support/browser.js";
import { startGistmark } from "../support/gistmark.js";
import { button, card, expectTitles, field, link, reader, sidebar } from "../support/library.js";
import { startSite } from "../support/servers.js";
import { appears, becomes, disappears } from "../support/wait.js";

test("the reader shows related bookmarks, and suggested tags that one click adds", async (t) => {
  const pages = { "/tides": TIDES, "/currents": CURRENTS, "/bread": BREAD };
  const site = await startSite(
    t,
    Object.fromEntries(Object.entries(pages).map(([path, page]) => [path, articlePage(page)])),
  );
  const api = await startGistmark(t);
  await api.saveAndFetch(`${site.url}/bread`, { tags: ["baking"] });
  await api.saveAndFetch(`${site.url}/currents`, { tags: ["sea"] });
  const { id } = await api.saveAndFetch(`${site.url}/tides`);
  const page = await openPage(t, `${api.url}?read=${id}`);

  await appears(button(reader(page), "Add tag sea"));
  assert.deepEqual((await api.get(id)).tags, []);
  await button(reader(page), "Add tag sea").click();
  await appears(link(reader(page), "sea"));
  await disappears(button(reader(page), "Add tag sea"));

  const related = link(page.getByRole("region", { name: "Related" }), CURRENTS.title);
  await appears(related);
  await assertAccessible(page);
  await related.click();
  await appears(reader(page).getByRole("heading", { level: 1, name: CURRENTS.title }));
  await button(page, "Back").click();
  await disappears(reader(page));
});

test("duplicates are merged from the reader and from the Duplicates view, keeping all notes and tags", async (t) => {
  const tides = articlePage(TIDES);
  const [api, site] = await Promise.all([startGistmark(t), startSite(t, { "/a": tides, "/b": tides, "/c": tides })]);
  const saved = [];
  for (const name of "abc")
    saved.push(await api.saveAndFetch(`${site.url}/${name}`, { note: `note ${name}`, tags: [name] }));
  const page = await openPage(t, `${api.url}?read=${saved[0].id}`);
  const mergeButton = (scope, { url }) =>
    button(scope.getByRole("listitem").filter({ hasText: url }), "Merge into this one");

  await mergeButton(reader(page), saved[1]).click();
  await appears(reader(page).getByText("note b"));
  await button(page, "Back").click();

  await link(sidebar(page), "Duplicates").click();
  await appears(mergeButton(page, saved[2]));
  await assertAccessible(page);
  await mergeButton(page, saved[2]).click();
  await appears(page.getByRole("region", { name: "Likely duplicates" }).getByText("No two bookmarks look alike."));

  const [kept, ...others] = await api.list();
  assert.deepEqual([kept.url, kept.tags.sort(), others], [saved[2].url, ["a", "b", "c"], []]);
  for (const name of "abc") assert.ok(kept.note.includes(`note ${name}`));
});

test("a link that a check finds dead keeps its summary and links to the Wayback Machine", async (t) => {
  const [api, site] = await Promise.all([startGistmark(t), startSite(t, { "/tides": articlePage(TIDES) })]);
  await api.add("Alive");
  const { url, summary } = await api.saveAndFetch(`${site.url}/tides`);
  delete site.pages["/tides"];
  await api.advanceDays(91);
  const page = await openPage(t, api.url);

  await link(sidebar(page), "Dead links 1").click();
  await expectTitles(page, [TIDES.title]);
  await appears(page.getByText(summary));
  const href = await link(page, "Look in the Wayback Machine").getAttribute("href");
  assert.equal(href.replace(/\d{8}/, "DAY"), `https://web.archive.org/web/DAY/${url}`);
  await assertAccessible(page);
  await button(card(page, TIDES.title), "Read").click();
  await appears(reader(page).getByText(TIDES.text.at(-1)));
});

test("the Wayback Machine link leaves out a URL's user name and password", async (t) => {
  const api = await startGistmark(t);
  const fetch = { status: "done", link_state: "dead" };
  await api.addPage({ title: "Private" }, { url: "https://ada:p%40ss@saved.example/@ada?to=a@b", fetch });
  await api.addPage({ title: "Public" }, { url: "https://saved.example/@bo", fetch });
  const page = await openPage(t, api.url);

  const target = async (title) =>
    (await link(card(page, title), "Look in the Wayback Machine").getAttribute("href")).replace(/^.*?\d{8}\//, "");
  assert.equal(await target("Private"), "https://saved.example/@ada?to=a@b");
  assert.equal(await target("Public"), "https://saved.example/@bo");
});

test("fetching a dead link again counts as a link check, and can mark it alive", async (t) => {
  const [api, site] = await Promise.all([startGistmark(t), startSite(t, {})]);
  await api.saveAndFetch(`${site.url}/tides`, { title: TIDES.title });
  const page = await openPage(t, api.url);
  await appears(link(sidebar(page), "Dead links 1"));
  site.pages["/tides"] = articlePage(TIDES);

  await field(card(page, TIDES.title), "Select").check();
  await button(page, "Fetch again").click();

  await appears(link(sidebar(page), "Dead links"));
  await disappears(link(page, "Look in the Wayback Machine"));
});

test("a page sent by the browser is kept when a link check finds a login form", async (t) => {
  const login = articlePage({ title: "Log in", text: ["Members must log in before they can read this page."] });
  const [api, site] = await Promise.all([startGistmark(t), startSite(t, { "/tides": login })]);
  const { id } = await api.saveAndFetch(`${site.url}/tides`, { html: articlePage(TIDES) });

  await api.advanceDays(91);
  await becomes(async () => (await api.get(id)).link.state, "alive");

  const page = await openPage(t, `${api.url}?read=${id}`);
  await appears(reader(page).getByText(TIDES.text.at(-1)));
  assert.equal(site.requestsFor("/tides").length, 1);
});

test("one click updates the URL of a link that a check finds moved", async (t) => {
  const tides = articlePage(TIDES);
  const [api, site] = await Promise.all([startGistmark(t), startSite(t, { "/old": tides, "/new": tides })]);
  const { id } = await api.saveAndFetch(`${site.url}/old`);
  site.pages["/old"] = (response) => response.writeHead(301, { Location: "/new" }).end();
  await api.advanceDays(91);
  const page = await openPage(t, api.url);

  await link(sidebar(page), "Moved links 1").click();
  await appears(page.getByText(`Moved to ${site.url}/new`));
  await button(page, "Use the new address").click();
  await appears(page.getByText("No link is known to have moved."));
  assert.equal((await api.get(id)).url, `${site.url}/new`);
});
