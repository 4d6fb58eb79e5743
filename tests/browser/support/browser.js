import assert from "node:assert/strict";
import { after } from "node:test";
import axe from "axe-core";
import { launchChromium } from "./chromium.js";
import { defer } from "./cleanup.js";
import { DEADLINE_MS } from "./wait.js";

export const PHONE = { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true };

const browser = await launchChromium();
after(() => browser.close());

/**
 * Opens the URL in a new browser profile. The test fails on any console error or warning, except Chromium's message for
 * an HTTP status in `statuses`, and on any request to an origin other than the URL's and those in `origins`.
 */
export async function openPage(t, url, { statuses = [], origins = [], prepare, ...options } = {}) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 900 }, locale: "en-US", ...options });
  context.setDefaultTimeout(DEADLINE_MS);
  const allowed = [url, ...origins].map((address) => new URL(address).origin);
  const errors = [];
  context.on("weberror", (error) => errors.push(error.error().stack));
  context.on("console", (message) => {
    const status = Number(/responded with a status of (\d+)/.exec(message.text())?.[1]);
    if (!["error", "warning"].includes(message.type()) || statuses.includes(status)) return;
    errors.push(`${message.text()} (${message.location().url})`);
  });
  context.on("request", (request) => {
    if (!allowed.includes(new URL(request.url()).origin)) errors.push(`third-party request: ${request.url()}`);
  });
  defer(t, async () => {
    const seen = [...errors];
    await context.close();
    assert.deepEqual(seen, []);
  });

  const page = await context.newPage();
  await prepare?.(page);
  await page.goto(url);
  return page;
}

/** Fails on a serious or critical axe finding, in either theme, and if the page scrolls sideways. */
export async function assertAccessible(page) {
  await page.evaluate(axe.source);
  for (const colorScheme of ["dark", "light"]) {
    await page.emulateMedia({ colorScheme });
    const only = colorScheme === "dark" ? { runOnly: ["color-contrast"] } : {};
    const { violations } = await page.evaluate((options) => window.axe.run(options), {
      ...only,
      preload: false,
      resultTypes: ["violations"],
    });
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    assert.deepEqual(
      serious.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`)),
      [],
    );
  }
  assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= page.viewportSize().width);
}
