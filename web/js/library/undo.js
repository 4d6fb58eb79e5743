// The undo history. Its steps are plain data in session storage, so they survive a reload of the tab.

import { editBookmark, restoreBookmark, restoreDeletion, unmergeBookmark } from "../api/bookmarks.js";
import { emitChange } from "../api/changes.js";
import { ApiError } from "../api/http.js";
import { createSearch } from "../api/searches.js";
import { readStored, writeStored } from "../ui/storage.js";
import { SHOWN_WITH_ACTION_MS, toast } from "../ui/toast.js";

/**
 * The request that undoes an action.
 * @typedef {{type: "restore" | "unmerge", id: number}
 *   | {type: "restoreDeletion", deletion: number | undefined}
 *   | {type: "edit", id: number, edit: import("../api/types.js").Edit}
 *   | {type: "createSearch", name: string, query: string}} Step
 */
/** @typedef {{step: Step, message: string, time: number}} Entry */

const MAX_ENTRIES = 100;

/** @type {Entry[]} */
let entries = [];

const save = () => writeStored(sessionStorage, "undo", entries.slice(-MAX_ENTRIES));

/** @param {string} message */
const showUndoButton = (message) => toast(message, { label: "Undo", run: undo });

/** Loads the history, and shows the Undo button again if a reload took it away. */
export function setUpUndo() {
  entries = readStored(sessionStorage, "undo") ?? [];
  const last = entries.at(-1);
  if (last && Date.now() - last.time < SHOWN_WITH_ACTION_MS) showUndoButton(last.message);
}

/**
 * Shows a message with an Undo button, and adds `step` to the history.
 * @param {string} message
 * @param {Step} step
 */
export function offerUndo(message, step) {
  entries.push({ step, message, time: Date.now() });
  save();
  showUndoButton(message);
}

/** Undoes the most recent action in the history. */
export async function undo() {
  const entry = entries.pop();
  if (!entry) return toast("There is nothing to undo.");
  try {
    await run(entry.step);
    toast("Undone.");
  } catch (error) {
    // The step is kept for another try, unless the server says that it can never succeed.
    if (!(error instanceof ApiError && [404, 409].includes(error.status))) entries.push(entry);
    throw error;
  } finally {
    save();
  }
}

/** @param {Step} step */
async function run(step) {
  switch (step.type) {
    case "restore":
      return restoreBookmark(step.id);
    case "unmerge":
      return unmergeBookmark(step.id);
    case "restoreDeletion":
      return restoreDeletion(step.deletion);
    case "edit":
      return editBookmark(step.id, step.edit);
    case "createSearch":
      await createSearch(step.name, step.query);
      return emitChange({ type: "reload" });
  }
}
