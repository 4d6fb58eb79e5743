import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, openPage, PHONE } from "../support/browser.js";
import { startGistmark } from "../support/gistmark.js";
import { button, card, indexed, reader } from "../support/library.js";
import { appears, becomes, disappears } from "../support/wait.js";

const FILLER = "<p>The path follows the shore, and the wind blows over the sands all day.</p>".repeat(40);

const marks = (page) => reader(page).locator("mark.found").allTextContents();
const matchBar = (page) => reader(page).getByRole("group", { name: "Matches" });

function addArticle(api, title, html) {
  const text = html.replace(/<\/p>/g, "\n\n").replace(/<[^>]+>/g, "");
  return api.addPage({ title, html, text, language: "en" });
}

/** Changes the view as the Forward button would, which is much quicker than loading the page. */
function goWithoutLoading(page, query) {
  return page.evaluate((url) => {
    history.pushState(null, "", url);
    dispatchEvent(new PopStateEvent("popstate"));
  }, `?${query}`);
}

/** Returns the paragraph of the current match, if the match is on screen and not covered. */
function currentParagraph(page) {
  return page.evaluate(() => {
    const mark = document.querySelector("mark.current");
    const { left, top, width, height } = mark.getBoundingClientRect();
    return document.elementFromPoint(left + width / 2, top + height / 2) === mark && mark.closest("p").textContent;
  });
}

for (const [device, options] of Object.entries({ desktop: {}, phone: PHONE })) {
  test(`opening a result goes to its first word, and the marks can be stepped through and cleared: ${device}`, async (t) => {
    const api = await startGistmark(t);
    const [first, second, third] = ["A lighthouse stands here.", "Two Lighthouses face it.", "The lighthouse is shut."];
    const folded = `<details><summary>More</summary><p>${third}</p></details>`;
    await addArticle(api, "A walk", `${FILLER}<p>${first}</p>${FILLER}<p>${second}</p>${FILLER}${folded}`);
    await indexed(api);
    const page = await openPage(t, `${api.url}?q=lighthouses`, options);
    const isAt = async (position, paragraph) => {
      await appears(matchBar(page).getByText(`Match ${position} of 3`));
      await becomes(() => currentParagraph(page), paragraph);
    };

    await button(card(page, "A walk"), "Read").click();
    await isAt(1, first);
    assert.deepEqual(await marks(page), ["lighthouse", "Lighthouses", "lighthouse"]);
    assert.equal(await page.evaluate(() => document.activeElement.localName), "mark");
    await assertAccessible(page);
    await page.keyboard.press("k");
    await isAt(3, third);
    await page.keyboard.press("j");
    await isAt(1, first);
    await button(page, "Next match").click();
    await isAt(2, second);
    assert.equal(await matchBar(page).getByRole("status").textContent(), `Match 2 of 3: ${second}`);

    await button(reader(page), "Mark unread").click();
    await appears(button(reader(page), "Mark read"));
    await isAt(2, second);
    await page.reload();
    await isAt(1, first);

    const text = await reader(page).locator(".prose").textContent();
    await button(page, "Clear the marks").click();
    await disappears(matchBar(page));
    assert.deepEqual(await marks(page), []);
    assert.equal(await reader(page).locator(".prose").textContent(), text);
  });
}

test("the reader marks what the server matched, in any script", async (t) => {
  const long = "ä".repeat(60);
  const cases = [
    ["creme", "CRÈME, cre\u0300me and <b>C</b>rème, but no écrémer", ["CRÈME", "cre\u0300me", "C", "rème"]],
    ["strasse", "Die Straße", ["Straße"]],
    ["οδοσ", "Η ΟΔΌΣ και η οδός", ["ΟΔΌΣ", "οδός"]],
    ["lodz", "W Łódź", ["Łódź"]],
    ["istanbul", "İstanbul ve ıstanbul", ["İstanbul", "ıstanbul"]],
    ["كتاب", "هذا كِتَاب جديد", ["كِتَاب"]],
    ["東京タワー", "昨日は東京タワーに行った。京都も", ["東京タワー"]],
    ["猫", "うちの猫", ["猫"]],
    ["도서관", "우리는 도서관에서 만났다", ["도서관"]],
    ["ทะเล", "ฉันชอบไปทะเลมาก", ["ทะเล"]],
    ["c++", "Write C++ and not C", ["C++"]],
    ['"the old pier"', "The boat left the old pier, and the old sailor stayed", ["the old pier"]],
    ["kayak padd -canoe is:untagged", "A kayak is untagged, with paddles", ["kayak", "paddles"]],
    ["onerror", "Type &lt;img src=x onerror=alert(1)&gt; here", ["onerror"]],
    [long, `Ein ${long}b`, [`${long}b`]],
  ];
  const api = await startGistmark(t);
  const { id } = await addArticle(api, "Notes", cases.map(([, html]) => `<p>${html}</p>`).join(""));
  await indexed(api);
  const page = await openPage(t, api.url);
  await appears(card(page, "Notes"));
  // A list in another order has no `matched_words`, so the words then come from the query.
  for (const sort of ["relevance", "newest"]) {
    for (const [q, , expected] of cases) {
      await goWithoutLoading(page, new URLSearchParams({ q, sort, read: id }));
      await becomes(async () => [q, sort, await marks(page)], [q, sort, expected]);
      assert.equal(await reader(page).locator("img").count(), 0);
      await goWithoutLoading(page, "");
    }
  }
});

test("a match in the title is the first, and a bookmark opened without a search has no marks", async (t) => {
  const api = await startGistmark(t);
  await addArticle(api, "The harbour", `${FILLER}<p>The harbour is dry.</p>`);
  await indexed(api);
  const page = await openPage(t, `${api.url}?q=harbuor`);
  await button(card(page, "The harbour"), "Read").click();
  await appears(matchBar(page).getByText("Match 1 of 2"));
  assert.equal(await reader(page).evaluate((dialog) => dialog.scrollTop), 0);

  await page.goto(api.url);
  await button(card(page, "The harbour"), "Read").click();
  await appears(reader(page).getByText("The harbour is dry."));
  assert.deepEqual(await marks(page), []);
  assert.equal(await matchBar(page).count(), 0);
});
