import { openDialog } from "../ui/dialog.js";
import { byId, h } from "../ui/dom.js";
import { withErrorToast } from "../ui/toast.js";
import { deleteWithUndo, openInReader, toggleArchived, toggleUnread } from "./bookmark/actions.js";
import { currentReaderView } from "./reader/reader.js";
import { undo } from "./undo.js";

/** @import { Bookmark } from "../api/types.js" */
/** @import { List } from "./list/list.js" */
/** @typedef {{key: string, description: string, run: () => unknown, inReader?: boolean, repeats?: boolean}} Shortcut */

/** Each row has a meaning, and the ways to write it. */
const SEARCH_SYNTAX = [
  ["A phrase", '"spring tide"'],
  ["Without a word", "-moon"],
  ["A tag", "#sea", "tag:sea"],
  ["A site", "site:example.com"],
  ["Unread bookmarks", "!unread", "is:unread"],
  ["Bookmarks without a tag", "!untagged", "is:untagged"],
  ["Combinations", "(tea or coffee) not milk"],
];

/** @param {List} list */
export function setUpShortcuts(list) {
  const shortcuts = shortcutsOf(list);
  shortcuts.push({ key: "?", description: "Show this sheet", run: () => openHelp(shortcuts), inReader: true });
  byId("open-shortcuts").addEventListener("click", () => openHelp(shortcuts));

  addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
    if (document.querySelector(".dialog[open]")) return;
    if (
      event.target instanceof HTMLElement &&
      event.target.matches("input:not([type=checkbox]), textarea, select, .editor *")
    ) {
      if (event.key === "Escape" && !currentReaderView()) event.target.blur();
      return;
    }
    const shortcut = shortcuts.find(({ key }) => key === event.key);
    if (!shortcut || (currentReaderView() && !shortcut.inReader) || (event.repeat && !shortcut.repeats)) return;
    // Keep Escape's default action, which closes the sidebar menu.
    if (event.key !== "Escape") event.preventDefault();
    withErrorToast(shortcut.run)();
  });
}

/**
 * @param {List} list
 * @returns {Shortcut[]}
 */
function shortcutsOf(list) {
  const current = () => currentReaderView() ?? list.current;
  /** @param {(bookmark: Bookmark) => unknown} action */
  const onCurrent = (action) => () => {
    const bookmark = current()?.bookmark;
    return bookmark && action(bookmark);
  };
  /** @param {1 | -1} direction */
  function step(direction) {
    const reader = currentReaderView();
    if (reader) reader.matchBar.step(direction);
    else list.moveFocus(direction);
  }
  return [
    { key: "n", description: "Save a link", run: () => byId("save-url").focus() },
    { key: "/", description: "Search", run: () => byId("search").focus() },
    { key: "j", description: "Next bookmark or match", run: () => step(1), repeats: true, inReader: true },
    { key: "k", description: "Previous bookmark or match", run: () => step(-1), repeats: true, inReader: true },
    {
      key: "o",
      description: "Open the original",
      run: onCurrent(({ url }) => open(url, "_blank", "noreferrer")),
      inReader: true,
    },
    { key: "r", description: "Read it here", run: onCurrent(openInReader) },
    { key: "e", description: "Edit", run: () => current()?.edit(), inReader: true },
    { key: "m", description: "Mark read or unread", run: onCurrent(toggleUnread), inReader: true },
    { key: "a", description: "Archive or unarchive", run: onCurrent(toggleArchived), inReader: true },
    { key: "d", description: "Delete", run: onCurrent(deleteWithUndo), inReader: true },
    { key: "u", description: "Undo", run: undo, inReader: true },
    { key: "x", description: "Select", run: onCurrent((bookmark) => list.selection.toggle(bookmark)) },
    { key: "Escape", description: "Close, cancel or deselect", run: () => list.selection.clear() },
  ];
}

/** @param {Shortcut[]} shortcuts */
function openHelp(shortcuts) {
  /** @type {(term: HTMLElement, meaning: string) => HTMLElement} */
  const row = (term, meaning) => h("div", {}, h("dt", {}, term), h("dd", {}, meaning));
  /** @param {string[]} forms */
  const examples = (forms) =>
    h("span", {}, ...forms.flatMap((form, index) => [index > 0 && ", ", h("code", {}, form)]));
  openDialog(
    "Keyboard shortcuts",
    h(
      "dl",
      { class: "keys" },
      ...shortcuts.map(({ key, description }) => row(h("kbd", {}, key.replace("Escape", "Esc")), description)),
    ),
    h("h3", { class: "label" }, "In a search"),
    h("dl", { class: "syntax" }, ...SEARCH_SYNTAX.map(([meaning, ...forms]) => row(examples(forms), meaning))),
  );
}
