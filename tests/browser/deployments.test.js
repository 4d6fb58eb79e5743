import assert from "node:assert/strict";
import { test } from "node:test";
import { articlePage, BREAD, TIDES } from "./support/articles.js";
import { assertAccessible, openPage } from "./support/browser.js";
import { ACCOUNT, startGistmark, startRole } from "./support/gistmark.js";
import {
  assertSummaryArrives,
  button,
  card,
  expectTitles,
  field,
  link,
  logIn,
  saveLink,
  sidebar,
} from "./support/library.js";
import { startProxy, startSite, startStaticServer } from "./support/servers.js";
import { createServices } from "./support/services.js";
import { appears, becomes, disappears } from "./support/wait.js";

test("on Postgres and RabbitMQ, a notice shows until workers start, and then summaries arrive", async (t) => {
  const { settings, workerCount } = await createServices(t);
  const [api, site] = await Promise.all([
    startGistmark(t, { role: "api", settings }),
    startSite(t, { "/bread": articlePage(BREAD) }),
  ]);
  const page = await openPage(t, api.url);
  const notice = page.getByRole("alert").getByText("nothing is working on them");

  await saveLink(page, `${site.url}/bread`);
  await appears(notice);
  await assertAccessible(page);

  startRole(t, "worker", settings);
  startRole(t, "worker", settings);
  await becomes(workerCount, 2);
  await appears(card(page, BREAD.title));
  await disappears(notice);
  await assertSummaryArrives(t, page, api);
});

for (const status of [204, 501]) {
  test(`the web UI polls when the event stream answers ${status}`, async (t) => {
    const api = await startGistmark(t);
    const prepare = (blank) => blank.route("**/bookmarks/events", (route) => route.fulfill({ status }));
    await assertSummaryArrives(t, await openPage(t, api.url, { prepare, statuses: [status] }), api);
  });
}

test("behind a proxy with a path prefix, every request stays under the prefix", async (t) => {
  const proxy = await startProxy(t, "/apps/marks");
  const api = await startGistmark(t, { account: ACCOUNT, settings: { GISTMARK_PUBLIC_URL: proxy.url } });
  proxy.target = api.url;
  const page = await openPage(t, `${proxy.url}/`);
  await logIn(page, ACCOUNT);
  await assertSummaryArrives(t, page, api);

  const [{ id }] = await api.list();
  await api.call("PATCH", `bookmarks/${id}`, { shared: true });
  await link(page, "Settings").click();
  await field(page, "Show my shared bookmarks on a public page").check();
  await page.goto(await field(page, "Public page").inputValue());
  await expectTitles(page, [TIDES.title]);
  assert.deepEqual(proxy.requestsOutsidePrefix, []);
});

test("behind a proxy with a login of its own, the manifest is requested with the proxy's cookie", async (t) => {
  const proxy = await startProxy(t, "/marks", { requiredCookie: "pass=yes" });
  const api = await startGistmark(t, { settings: { GISTMARK_PUBLIC_URL: proxy.url, GISTMARK_OPEN: "true" } });
  proxy.target = api.url;
  const prepare = (blank) => blank.context().addCookies([{ name: "pass", value: "yes", url: `${proxy.url}/` }]);
  const page = await openPage(t, `${proxy.url}/`, { prepare });
  const devtools = await page.context().newCDPSession(page);

  for (const path of ["", "login", "save", "settings"]) {
    await page.goto(`${proxy.url}/${path}`);
    const { data } = await devtools.send("Page.getAppManifest");
    assert.equal(JSON.parse(data).name, "gistmark");
  }
});

test("from a static server, the web UI takes the API's address from ?api= and remembers it", async (t) => {
  const origin = await startStaticServer(t);
  const api = await startGistmark(t, { account: ACCOUNT, settings: { GISTMARK_CORS_ORIGINS: origin } });
  const page = await openPage(t, `${origin}/?api=${api.url}`, { origins: [api.url], statuses: [401] });
  await logIn(page, ACCOUNT);
  await assertSummaryArrives(t, page, api);

  await page.goto(origin);
  await expectTitles(page, [TIDES.title]);
  await link(page, "Settings").click();
  await appears(page.getByText(`Logged in as ${ACCOUNT.name}.`));

  const other = await startSite(t, {});
  await page.goto(`${origin}/?api=${other.url}`);
  await appears(page.getByText("the link that you followed names another address"));
});

test("from a static server, the web UI asks for the API's address", async (t) => {
  const origin = await startStaticServer(t);
  const api = await startGistmark(t, { settings: { GISTMARK_CORS_ORIGINS: origin } });
  await api.add("Soup");
  const page = await openPage(t, origin, { origins: [api.url], statuses: [404] });
  await field(page, "API address").fill(api.url);
  await assertAccessible(page);
  await button(page, "Connect").click();
  await button(card(page, "Soup"), "Archive").click();
  await appears(link(sidebar(page), "Archived 1"));
});

test("served by the binary, the web UI ignores ?api=", async (t) => {
  const [api, other] = await Promise.all([startGistmark(t), startSite(t, {})]);
  await api.add("Soup");
  const page = await openPage(t, `${api.url}?api=${other.url}`);
  await expectTitles(page, ["Soup"]);
  assert.equal(await page.evaluate(() => localStorage.length), 0);
});
