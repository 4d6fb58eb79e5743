import { openDialog } from "../ui/dialog.js";
import { byId, h } from "../ui/dom.js";
import { reporting } from "../ui/toast.js";
import { read, remove, toggleArchived, toggleUnread } from "./actions.js";
import { currentReading } from "./reader.js";
import { undo } from "./undo.js";

/** @import { Bookmark } from "../api/types.js" */
/** @import { List } from "./list.js" */
/** @typedef {{key: string, does: string, run: () => unknown, inReader?: boolean, repeats?: boolean}} Shortcut */

const SEARCH_SYNTAX = [
  ['"spring tide"', "A phrase"],
  ["#sea", "A tag"],
  ["site:example.com", "A site"],
  ["!unread", "Unread bookmarks"],
  ["!untagged", "Bookmarks without a tag"],
  ["(tea or coffee) not milk", "Combinations"],
];

/** @param {List} list */
export function setUpShortcuts(list) {
  const shortcuts = shortcutsOf(list);
  shortcuts.push({ key: "?", does: "Show this sheet", run: () => openSheet(shortcuts), inReader: true });
  byId("open-shortcuts").addEventListener("click", () => openSheet(shortcuts));

  addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
    if (document.querySelector(".dialog[open]")) return;
    if (
      event.target instanceof HTMLElement &&
      event.target.matches("input:not([type=checkbox]), textarea, select, .editor *")
    ) {
      if (event.key === "Escape" && !currentReading()) event.target.blur();
      return;
    }
    const shortcut = shortcuts.find(({ key }) => key === event.key);
    if (!shortcut || (currentReading() && !shortcut.inReader) || (event.repeat && !shortcut.repeats)) return;
    // Escape also closes the menu, which is the browser's doing.
    if (event.key !== "Escape") event.preventDefault();
    reporting(shortcut.run)();
  });
}

/**
 * @param {List} list
 * @returns {Shortcut[]}
 */
function shortcutsOf(list) {
  const current = () => currentReading() ?? list.current;
  /** @param {(bookmark: Bookmark) => unknown} action */
  const onCurrent = (action) => () => {
    const bookmark = current()?.bookmark;
    return bookmark && action(bookmark);
  };
  return [
    { key: "n", does: "Save a link", run: () => byId("save-url").focus() },
    { key: "/", does: "Search", run: () => byId("search").focus() },
    { key: "j", does: "Next bookmark", run: () => list.step(1), repeats: true },
    { key: "k", does: "Previous bookmark", run: () => list.step(-1), repeats: true },
    {
      key: "o",
      does: "Open the original",
      run: onCurrent(({ url }) => open(url, "_blank", "noreferrer")),
      inReader: true,
    },
    { key: "r", does: "Read it here", run: onCurrent(read) },
    { key: "e", does: "Edit", run: () => current()?.edit(), inReader: true },
    { key: "m", does: "Mark read or unread", run: onCurrent(toggleUnread), inReader: true },
    { key: "a", does: "Archive or unarchive", run: onCurrent(toggleArchived), inReader: true },
    { key: "d", does: "Delete", run: onCurrent(remove), inReader: true },
    { key: "u", does: "Undo", run: undo, inReader: true },
    { key: "x", does: "Select", run: onCurrent(({ id }) => list.selection.toggle(id)) },
    { key: "Escape", does: "Close, cancel or deselect", run: () => list.selection.clear() },
  ];
}

/** @param {Shortcut[]} shortcuts */
function openSheet(shortcuts) {
  /** @type {(term: HTMLElement, meaning: string) => HTMLElement} */
  const row = (term, meaning) => h("div", {}, h("dt", {}, term), h("dd", {}, meaning));
  openDialog(
    "Keyboard shortcuts",
    h(
      "dl",
      { class: "keys" },
      ...shortcuts.map(({ key, does }) => row(h("kbd", {}, key.replace("Escape", "Esc")), does)),
    ),
    h("h3", { class: "label" }, "In a search"),
    h("dl", { class: "syntax" }, ...SEARCH_SYNTAX.map(([example, meaning]) => row(h("code", {}, example), meaning))),
  );
}
