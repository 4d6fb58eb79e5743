import { listBookmarks, MAX_PAGE_SIZE } from "./bookmarks.js";
import { emitChange } from "./changes.js";
import { request } from "./http.js";

/** @import { TrashEntry } from "./types.js" */

/**
 * Fetches up to `count` deleted bookmarks, the most recently deleted first.
 * @param {number} count
 */
export async function listTrash(count) {
  /** @type {TrashEntry[]} */
  const entries = [];
  /** @type {URLSearchParams | null} */
  let params = new URLSearchParams();
  while (params && entries.length < count) {
    params.set("size", String(Math.min(MAX_PAGE_SIZE, count - entries.length)));
    const page = await listBookmarks(params, { path: "bookmarks/trash" });
    entries.push(.../** @type {TrashEntry[]} */ (page.bookmarks));
    params = page.next;
  }
  return { entries, hasMore: params !== null };
}

/** @param {number} id */
export async function deleteForGood(id) {
  await request("DELETE", `bookmarks/trash/${id}`);
  emitChange({ type: "reload" });
}

/** @returns {Promise<{changed: number}>} */
export async function emptyTrash() {
  const response = await request("DELETE", "bookmarks/trash");
  emitChange({ type: "reload" });
  return response;
}
