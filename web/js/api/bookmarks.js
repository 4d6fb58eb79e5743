import { emitChange, withConcurrentChanges } from "./changes.js";
import { apiUrl, request, requestWithStatus, upload } from "./http.js";

/** @import { Bookmark, Content, Edit, ImportReport, Stats } from "./types.js" */

/** The most bookmarks that the API returns in one page. */
export const MAX_PAGE_SIZE = 1000;

/**
 * Fetches one page of a list. `next` holds the query parameters of the following page.
 * @param {URLSearchParams} params
 * @param {{path?: string, signal?: AbortSignal}} [options]
 * @returns {Promise<{bookmarks: Bookmark[], next: URLSearchParams | null}>}
 */
export async function listBookmarks(params, { path = "bookmarks", signal } = {}) {
  const { _embedded, _links } = await request("GET", `${path}?${params}`, { signal });
  // Only the link's query is used: behind a proxy, the server may not know its own address.
  return { bookmarks: _embedded.bookmarks, next: _links?.next ? new URL(_links.next.href).searchParams : null };
}

/** @type {(id: number) => Promise<Bookmark>} */
export const getBookmark = (id) => request("GET", `bookmarks/${id}`);

/** @type {(id: number) => Promise<Content>} */
export const getContent = (id) => request("GET", `bookmarks/${id}/content`);

/** @type {(id: number, kind: "related" | "duplicates") => Promise<Bookmark[]>} */
export const getSimilar = async (id, kind) => (await request("GET", `bookmarks/${id}/${kind}`))._embedded.bookmarks;

/** @type {(id: number) => Promise<string[]>} */
export const getSuggestedTags = async (id) => (await request("GET", `bookmarks/${id}/suggested-tags`)).tags;

/** @type {() => Promise<{bookmarks: Bookmark[]}[]>} */
export const getDuplicateGroups = async () => (await request("GET", "bookmarks/duplicates")).groups;

/** @type {() => Promise<Stats>} */
export const getStats = () => request("GET", "bookmarks/stats");

/**
 * Counts the bookmarks that match a list's filters exactly.
 * @type {(params: URLSearchParams, signal?: AbortSignal) => Promise<number>}
 */
export const countBookmarks = async (params, signal) =>
  (await request("GET", `bookmarks/count?${params}`, { signal })).count;

/** @type {(format: string) => string} */
export const exportUrl = (format) => apiUrl(`bookmarks/export?format=${format}`);

/** @param {Edit & {html?: string}} fields */
export const saveBookmark = (fields) => writeOne("POST", "bookmarks", fields);

/** @type {(id: number, edit: Edit) => Promise<WriteResult>} */
export const editBookmark = (id, edit) => writeOne("PATCH", `bookmarks/${id}`, edit);

/** @param {number} id */
export const refreshBookmark = (id) => writeOne("POST", `bookmarks/${id}/refresh`);

/** @param {number} id */
export async function deleteBookmark(id) {
  await request("DELETE", `bookmarks/${id}`);
  emitChange({ type: "deleted", id });
}

/** @param {number} id */
export const restoreBookmark = (id) => writeOne("POST", `bookmarks/${id}/restore`);

/** @type {(id: number, ids: number[]) => Promise<unknown>} */
export const mergeBookmarks = (id, ids) => writeMany(`bookmarks/${id}/merge`, { ids });

/**
 * Undoes the latest merge into a bookmark.
 * @param {number} id
 */
export const unmergeBookmark = (id) => writeMany(`bookmarks/${id}/unmerge`);

/**
 * @param {{action: string, tags?: string[]}} change
 * @param {number[] | URLSearchParams} target bookmark ids, or the query parameters of a whole list
 * @returns {Promise<{changed: number, deletion?: number}>}
 */
export function applyBulkAction(change, target) {
  return Array.isArray(target)
    ? writeMany("bookmarks/bulk", { ...change, ids: target })
    : writeMany(`bookmarks/bulk?${target}`, { ...change, all: true });
}

/** @param {number | undefined} deletion */
export const restoreDeletion = (deletion) => writeMany("bookmarks/restore", { deletion });

/** @type {(from: string, to: string) => Promise<{changed: number}>} */
export const renameTag = (from, to) => writeMany("tags/rename", { from, to });

/**
 * @param {Blob} file
 * @param {{scrape: boolean, onProgress: (fraction: number) => void}} options
 * @returns {Promise<ImportReport>}
 */
export async function importFile(file, { scrape, onProgress }) {
  const report = await upload(`bookmarks/import${scrape ? "" : "?scrape=false"}`, file, onProgress);
  emitChange({ type: "reload" });
  return report;
}

/** @typedef {{bookmark: Bookmark, isNew: boolean}} WriteResult */

/**
 * Changes one bookmark and emits the result. If the event stream reported a change to it during the request, the
 * response may be outdated (still `pending`, when the summary has arrived), so a reload is emitted instead.
 * @param {string} method
 * @param {string} path
 * @param {object} [body]
 * @returns {Promise<WriteResult>}
 */
async function writeOne(method, path, body) {
  const [{ status, data: bookmark }, concurrentChanges] = await withConcurrentChanges(
    requestWithStatus(method, path, { body }),
  );
  const { id } = bookmark;
  const isNew = status === 201;
  const isOutdated = concurrentChanges.some((change) => "id" in change && change.id === id);
  emitChange(isOutdated ? { type: "reload" } : { type: isNew ? "created" : "updated", id, bookmark });
  return { bookmark, isNew };
}

/**
 * @param {string} path
 * @param {object} [body]
 */
async function writeMany(path, body) {
  const response = await request("POST", path, { body });
  emitChange({ type: "reload" });
  return response;
}
