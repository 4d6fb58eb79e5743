import { button } from "../../ui/controls.js";
import { directionOf } from "../../ui/direction.js";
import { createUpdater, externalLink, h } from "../../ui/dom.js";
import { titleOf } from "../../ui/format.js";
import { pointsOf, summaryOf } from "../../ui/summary.js";
import { deleteWithUndo, openInReader, toggleArchived, toggleUnread } from "../bookmark/actions.js";
import { editorForm, hasUnsavedEdit } from "../bookmark/editor.js";
import { metadata, noteOf, statusLines, tagLinks } from "../bookmark/parts.js";
import { highlightMatches } from "../search/highlight.js";
import { isExact, matchBadge } from "../search/match-kinds.js";
import { currentView } from "../view.js";

/** @import { Bookmark } from "../../api/types.js" */

/** One bookmark in the list. Updates never rebuild its buttons or its editor, so focus and typed text are kept. */
export class Card {
  #checkbox = h("input", { type: "checkbox", class: "select-box", "aria-label": "Select" });
  #body = h("div", { class: "card-body" });
  #tags = h("div", { class: "tags" });
  #updateBody = createUpdater(this.#body);
  #updateTags = createUpdater(this.#tags);
  #read = button("", () => openInReader(this.bookmark));
  #markRead = button("Mark read", () => toggleUnread(this.bookmark));
  #archive = button("", () => toggleArchived(this.bookmark));
  #draftBadge = h("span", { class: "badge warning" }, "Unsaved edit");
  #actions = h(
    "div",
    { class: "actions" },
    this.#read,
    this.#markRead,
    button("Edit", () => this.edit()),
    this.#archive,
    button("Delete", () => deleteWithUndo(this.bookmark)),
  );
  #article = h("article", {}, this.#checkbox, this.#body, h("footer", {}, this.#tags, this.#draftBadge, this.#actions));
  element = h("li", { class: "card", tabindex: -1 }, this.#article);
  #selection;

  /**
   * @param {Bookmark} bookmark
   * @param {import("./selection.js").Selection} selection
   */
  constructor(bookmark, selection) {
    this.bookmark = bookmark;
    this.#selection = selection;
    this.#checkbox.addEventListener("click", (event) => selection.toggle(this.bookmark, { asRange: event.shiftKey }));
    this.#article.setAttribute("aria-labelledby", `title-${bookmark.id}`);
    this.#checkbox.setAttribute("aria-describedby", `title-${bookmark.id}`);
    this.#render();
  }

  get isEditing() {
    return this.#article.parentNode !== this.element;
  }

  /** @param {Bookmark} bookmark */
  show(bookmark) {
    this.#draftBadge.hidden = !hasUnsavedEdit(bookmark);
    if (bookmark === this.bookmark) return;
    this.bookmark = bookmark;
    this.#render();
  }

  showSelected() {
    this.#checkbox.checked = this.#selection.has(this.bookmark);
  }

  edit() {
    if (this.isEditing) return;
    const close = () => {
      form.replaceWith(this.#article);
      this.element.focus({ preventScroll: true });
    };
    const form = editorForm(() => this.bookmark, { close, reopen: () => this.edit() });
    this.#article.replaceWith(form);
    form.querySelector("input")?.focus();
  }

  #render() {
    const { bookmark } = this;
    const query = currentView().get("q") ?? "";
    this.#updateBody([bookmark, query], () => body(bookmark, query));
    this.element.classList.toggle("inexact", !isExact(bookmark));
    if (isExact(bookmark)) this.#article.removeAttribute("aria-describedby");
    else this.#article.setAttribute("aria-describedby", `match-${bookmark.id}`);
    this.#updateTags(bookmark.tags, () => tagLinks(bookmark));
    this.#read.textContent = bookmark.has_content ? "Read" : "Details";
    this.#markRead.hidden = !bookmark.unread;
    this.#archive.textContent = bookmark.archived ? "Unarchive" : "Archive";
  }
}

/**
 * @param {Bookmark} bookmark
 * @param {string} query
 */
function body(bookmark, query) {
  const { id, url, language } = bookmark;
  const title = externalLink(url, titleOf(bookmark));
  const [summary, points, note] = [summaryOf(bookmark), pointsOf(bookmark), noteOf(bookmark)];
  const details = h("p", { class: "metadata" }, matchBadge(bookmark), ...metadata(bookmark));
  const texts = [title, details.querySelector(".site bdi"), summary, ...(points?.children ?? []), note];
  const excerpt = highlightMatches(bookmark, query, texts);
  return [
    h("h2", { id: `title-${id}`, dir: directionOf(titleOf(bookmark), language) }, title),
    details,
    summary,
    points,
    excerpt,
    note,
    ...statusLines(bookmark),
  ];
}
