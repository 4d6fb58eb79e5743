// What the library can add to a bookmark in the reader: tags that may fit, related bookmarks and duplicates.

import { changeMany, getAlike, getSuggestedTags, mergeBookmarks } from "../api/bookmarks.js";
import { byline } from "../ui/byline.js";
import { button } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { titleOf } from "../ui/format.js";
import { toast } from "../ui/toast.js";
import { viewLink, viewWith } from "./view.js";

/** @import { Bookmark } from "../api/types.js" */

/**
 * These are extras: where they cannot be had, the article is shown without them.
 * @param {unknown} error
 */
function none(error) {
  console.warn(error);
  return [];
}

/**
 * @param {HTMLElement} element
 * @param {Bookmark} bookmark
 */
export async function showSuggestedTags(element, { id }) {
  const tags = await getSuggestedTags(id).catch(none);
  const buttons = tags.map((tag) =>
    button(tag, () => changeMany({ action: "tag", tags: [tag] }, [id]), {
      class: "tag",
      "aria-label": `Add tag ${tag}`,
    }),
  );
  fill(element, tags.length > 0 && h("span", { class: "hint" }, "Suggested tags"), ...buttons);
}

/**
 * @param {HTMLElement} element
 * @param {number} id
 */
export async function showAlike(element, id) {
  const [duplicates, related] = await Promise.all([
    getAlike(id, "duplicates").catch(none),
    getAlike(id, "related").catch(none),
  ]);

  /** @param {Bookmark} other */
  const mergeButton = (other) =>
    button("Merge into this one", async () => {
      await mergeBookmarks(id, [other.id]);
      toast("Merged, with its note and tags.");
      await showAlike(element, id);
    });

  const others = related.filter((bookmark) => !duplicates.some((duplicate) => duplicate.id === bookmark.id));
  fill(
    element,
    section(
      "Likely duplicates",
      duplicates.map((other) => mention(other, mergeButton(other))),
    ),
    section(
      "Related",
      others.map((other) => mention(other)),
    ),
  );
}

/** @type {(title: string, items: HTMLElement[]) => HTMLElement | false} */
const section = (title, items) =>
  items.length > 0 &&
  h(
    "section",
    { class: "alike", "aria-label": title },
    h("h2", { class: "label" }, title),
    h("ul", { class: "mentions" }, ...items),
  );

/**
 * A bookmark in brief, linked to the reader. With an action it also shows its address, which is how duplicates differ.
 * @param {Bookmark} bookmark
 * @param {HTMLElement} [action]
 */
export function mention(bookmark, action) {
  const link = viewLink(viewWith({ read: String(bookmark.id) }), { dir: "auto" }, titleOf(bookmark));
  const address = action && h("p", { class: "hint" }, bookmark.url);
  return h("li", {}, h("div", {}, link, h("p", { class: "facts" }, ...byline(bookmark)), address), action);
}
