import { byline } from "../../ui/byline.js";
import { directionOf } from "../../ui/direction.js";
import { h } from "../../ui/dom.js";
import { titleOf } from "../../ui/format.js";
import { viewLink, viewWith } from "../view.js";

/** @import { Bookmark } from "../../api/types.js" */

/**
 * A compact list item that links to the reader. With an action it also shows the URL, to tell duplicates apart.
 * @param {Bookmark} bookmark
 * @param {HTMLElement} [action]
 */
export function compactItem(bookmark, action) {
  const title = titleOf(bookmark);
  const link = viewLink(viewWith({ read: String(bookmark.id) }), { dir: directionOf(title, bookmark.language) }, title);
  const address = action && h("p", { class: "hint" }, bookmark.url);
  return h("li", {}, h("div", {}, link, h("p", { class: "metadata" }, ...byline(bookmark)), address), action);
}
