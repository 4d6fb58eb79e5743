import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, openPage } from "./support/browser.js";
import { ACCOUNT, Client, startGistmark } from "./support/gistmark.js";
import { button, expectTitles, field, link, logIn, sidebar, titles } from "./support/library.js";
import { startSite } from "./support/servers.js";
import { appears, becomes, disappears } from "./support/wait.js";

async function openSettings(t, options) {
  const api = await startGistmark(t, { account: ACCOUNT });
  const page = await openPage(t, `${api.url}login?next=settings`, options);
  await logIn(page, ACCOUNT);
  await appears(page.getByText(`Logged in as ${ACCOUNT.name}.`));
  return { api, page };
}

test("logging in returns to the requested URL, also after the session has expired", async (t) => {
  const api = await startGistmark(t, { account: ACCOUNT });
  await api.add("Soup");
  await api.add("Kites");
  const wanted = `${api.url}bookmarks?q=soup`;
  const page = await openPage(t, wanted, { statuses: [401] });

  await logIn(page, { ...ACCOUNT, password: "not the password" });
  await appears(page.getByRole("alert").getByText(/wrong/));
  await assertAccessible(page);
  await logIn(page, ACCOUNT);
  await expectTitles(page, ["Soup"]);
  assert.equal(page.url(), wanted);

  await page.context().clearCookies();
  await api.add("Another change");
  await logIn(page, ACCOUNT);
  await page.waitForURL(wanted);
});

test("logging in never redirects to another site", async (t) => {
  const [api, site] = await Promise.all([startGistmark(t, { account: ACCOUNT }), startSite(t, {})]);
  const page = await openPage(t, `${api.url}login?next=${site.url.replace("http:", "")}`);
  await logIn(page, ACCOUNT);
  await page.waitForURL(api.url);
});

test("the new password works after a password change and a logout", async (t) => {
  const { api, page } = await openSettings(t);
  const password = "another long password";
  await field(page, "Current password").fill(ACCOUNT.password);
  await field(page, "New password").fill(password);
  await button(page, "Change password").click();
  await appears(page.getByText("Password changed."));

  await button(page, "Log out").click();
  await page.waitForURL(`${api.url}login`);
  assert.equal((await page.request.get(`${api.url}account`)).status(), 401);
  await logIn(page, { ...ACCOUNT, password });
  await appears(link(sidebar(page), "Bookmarks"));
});

test("a token works from its creation until it is revoked", async (t) => {
  const { api, page } = await openSettings(t, { permissions: ["clipboard-read", "clipboard-write"] });
  await field(page, "Token label").fill("Phone");
  await button(page, "Create token").click();
  await button(page.locator("#new-token"), "Copy").click();
  await appears(page.getByText("Copied."));
  await assertAccessible(page);
  const app = new Client(api.url, await page.evaluate(() => navigator.clipboard.readText()));
  assert.equal((await app.call("GET", "account")).name, ACCOUNT.name);

  const row = page.getByRole("listitem").filter({ hasText: "Phone" });
  await button(row, "Revoke").click();
  await button(page, "Revoke token").click();
  await disappears(row);
  assert.equal((await app.send("GET", "account")).status, 401);
});

test("a feed's address works until feeds are turned off", async (t) => {
  const { api, page } = await openSettings(t);
  await api.add("Soup");
  await button(page, "Turn on feeds").click();
  const feed = await field(page, "All bookmarks").inputValue();
  assert.match(await (await fetch(feed)).text(), /Soup/);

  await button(page, "Turn off feeds").click();
  await appears(button(page, "Turn on feeds"));
  assert.equal((await fetch(feed)).status, 404);
});

test("the public page shows shared bookmarks to anyone, as text and without notes", async (t) => {
  const { api, page } = await openSettings(t);
  await api.addMany(60);
  for (const { id } of await api.list()) await api.call("PATCH", `bookmarks/${id}`, { shared: true });
  await api.add("Private");
  await api.add("<b>Soup</b>", { shared: true, note: "my secret", description: "With leeks." });
  await field(page, "Show my shared bookmarks on a public page").check();

  const visitor = await openPage(t, await field(page, "Public page").inputValue());
  await appears(visitor.getByRole("heading", { name: `Shared by ${ACCOUNT.name}` }));
  await appears(link(visitor, "<b>Soup</b>"));
  await assertAccessible(visitor);
  await button(visitor, "Show more").click();
  await becomes(async () => (await titles(visitor)).length, 61);
  assert.doesNotMatch(await visitor.locator("body").innerText(), /Private|my secret/);
});

test("without an account the settings say how to make one, and a chosen theme is kept", async (t) => {
  const api = await startGistmark(t);
  const page = await openPage(t, api.url);
  await link(page, "Settings").click();
  await appears(page.getByText("gistmark user add NAME"));
  assert.equal(await field(page, "Server address").inputValue(), api.url.slice(0, -1));
  await assertAccessible(page);

  await field(page, "Theme").selectOption("Dark");
  await link(page, "Bookmarks").click();
  await page.waitForURL(api.url);
  assert.equal(await page.evaluate(() => getComputedStyle(document.documentElement).colorScheme), "dark");
});
