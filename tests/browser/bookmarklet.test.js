import assert from "node:assert/strict";
import { test } from "node:test";
import { articlePage, TIDES } from "./support/articles.js";
import { assertAccessible, openPage, PHONE } from "./support/browser.js";
import { ACCOUNT, startGistmark } from "./support/gistmark.js";
import { button, card, field, link, logIn } from "./support/library.js";
import { startSite } from "./support/servers.js";
import { appears, becomes } from "./support/wait.js";

/** A page whose article exists only once its script has run. */
const SCRIPTED = `<!doctype html><title>${TIDES.title}</title><style>p { color: teal }</style>
  <input type="hidden" value="form secret"><article></article>
  <script>document.querySelector("article").innerHTML = ${JSON.stringify(TIDES.text.map((text) => `<p>${text}</p>`).join(""))}</script>`;

/** Takes the bookmarklet from the settings page and runs it on a page. Returns the window that it opens. */
async function clickBookmarklet(t, html, { account } = {}) {
  const [api, site] = await Promise.all([startGistmark(t, { account }), startSite(t, { "/page": html })]);
  const page = await openPage(t, `${api.url}${account ? "login?next=" : ""}settings`, {
    origins: [site.url],
    statuses: [401],
  });
  if (account) await logIn(page, account);
  const href = await link(page, "Add to gistmark").getAttribute("href");
  // Leave first: without its cookie, a settings page that is still loading would go to the login page.
  await page.goto(`${site.url}/page`);
  await page.context().clearCookies();
  const [popup] = await Promise.all([
    page.waitForEvent("popup"),
    page.evaluate((code) => void (location.href = code), href),
  ]);
  return { api, site, popup };
}

async function save(popup) {
  const sent = popup.waitForRequest((request) => request.method() === "POST");
  await button(popup, "Save").click();
  await appears(popup.getByRole("heading", { name: "Saved" }));
  return (await sent).postDataJSON();
}

const htmlCheckbox = (popup) => field(popup, "Keep the page as my browser shows it");

test("the bookmarklet sends the rendered page, even if the user must log in first", async (t) => {
  const { api, site, popup } = await clickBookmarklet(t, SCRIPTED, { account: ACCOUNT });
  await logIn(popup, ACCOUNT);
  await appears(htmlCheckbox(popup));
  await assertAccessible(popup);
  await field(popup, "Note").fill("from the browser");

  const { html } = await save(popup);
  assert.doesNotMatch(html, /<script|<style|form secret/);
  await becomes(async () => (await api.list())[0].status, "done");
  const [{ title, note, summary, from_browser }] = await api.list();
  assert.deepEqual([title, note, from_browser], [TIDES.title, "from the browser", true]);
  assert.match(summary, /tide/);
  assert.equal(site.requestsFor("/page").length, 1);
  await becomes(() => popup.isClosed(), true);
});

test("a page larger than 3 MiB is saved without its HTML", async (t) => {
  const { site, popup } = await clickBookmarklet(
    t,
    articlePage(TIDES, { extra: `<p hidden>${"é".repeat(1_600_000)}</p>` }),
  );
  await appears(popup.getByText("The page is too large to send"));
  assert.deepEqual(await save(popup), { url: `${site.url}/page`, note: "", tags: [] });
});

test("a page with a Cross-Origin-Opener-Policy is saved without its HTML", async (t) => {
  const isolated = (response) =>
    response.setHeader("Cross-Origin-Opener-Policy", "same-origin").end(articlePage(TIDES));
  const { site, popup } = await clickBookmarklet(t, isolated);
  await becomes(() => field(popup, "Title").inputValue(), TIDES.title);
  assert.deepEqual(await save(popup), { url: `${site.url}/page`, note: "", tags: [] });
});

test("a site that opens the save window cannot save without a click, or supply another site's HTML", async (t) => {
  const [api, site, other] = await Promise.all([
    startGistmark(t),
    startSite(t, { "/": "<title>Site</title>" }),
    startSite(t, {}),
  ]);
  const page = await openPage(t, site.url, { origins: [api.url] });
  const opened = page.waitForEvent("popup");
  await page.evaluate(async (url) => {
    const popup = window.open(url);
    await new Promise((resolve) => addEventListener("message", resolve));
    popup.postMessage({ html: "<p>Forged</p>" }, "*");
  }, `${api.url}save?url=${other.url}/page`);
  const popup = await opened;

  await popup.keyboard.press("Enter");
  assert.equal(await field(popup, "Note").inputValue(), "\n");
  assert.deepEqual(await api.list(), []);
  assert.equal((await save(popup)).html, undefined);
});

test("the app can be installed, and its share target finds the link in a shared text", async (t) => {
  const [api, site] = await Promise.all([startGistmark(t), startSite(t, { "/tides": articlePage(TIDES) })]);
  const page = await openPage(t, api.url, PHONE);
  const devtools = await page.context().newCDPSession(page);
  const { url, errors, data } = await devtools.send("Page.getAppManifest");
  assert.deepEqual(errors, []);
  const { icons, share_target } = JSON.parse(data);
  for (const { src, type } of icons) assert.equal((await fetch(new URL(src, url))).headers.get("Content-Type"), type);

  const shared = new URLSearchParams({ [share_target.params.text]: `Worth a look ${site.url}/tides` });
  await page.goto(new URL(`${share_target.action}?${shared}`, url).href);
  await save(page);
  await link(page, "your library").click();
  await appears(card(page, TIDES.title).getByText("Worth a look"));
});
