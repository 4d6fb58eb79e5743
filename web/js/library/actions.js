// What can be done to one bookmark, from its card, the reader or the keyboard.

import { deleteBookmark, editBookmark, restoreBookmark } from "../api/bookmarks.js";
import { offerUndo } from "./undo.js";
import { go, viewWith } from "./view.js";

/** @import { Bookmark } from "../api/types.js" */

/** @param {Bookmark} bookmark */
export function read({ id }) {
  go(viewWith({ read: String(id) }));
}

/** @param {Bookmark} bookmark */
export function toggleUnread({ id, unread }) {
  return editBookmark(id, { unread: !unread });
}

/** @param {Bookmark} bookmark */
export async function toggleArchived({ id, archived }) {
  await editBookmark(id, { archived: !archived });
  offerUndo(archived ? "Taken out of the archive." : "Archived.", () => editBookmark(id, { archived }));
}

/** @param {Bookmark} bookmark */
export async function remove({ id }) {
  await deleteBookmark(id);
  offerUndo("Bookmark deleted.", () => restoreBookmark(id));
}
