import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { articlePage, TIDES } from "../support/articles.js";
import { assertAccessible, openPage } from "../support/browser.js";
import { bookmarksFile, startGistmark } from "../support/gistmark.js";
import { button, card, expectTitles, field } from "../support/library.js";
import { startSite } from "../support/servers.js";
import { appears } from "../support/wait.js";

const FILE = bookmarksFile([
  { title: "Soup", url: "https://food.example/soup", tags: "slow food" },
  { title: "Script", url: "javascript:void(0)" },
  { title: "Kites", url: "https://wind.example/kites" },
]);

const choose = (page, name, text) =>
  page.getByLabel("Drop a file here").setInputFiles({ name, mimeType: "text/html", buffer: Buffer.from(text) });

test("a chosen file is imported with progress and a report; importing it again adds nothing", async (t) => {
  const api = await startGistmark(t);
  const refusal = await api.send("POST", "bookmarks/import?scrape=false", "nothing to see");
  const page = await openPage(t, api.url, { statuses: [refusal.status] });
  await button(page, "Choose a file").click();
  await field(page, "Fetch each page for its summary").uncheck();

  await page.route(/import/, (route) => appears(page.getByRole("progressbar")).then(() => route.continue()), {
    times: 1,
  });
  await choose(page, "bookmarks.html", FILE);
  await appears(page.getByText("2 bookmarks imported, 0 already saved, 1 skipped."));
  await appears(
    field(page, "Skipped entries")
      .getByText(/javascript/)
      .first(),
  );
  await assertAccessible(page);
  await expectTitles(page, ["Kites", "Soup"]);
  assert.equal((await api.list("status=unfetched")).length, 2);

  await choose(page, "bookmarks.html", FILE);
  await appears(page.getByText("0 bookmarks imported, 2 already saved, 1 skipped."));
  await choose(page, "letter.txt", "nothing to see");
  await appears(page.getByText((await refusal.json()).detail));
});

test("a file dropped on the web UI is imported, and its pages are fetched", async (t) => {
  const [api, site] = await Promise.all([startGistmark(t), startSite(t, { "/tides": articlePage(TIDES) })]);
  const page = await openPage(t, api.url);
  const dataTransfer = await page.evaluateHandle(
    (text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], "bookmarks.html"));
      return transfer;
    },
    bookmarksFile([{ title: "Tides", url: `${site.url}/tides` }]),
  );
  await page.getByRole("main").dispatchEvent("drop", { dataTransfer });
  await appears(page.getByText("1 bookmark imported"));
  await button(page, "Close").click();
  await appears(card(page, "Tides").getByText("Extracted"));
});

test("each export downloads the library", async (t) => {
  const api = await startGistmark(t);
  const { url } = await api.add("Soup");
  const page = await openPage(t, api.url);
  await button(page, "Export").click();
  await assertAccessible(page);
  for (const format of ["JSON", "HTML", "CSV"]) {
    const choice = page.getByRole("link", { name: format });
    const [download] = await Promise.all([page.waitForEvent("download"), choice.click()]);
    assert.ok(download.suggestedFilename().endsWith(`.${format.toLowerCase()}`));
    assert.ok((await readFile(await download.path(), "utf8")).includes(url));
  }
});
