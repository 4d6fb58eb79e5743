import { directionOf } from "../../ui/direction.js";
import { h } from "../../ui/dom.js";
import { addMarks } from "./marks.js";
import { matcherFor } from "./matcher.js";

/** A card may cut off a long text after this many characters. */
const VISIBLE_CHARS = 400;

/**
 * Marks the matched words in a card's texts. Returns the excerpt element, unless the texts already contain it.
 * @param {import("../../api/types.js").Bookmark} bookmark a search result
 * @param {string} query
 * @param {import("../../ui/dom.js").Child[]} children
 */
export function highlightMatches(bookmark, query, children) {
  if (!query) return null;
  const elements = children.filter((child) => child instanceof HTMLElement);
  const matcher = matcherFor(bookmark, query);
  for (const element of elements) addMarks(element, matcher);

  const pieces = bookmark.excerpt ?? [];
  const passage = pieces
    .map(({ text }) => text)
    .join("")
    .replace(/^…|…$/g, "");
  // The texts are joined because an excerpt may span several points.
  const visibleText = elements.map((element) => element.textContent.slice(0, VISIBLE_CHARS)).join(" ");
  if (visibleText.replace(/\s+/g, " ").includes(passage)) return null;
  const parts = pieces.map(({ text, match }) => (match ? h("mark", {}, text) : text));
  return h("p", { class: "excerpt", dir: directionOf(passage, bookmark.language) }, ...parts);
}
