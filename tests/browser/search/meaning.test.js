import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, openPage, PHONE } from "../support/browser.js";
import { ACCOUNT, startGistmark } from "../support/gistmark.js";
import { button, card, expectTitles, field, logIn } from "../support/library.js";
import { onnxFile, TOKENIZER } from "../support/model.js";
import { startSite } from "../support/servers.js";
import { appears, becomes, disappears } from "../support/wait.js";

const MODEL = "Xenova/all-MiniLM-L6-v2";
const TOKENIZER_PATH = `/${MODEL}/resolve/main/tokenizer.json`;
const ONNX_PATH = `/${MODEL}/resolve/main/onnx/model.onnx`;
const ONNX = onnxFile(2_000_000);

const meaningSwitch = (page) => page.getByRole("checkbox", { name: "Search by meaning" });
const unavailable = (response) => response.writeHead(503).end();

/** Starts gistmark with a stand-in for Hugging Face that serves `files`. */
async function startWithHub(t, files, { settings, account } = {}) {
  const hub = await startSite(t, files);
  const api = await startGistmark(t, { settings: { HF_ENDPOINT: hub.url, ...settings }, account });
  return { api, hub };
}

test("one click downloads the model with progress, and searches then find bookmarks by meaning", async (t) => {
  let finishDownload;
  function inTwoParts(response) {
    response.writeHead(200, { "Content-Length": ONNX.length }).write(ONNX.subarray(0, 500_000));
    finishDownload = () => response.end(ONNX.subarray(500_000));
  }
  const { api, hub } = await startWithHub(t, { [TOKENIZER_PATH]: TOKENIZER, [ONNX_PATH]: inTwoParts });
  await api.add("Tide and waves");
  await api.add("Baking a loaf");
  const page = await openPage(t, `${api.url}settings`);
  await appears(page.getByText(`downloads the model ${MODEL}`));
  assert.equal(hub.requestsFor(TOKENIZER_PATH).length, 0);

  await meaningSwitch(page).check();
  await appears(page.getByText("0.5 MB of 2.0 MB"));
  const progress = page.getByRole("progressbar", { name: "Downloading the model" });
  assert.equal((await progress.evaluate((bar) => bar.position)).toFixed(2), "0.25");
  await assertAccessible(page);
  finishDownload();
  await appears(page.getByRole("status").getByText("Search by meaning is ready."));
  await appears(page.getByText("2 bookmarks"));
  await disappears(page.getByRole("progressbar"));

  await page.goto(`${api.url}?q=ocean`);
  await expectTitles(page, ["Tide and waves"]);
  await appears(card(page, "Tide and waves").getByText("Similar meaning"));
  await appears(page.getByText("Nothing matches exactly. These are matches by meaning."));

  await page.goto(`${api.url}settings`);
  await appears(page.getByText("Search by meaning is ready."));
  await meaningSwitch(page).press("Space");
  await disappears(page.getByText("Search by meaning is ready."));
  await page.goto(`${api.url}?q=ocean`);
  await appears(page.getByText("No bookmark matches."));
});

test("a failed download names its cause, and can be tried again", async (t) => {
  const { api, hub } = await startWithHub(t, { [TOKENIZER_PATH]: unavailable });
  const page = await openPage(t, `${api.url}settings`, PHONE);
  await meaningSwitch(page).check();
  await appears(page.getByRole("alert").getByText(/could not be downloaded.*503/));
  await assertAccessible(page);

  Object.assign(hub.pages, { [TOKENIZER_PATH]: TOKENIZER, [ONNX_PATH]: ONNX });
  await button(page, "Try again").press("Enter");
  await appears(page.getByText("Search by meaning is ready."));
  await disappears(button(page, "Try again"));
  assert.equal(await page.evaluate(() => document.activeElement.id), "meaning");
});

test("indexing by meaning shows how far it has got", async (t) => {
  const { api } = await startWithHub(t, { [TOKENIZER_PATH]: TOKENIZER, [ONNX_PATH]: ONNX });
  await api.call("PUT", "settings/meaning", { enabled: true });
  // The test's model is too quick to be seen at work, so the test sets the counts.
  async function halfway(route) {
    await route.fulfill({ json: { ...(await api.call("GET", "settings/meaning")), embedded: 300, waiting: 900 } });
  }
  const page = await openPage(t, `${api.url}settings`, {
    prepare: (blank) => blank.route("**/settings/meaning", halfway),
  });
  await appears(page.getByText("300 of 1,200"));
  assert.equal(await page.getByRole("progressbar", { name: "Indexing" }).evaluate((bar) => bar.position), 0.25);
  await page.unrouteAll({ behavior: "wait" });
});

for (const value of ["on", "off"]) {
  test(`GISTMARK_MEANING=${value} fixes the switch, and the settings say so`, async (t) => {
    const files = { [TOKENIZER_PATH]: unavailable };
    const { api } = await startWithHub(t, files, { settings: { GISTMARK_MEANING: value } });
    const page = await openPage(t, `${api.url}settings`);
    await appears(page.getByText(`GISTMARK_MEANING keeps it ${value}`));
    if (value === "on") await appears(page.getByRole("alert").getByText("could not be downloaded"));
    assert.ok(await meaningSwitch(page).isDisabled());
    assert.equal(await meaningSwitch(page).isChecked(), value === "on");
    assert.equal(await button(page, "Try again").count(), 0);
  });
}

test("a later account is told that it may not use the switch, and is given the MCP address", async (t) => {
  const { api } = await startWithHub(t, {}, { account: ACCOUNT });
  const second = { ...ACCOUNT, name: "second" };
  api.addAccount(second);
  const page = await openPage(t, `${api.url}login?next=settings`, { statuses: [403] });
  await logIn(page, second);
  await meaningSwitch(page).click();
  await appears(page.locator(".toast").getByText("only the first account"));
  await becomes(() => meaningSwitch(page).isChecked(), false);

  await appears(page.getByText("Authorization: Bearer TOKEN"));
  assert.equal(await field(page, "MCP address").inputValue(), `${api.url}mcp`);
});
