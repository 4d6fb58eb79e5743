// The line above a search's results, which says how many match exactly and what else is listed.

import { byId, createUpdater, h } from "../../ui/dom.js";
import { describeCount, describeInexact } from "../search/match-kinds.js";

const element = byId("count-line");
const update = createUpdater(element);

/**
 * @param {import("./results.js").Results} results
 * @param {number | null} count
 */
export function showCountLine({ params, state, bookmarks }, count) {
  const isSearch = params.has("q") || params.has("tag");
  element.classList.toggle("in-use", isSearch);
  // The last line stays with the last results, so that typing a search does not flicker.
  if (isSearch && state === "loading") return;
  if (!isSearch || count === null || bookmarks.length === 0) return update(null, () => []);

  const inexact = describeInexact(bookmarks);
  const [lead, rest] =
    count === 0 && inexact
      ? ["Nothing matches exactly.", ` These are ${inexact}.`]
      : [describeCount(count, params), inexact && `, shown with ${inexact}`];
  update([lead, rest], () => [h("strong", {}, lead), rest]);
}
