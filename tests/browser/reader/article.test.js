import assert from "node:assert/strict";
import { test } from "node:test";
import { articlePage, TIDES } from "../support/articles.js";
import { assertAccessible, openPage, PHONE } from "../support/browser.js";
import { startGistmark } from "../support/gistmark.js";
import { button, card, link, reader } from "../support/library.js";
import { startSite } from "../support/servers.js";
import { appears, becomes, disappears } from "../support/wait.js";

const SEVERAL_SCREENS = `<p>${TIDES.text.join(" ")}</p>`.repeat(12);
const WITH_ANCHORS = `<p><a href="#article-%C3%A9bb">Skip to the ebb</a>, or <a href="#article-gone">nowhere</a>.</p>
  <p>The flood is a wave.<sup><a id="article-ref-1" href="#article-note-1">1</a></sup></p>${SEVERAL_SCREENS}
  <h2 id="article-ébb">The ebb</h2>${SEVERAL_SCREENS}
  <details><summary>Notes</summary>
    <ol><li id="article-note-1">A very long one. <a href="#article-ref-1">Return</a></li></ol>
  </details>`;

/** Stores an article, and opens it in the reader from its card. */
async function openArticle(t, saved, options) {
  const api = await startGistmark(t);
  await api.addPage({ title: "Tides", ...saved });
  const page = await openPage(t, api.url, options);
  await button(card(page, "Tides"), "Read").click();
  const article = reader(page).locator(".prose");
  await appears(article.locator("*").first());
  return { api, page, article };
}

/** Whether the element is in the window and not covered by the reader's bar. */
const isInView = (locator) =>
  locator.evaluate((element) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return element.contains(document.elementFromPoint(x + width / 2, y + height / 2));
  });
const style = (locator, name) => locator.evaluate((element, key) => getComputedStyle(element)[key], name);

test("links to footnotes and headings scroll the reader, and leave the URL and history alone", async (t) => {
  const { api, page, article } = await openArticle(t, { html: WITH_ANCHORS });
  const url = page.url();
  const [mark, note] = [link(article, "1"), article.getByText("A very long one.")];

  await mark.click();
  assert.deepEqual([await isInView(mark), await isInView(note)], [false, true]);
  await assertAccessible(page);
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  assert.deepEqual([await isInView(mark), await isInView(note)], [true, false]);
  await link(article, "Skip to the ebb").click();
  assert.ok(await isInView(article.getByRole("heading", { name: "The ebb" })));

  assert.equal(await link(article, "nowhere").count(), 0);
  assert.deepEqual([page.url(), page.context().pages().length], [url, 1]);
  await page.goBack();
  await disappears(reader(page));
  assert.equal(page.url(), api.url);
});

test("a footnote's link, copied to a new tab, opens the reader at that footnote", async (t) => {
  const { page, article } = await openArticle(t, { html: WITH_ANCHORS });
  const url = await link(article, "1").evaluate(({ href }) => href);
  assert.equal(url, `${page.url()}#article-note-1`);
  const tab = await page.context().newPage();
  await tab.goto(url);
  await becomes(() => isInView(reader(tab).getByText("A very long one.")), true);
});

test("a formula is typeset once, and a wide one does not widen the reader", async (t) => {
  const wide = "<mi>x</mi><mo>+</mo>".repeat(60);
  const html = `<p>About <math><semantics><mfrac><mn>1</mn><mn>2</mn></mfrac>
      <annotation encoding="application/x-tex">\\frac12</annotation></semantics></math> of it.</p>
    <p><math><mfenced><mi mathvariant="double-struck">R</mi><mi mathvariant="bold">v</mi></mfenced></math></p>
    <p><math>${wide}</math></p><math display="block">${wide}</math>`;
  const { page, article } = await openArticle(t, { html }, PHONE);

  const [numerator, denominator] = await Promise.all((await article.locator("mn").all()).map((n) => n.boundingBox()));
  assert.ok(numerator.y + numerator.height <= denominator.y);
  const formulas = (await article.locator("math").allTextContents()).map((text) => text.trim());
  assert.deepEqual(formulas.slice(0, 2), ["12", "(ℝ,𝐯)"]);
  assert.equal(await reader(page).evaluate((dialog) => dialog.scrollWidth - dialog.clientWidth), 0);
});

test("a thread's posts are set apart, each with its author and time", async (t) => {
  const post = (author, text) =>
    `<article><header><b>${author}</b> <time>3 May</time></header><p>${text}</p></article>`;
  const html = post("wader", "When can I cross?") + post("pilot", "Two hours after high water.");
  const { page, article } = await openArticle(t, { html });

  const posts = await article.getByRole("article").all();
  const texts = await Promise.all(posts.map(async (one) => (await one.innerText()).replace(/\s+/g, " ")));
  assert.deepEqual(texts, ["wader 3 May When can I cross?", "pilot 3 May Two hours after high water."]);
  for (const one of posts) assert.equal(await style(one, "borderTopWidth"), "1px");
  await assertAccessible(page);
});

test("a right-to-left article keeps its direction, but its code and the reader's notices do not take it", async (t) => {
  const html = `<div dir="rtl"><p>GPS עוזר למצוא את הנמל.</p><img src="/map.png" alt="מפה">
    <pre>tide --now</pre><blockquote dir="ltr">Mind the sands.</blockquote></div>`;
  const { article } = await openArticle(t, { html, language: "he" });
  const texts = ["GPS", "tide --now", "Mind the sands.", "would come from other sites"];
  const directions = await Promise.all(texts.map((text) => style(article.getByText(text), "direction")));
  assert.deepEqual(directions, ["rtl", "ltr", "ltr", "ltr"]);
});

test("an article that states no direction takes that of its text", async (t) => {
  const { article } = await openArticle(t, { text: "GPS עוזר למצוא את הנמל." });
  assert.equal(await style(article.getByText("GPS"), "direction"), "rtl");
});

test("a list in a table cell stays in its cell", async (t) => {
  const html = `<table><tr><th>Day</th><th>High water</th><th>Height</th></tr>
    <tr><td>Monday</td><td><ul><li>06:10</li><li>18:35</li></ul></td><td>4.2 m</td></tr></table>`;
  const { page, article } = await openArticle(t, { html }, PHONE);
  const cells = article.getByRole("cell");
  assert.equal(await cells.count(), 3);
  assert.deepEqual(await cells.nth(1).getByRole("listitem").allTextContents(), ["06:10", "18:35"]);
  await assertAccessible(page);
});

test("an embedded video is a link, and nothing is loaded from its site until it is followed", async (t) => {
  const site = await startSite(t, { "/embed/flood": "<title>Player</title>" });
  const html = `<p>Watch it come in.</p><p><a href="${site.url}/embed/flood">The flood</a></p>`;
  const { page, article } = await openArticle(t, { html }, { origins: [site.url] });
  assert.equal(site.requestsFor("/embed/flood").length, 0);

  const [tab] = await Promise.all([page.context().waitForEvent("page"), link(article, "The flood").click()]);
  await tab.waitForURL(`${site.url}/embed/flood`);
});

test("a fetched page's footnote, formula and video reach the reader", async (t) => {
  const extra = `<p>The flood is a wave that loses <math><mfrac><mn>1</mn><mn>2</mn></mfrac></math> of its height on the
    way up the estuary.<sup><a href="#n1">1</a></sup></p><iframe src="/embed/flood" title="The flood"></iframe>
    ${SEVERAL_SCREENS}<ol><li id="n1">Measured at the lighthouse.</li></ol>`;
  const [api, site] = await Promise.all([startGistmark(t), startSite(t, { "/tides": articlePage(TIDES, { extra }) })]);
  const { id } = await api.saveAndFetch(`${site.url}/tides`);
  const page = await openPage(t, `${api.url}?read=${id}`);

  await appears(reader(page).locator("math mfrac"));
  assert.equal(await link(reader(page), "The flood").getAttribute("href"), `${site.url}/embed/flood`);
  await link(reader(page), "1").click();
  assert.ok(await isInView(reader(page).getByText("Measured at the lighthouse.")));
});
