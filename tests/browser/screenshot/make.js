// Makes docs/images/library.png: the real binary summarises the sample pages, and Chromium takes a screenshot.

import { fileURLToPath } from "node:url";
import { test } from "node:test";
import { articlePage } from "../support/articles.js";
import { openPage } from "../support/browser.js";
import { startGistmark } from "../support/gistmark.js";
import { button, expectTitles, link, sidebar } from "../support/library.js";
import { startSite } from "../support/servers.js";
import { appears } from "../support/wait.js";
import { PAGES } from "./pages.js";

test("library.png", async (t) => {
  const [api, site] = await Promise.all([startGistmark(t), startSite(t, {})]);
  for (const [n, { site: name, title, text, steps, ...fields }] of PAGES.entries()) {
    const extra = steps && `<ol>${steps.map((step) => `<li>${step}</li>`).join("")}</ol>`;
    site.pages[`/${n}`] = articlePage(
      { title, text },
      { head: `<meta property="og:site_name" content="${name}">`, extra },
    );
    await api.saveAndFetch(`${site.url}/${n}`, fields);
  }
  await api.call("POST", "searches", { name: "Weekend projects", query: "#how-to" });

  const page = await openPage(t, api.url, { viewport: { width: 1200, height: 850 }, deviceScaleFactor: 2 });
  await expectTitles(page, PAGES.map(({ title }) => title).reverse());
  await appears(link(sidebar(page), `Bookmarks ${PAGES.length}`));
  await button(page, "Nested under nature").click();
  await page.getByRole("heading", { name: "Bookmarks" }).click();
  await page.screenshot({ path: fileURLToPath(new URL("../../../docs/images/library.png", import.meta.url)) });
});
