import { getBookmark, getContent, refreshBookmark } from "../api/bookmarks.js";
import { onChange, withChangesMeanwhile } from "../api/changes.js";
import { button } from "../ui/controls.js";
import { byId, fill, h, outsideLink, refiller } from "../ui/dom.js";
import { formatDay, plural, titleOf } from "../ui/format.js";
import { paced } from "../ui/pacing.js";
import { messageOf, reporting } from "../ui/toast.js";
import { remove, toggleArchived, toggleUnread } from "./actions.js";
import { renderArticle } from "./article.js";
import { showAlike, showSuggestedTags } from "./discoveries.js";
import { editor } from "./editor.js";
import { conditions, facts, noteOf, summaryOf, tagLinks } from "./parts.js";
import { currentView, returnTo, viewWith, watchView } from "./view.js";

/** @import { Bookmark, Content } from "../api/types.js" */

const dialog = byId("reader", HTMLDialogElement);
const leave = () => returnTo(viewWith({ read: null }));

/** @type {Reading | null} */
let reading = null;

/** The bookmark that is open in the reader. */
export const currentReading = () => reading;

export function setUpReader() {
  byId("reader-back").addEventListener("click", () => dialog.close());
  dialog.addEventListener("close", () => reading && !dialog.open && leave());
  watchView(() => {
    const id = Number(currentView().get("read"));
    if (id === (reading?.id ?? 0)) return;
    reading?.stop();
    reading = id ? new Reading(id) : null;
    if (!reading) return dialog.close();
    if (!dialog.open) dialog.showModal();
    dialog.scrollTo(0, 0);
    dialog.focus();
  });
}

/** One bookmark in the reader. It has elements of its own, so a late answer cannot reach the next one's. */
class Reading {
  /** @type {Bookmark | null} */
  bookmark = null;
  #head = h("header");
  #editing = h("div");
  #suggestions = h("div", { class: "tags suggestions" });
  #text = h("div", { class: "prose", dir: "auto" });
  #alike = h("div");
  #actions = h("div", { class: "actions" });
  #refillHead = refiller(this.#head);
  #refillText = refiller(this.#text);
  #refillActions = refiller(this.#actions);
  #withImages = false;

  /** @param {number} id */
  constructor(id) {
    this.id = id;
    fill(byId("reader-actions"), this.#actions);
    fill(byId("reader-page"), this.#head, this.#editing, this.#suggestions, this.#text, this.#alike);
    const reload = paced(() => this.#load());
    this.stop = onChange((change) => {
      if (change.type === "reload") reload();
      else if (change.id !== id) return;
      else if (change.type === "deleted") dialog.close();
      else this.#show(change.bookmark);
    });
    reload();
  }

  edit() {
    const { bookmark } = this;
    if (!bookmark || this.#editing.hasChildNodes()) return;
    const close = () => {
      fill(this.#editing);
      dialog.focus();
    };
    fill(
      this.#editing,
      editor(() => this.bookmark ?? bookmark, close),
    );
    this.#editing.querySelector("input")?.focus();
  }

  async #load() {
    try {
      const [bookmark, meanwhile] = await withChangesMeanwhile(getBookmark(this.id));
      if (!meanwhile.some((change) => "id" in change && change.id === this.id)) this.#show(bookmark);
    } catch (error) {
      if (!this.bookmark) this.#refillHead(null, () => [h("p", { class: "problem", role: "alert" }, messageOf(error))]);
    }
  }

  /** @param {Bookmark} bookmark */
  #show(bookmark) {
    const before = this.bookmark;
    this.bookmark = bookmark;
    this.#text.lang = bookmark.language ?? "";
    this.#refillHead(bookmark, () => heading(bookmark));
    this.#refillActions([bookmark.unread, bookmark.archived], () => this.#buttons(bookmark));

    const isNewText = !before || (before.status !== bookmark.status && bookmark.status === "done");
    if (isNewText) {
      reporting(async () => this.#showText(await getContent(this.id), bookmark.url))();
      showAlike(this.#alike, this.id);
    }
    if (isNewText || `${before.tags}` !== `${bookmark.tags}`) showSuggestedTags(this.#suggestions, bookmark);
  }

  /** @param {Bookmark} bookmark */
  #buttons(bookmark) {
    return [
      button(bookmark.unread ? "Mark read" : "Mark unread", () => toggleUnread(bookmark)),
      button("Edit", () => this.edit()),
      button(bookmark.archived ? "Unarchive" : "Archive", () => toggleArchived(bookmark)),
      button("Delete", () => remove(bookmark)),
    ];
  }

  /**
   * @param {Content} content
   * @param {string} url
   */
  #showText(content, url) {
    this.#refillText([content, this.#withImages], () => {
      const { nodes, imageCount } = renderArticle(content, { url, withImages: this.#withImages });
      if (nodes.length === 0) return [h("p", { class: "empty" }, "No text of this page is kept.")];
      const loadImages = button("Load images", () => {
        this.#withImages = true;
        this.#showText(content, url);
      });
      const offer = h(
        "p",
        { class: "notice" },
        h("span", {}, `${plural(imageCount, "image")} would come from other sites.`),
        loadImages,
      );
      return [imageCount > 0 && !this.#withImages && offer, ...nodes];
    });
  }
}

/** @param {Bookmark} bookmark */
function heading(bookmark) {
  const { id, url, author, published } = bookmark;
  return [
    h("p", { class: "facts" }, ...facts(bookmark)),
    h("h1", { dir: "auto" }, titleOf(bookmark)),
    h(
      "p",
      { class: "facts" },
      author && h("bdi", {}, author),
      published && h("span", {}, `Published ${formatDay(published)}`),
      outsideLink(url, "Open the original"),
      button("Fetch again", () => refreshBookmark(id), { class: "inline" }),
    ),
    summaryOf(bookmark),
    noteOf(bookmark),
    ...conditions(bookmark),
    h("div", { class: "tags" }, ...tagLinks(bookmark)),
  ];
}
