// The reader's suggestions for a bookmark: tags, related bookmarks and likely duplicates.

import { applyBulkAction, getSimilar, getSuggestedTags } from "../../api/bookmarks.js";
import { button } from "../../ui/controls.js";
import { h, setChildren } from "../../ui/dom.js";
import { mergeWithUndo } from "../bookmark/actions.js";
import { compactItem } from "../bookmark/compact-item.js";

/** @import { Bookmark } from "../../api/types.js" */

/**
 * Logs a failed request and returns no suggestions, so that the article is still shown.
 * @param {unknown} error
 */
function logAndIgnore(error) {
  console.warn(error);
  return [];
}

/**
 * @param {HTMLElement} element
 * @param {Bookmark} bookmark
 */
export async function showSuggestedTags(element, { id }) {
  const tags = await getSuggestedTags(id).catch(logAndIgnore);
  const buttons = tags.map((tag) =>
    button(tag, () => applyBulkAction({ action: "tag", tags: [tag] }, [id]), {
      class: "tag",
      "aria-label": `Add tag ${tag}`,
    }),
  );
  setChildren(element, tags.length > 0 && h("span", { class: "hint" }, "Suggested tags"), ...buttons);
}

/**
 * @param {HTMLElement} element
 * @param {number} id
 */
export async function showSimilar(element, id) {
  const [duplicates, related] = await Promise.all([
    getSimilar(id, "duplicates").catch(logAndIgnore),
    getSimilar(id, "related").catch(logAndIgnore),
  ]);

  /** @param {Bookmark} other */
  const mergeButton = (other) =>
    button("Merge into this one", async () => {
      await mergeWithUndo(id, [other.id]);
      await showSimilar(element, id);
    });

  const others = related.filter((bookmark) => !duplicates.some((duplicate) => duplicate.id === bookmark.id));
  setChildren(
    element,
    section(
      "Likely duplicates",
      duplicates.map((other) => compactItem(other, mergeButton(other))),
    ),
    section(
      "Related",
      others.map((other) => compactItem(other)),
    ),
  );
}

/** @type {(title: string, items: HTMLElement[]) => HTMLElement | false} */
const section = (title, items) =>
  items.length > 0 &&
  h(
    "section",
    { class: "similar", "aria-label": title },
    h("h2", { class: "label" }, title),
    h("ul", { class: "item-list" }, ...items),
  );
