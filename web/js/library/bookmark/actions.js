// Actions on one bookmark, shared by its card, the reader and the keyboard shortcuts.

import { deleteBookmark, editBookmark, mergeBookmarks } from "../../api/bookmarks.js";
import { offerUndo } from "../undo.js";
import { navigate, viewWith } from "../view.js";

/** @import { Bookmark } from "../../api/types.js" */

/** @param {Bookmark} bookmark */
export function openInReader({ id }) {
  navigate(viewWith({ read: String(id) }));
}

/** @param {Bookmark} bookmark */
export function toggleUnread({ id, unread }) {
  return editBookmark(id, { unread: !unread });
}

/** @param {Bookmark} bookmark */
export async function toggleArchived({ id, archived }) {
  await editBookmark(id, { archived: !archived });
  offerUndo(archived ? "Taken out of the archive." : "Archived.", { type: "edit", id, edit: { archived } });
}

/** @param {Bookmark} bookmark */
export async function deleteWithUndo({ id }) {
  await deleteBookmark(id);
  offerUndo("Bookmark deleted.", { type: "restore", id });
}

/**
 * @param {number} id the bookmark to keep
 * @param {number[]} otherIds
 */
export async function mergeWithUndo(id, otherIds) {
  await mergeBookmarks(id, otherIds);
  offerUndo("Merged, with every note and tag.", { type: "unmerge", id });
}
