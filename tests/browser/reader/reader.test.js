import assert from "node:assert/strict";
import { test } from "node:test";
import { articlePage, TIDES } from "../support/articles.js";
import { assertAccessible, openPage, PHONE } from "../support/browser.js";
import { startGistmark } from "../support/gistmark.js";
import { button, card, expectTitles, link, reader } from "../support/library.js";
import { startSite } from "../support/servers.js";
import { appears, becomes, disappears } from "../support/wait.js";

const PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" width="600" height="400"/>';

test("the reader shows the article, loads its images only when asked, and opens links safely", async (t) => {
  const extra = `<figure><img src="/chart.svg" alt="A tide chart" width="600" height="400"></figure>
    <p>The harbour office publishes <a href="/tables">the full tables</a> for every month of the coming year.</p>
    <p>A script on this page <a href="javascript:alert(1)">must never run</a> in the reader.</p><script>alert(2)</script>`;
  const site = await startSite(t, {
    "/tides": articlePage(TIDES, { extra }),
    "/tables": "<title>Tables</title>",
    "/chart.svg": (response) => response.setHeader("Content-Type", "image/svg+xml").end(PICTURE),
  });
  const api = await startGistmark(t);
  const { id } = await api.saveAndFetch(`${site.url}/tides`);
  const page = await openPage(t, api.url, { origins: [site.url] });

  await button(card(page, TIDES.title), "Read").click();
  await appears(reader(page).getByText("Image: A tide chart"));
  await appears(reader(page).getByText(TIDES.text[3]));
  await assertAccessible(page);
  assert.equal(page.url(), `${api.url}?read=${id}`);
  assert.equal(await reader(page).locator("script, img, [href^=javascript]").count(), 0);
  assert.equal(site.requestsFor("/chart.svg").length, 0);

  await button(page, "Load images").click();
  await becomes(() => page.getByAltText("A tide chart").evaluate((image) => image.naturalWidth), 600);
  const [tab] = await Promise.all([page.context().waitForEvent("page"), link(page, "the full tables").click()]);
  await tab.waitForURL(`${site.url}/tables`);
  assert.equal(await tab.evaluate(() => window.opener), null);
  for (const path of ["/chart.svg", "/tables"]) assert.equal(site.requestsFor(path)[0].headers.referer, undefined);

  await page.goBack();
  await disappears(reader(page));
});

test("the reader opens from its URL, and a deletion there can be undone", async (t) => {
  const api = await startGistmark(t);
  const { id } = await api.add("Soup");
  const page = await openPage(t, `${api.url}?read=${id}`, { ...PHONE, statuses: [404] });
  await appears(reader(page).getByText("No text of this page is kept."));
  await assertAccessible(page);

  await button(reader(page), "Delete").click();
  await page.waitForURL(api.url);
  await button(page, "Undo").click();
  await expectTitles(page, ["Soup"]);

  await page.goto(`${api.url}?read=999`);
  await appears(
    reader(page)
      .getByRole("alert")
      .getByText(/bookmark/),
  );
});
