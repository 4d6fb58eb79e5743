import { button } from "../ui/controls.js";
import { h, outsideLink, refiller } from "../ui/dom.js";
import { titleOf } from "../ui/format.js";
import { read, remove, toggleArchived, toggleUnread } from "./actions.js";
import { editor } from "./editor.js";
import { showMatches } from "./matches.js";
import { conditions, facts, noteOf, summaryOf, tagLinks } from "./parts.js";

/** @import { Bookmark } from "../api/types.js" */

/** One bookmark in the list. Its buttons and its editor are never rebuilt, so an update cannot disturb them. */
export class Card {
  #checkbox = h("input", { type: "checkbox", class: "pick", "aria-label": "Select" });
  #body = h("div", { class: "card-body" });
  #tags = h("div", { class: "tags" });
  #refillBody = refiller(this.#body);
  #refillTags = refiller(this.#tags);
  #read = button("", () => read(this.bookmark));
  #markRead = button("Mark read", () => toggleUnread(this.bookmark));
  #archive = button("", () => toggleArchived(this.bookmark));
  #actions = h(
    "div",
    { class: "actions" },
    this.#read,
    this.#markRead,
    button("Edit", () => this.edit()),
    this.#archive,
    button("Delete", () => remove(this.bookmark)),
  );
  #article = h("article", {}, this.#checkbox, this.#body, h("footer", {}, this.#tags, this.#actions));
  element = h("li", { class: "card", tabindex: -1 }, this.#article);
  #selection;

  /**
   * @param {Bookmark} bookmark
   * @param {import("./selection.js").Selection} selection
   */
  constructor(bookmark, selection) {
    this.bookmark = bookmark;
    this.#selection = selection;
    this.#checkbox.addEventListener("click", (event) => selection.toggle(bookmark.id, { asRange: event.shiftKey }));
    this.#article.setAttribute("aria-labelledby", `title-${bookmark.id}`);
    this.#checkbox.setAttribute("aria-describedby", `title-${bookmark.id}`);
    this.#render();
    this.showSelected();
  }

  get isEditing() {
    return this.#article.parentNode !== this.element;
  }

  /** @param {Bookmark} bookmark */
  show(bookmark) {
    if (bookmark === this.bookmark) return;
    this.bookmark = bookmark;
    this.#render();
  }

  showSelected() {
    this.#checkbox.checked = this.#selection.has(this.bookmark.id);
  }

  edit() {
    if (this.isEditing) return;
    const form = editor(
      () => this.bookmark,
      () => {
        form.replaceWith(this.#article);
        this.element.focus({ preventScroll: true });
      },
    );
    this.#article.replaceWith(form);
    form.querySelector("input")?.focus();
  }

  #render() {
    const { bookmark } = this;
    this.#refillBody(bookmark, () => body(bookmark));
    this.#refillTags(bookmark.tags, () => tagLinks(bookmark));
    this.#read.textContent = bookmark.has_content ? "Read" : "Details";
    this.#markRead.hidden = !bookmark.unread;
    this.#archive.textContent = bookmark.archived ? "Unarchive" : "Archive";
  }
}

/** @param {Bookmark} bookmark */
function body(bookmark) {
  const [title, summary, note] = [outsideLink(bookmark.url, titleOf(bookmark)), summaryOf(bookmark), noteOf(bookmark)];
  const excerpt = showMatches(bookmark.excerpt ?? [], [title, summary, note]);
  return [
    h("h2", { id: `title-${bookmark.id}`, dir: "auto" }, title),
    h("p", { class: "facts" }, ...facts(bookmark)),
    summary,
    excerpt,
    note,
    ...conditions(bookmark),
  ];
}
