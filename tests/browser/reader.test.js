import { test } from "node:test";
import { assertAccessible, openPage, PHONE } from "./support/browser.js";
import { startGistmark } from "./support/gistmark.js";
import { button, lists, reader } from "./support/library.js";
import { appears } from "./support/wait.js";

test("the reader opens from its address, and a deletion there can be undone", async (t) => {
  const api = await startGistmark(t);
  const { id } = await api.add("Soup");
  const page = await openPage(t, `${api.url}?read=${id}`, { ...PHONE, statuses: [404] });
  await appears(reader(page).getByText("No text of this page is kept."));
  await assertAccessible(page);

  await button(reader(page), "Delete").click();
  await page.waitForURL(api.url);
  await button(page, "Undo").click();
  await lists(page, ["Soup"]);

  await page.goto(`${api.url}?read=999`);
  await appears(
    reader(page)
      .getByRole("alert")
      .getByText(/bookmark/),
  );
});
