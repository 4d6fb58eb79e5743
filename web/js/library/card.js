import { button } from "../ui/controls.js";
import { h, outsideLink, refiller } from "../ui/dom.js";
import { titleOf } from "../ui/format.js";
import { read, remove, toggleArchived, toggleUnread } from "./actions.js";
import { editor } from "./editor.js";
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
    this.#refillBody(bookmark, () => [
      h("h2", { id: `title-${bookmark.id}`, dir: "auto" }, outsideLink(bookmark.url, titleOf(bookmark))),
      h("p", { class: "facts" }, ...facts(bookmark)),
      ...withMatches(bookmark),
      ...conditions(bookmark),
    ]);
    this.#refillTags(bookmark.tags, () => tagLinks(bookmark));
    this.#read.textContent = bookmark.has_content ? "Read" : "Details";
    this.#markRead.hidden = !bookmark.unread;
    this.#archive.textContent = bookmark.archived ? "Unarchive" : "Archive";
  }
}

/**
 * The summary and the note, and in search results the passage that matched. A passage that is the summary or the
 * note over again is marked in place instead.
 * @param {Bookmark} bookmark
 */
function withMatches(bookmark) {
  const paragraphs = [summaryOf(bookmark), noteOf(bookmark)];
  const pieces = bookmark.excerpt ?? [];
  if (pieces.length === 0) return paragraphs;

  const marked = pieces.map(({ text, match }) => (match ? h("mark", {}, text) : text));
  const passage = pieces.map(({ text }) => text).join("");
  for (const paragraph of paragraphs) {
    const [before, ...after] = paragraph ? paragraph.textContent.split(passage) : [];
    if (!paragraph || after.length === 0) continue;
    paragraph.replaceChildren(before, ...marked, after.join(passage));
    return paragraphs;
  }
  return [paragraphs[0], h("p", { class: "excerpt", dir: "auto" }, ...marked), paragraphs[1]];
}
