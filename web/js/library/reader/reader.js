import { getBookmark, getContent, refreshBookmark } from "../../api/bookmarks.js";
import { onChange, withConcurrentChanges } from "../../api/changes.js";
import { button } from "../../ui/controls.js";
import { directionOf } from "../../ui/direction.js";
import { byId, createUpdater, externalLink, h, setChildren } from "../../ui/dom.js";
import { formatDay, plural, titleOf } from "../../ui/format.js";
import { pointsOf, summaryOf } from "../../ui/summary.js";
import { throttled } from "../../ui/throttle.js";
import { errorMessage, withErrorToast } from "../../ui/toast.js";
import { deleteWithUndo, toggleArchived, toggleUnread } from "../bookmark/actions.js";
import { editorForm, hasUnsavedEdit } from "../bookmark/editor.js";
import { metadata, noteOf, statusLines, tagLinks } from "../bookmark/parts.js";
import { matcherFor } from "../search/matcher.js";
import { currentView, returnTo, viewWith, watchView } from "../view.js";
import { findTarget, scrollToFragment } from "./anchors.js";
import { renderArticle } from "./article.js";
import { MatchBar } from "./match-bar.js";
import { showSimilar, showSuggestedTags } from "./suggestions.js";

/** @import { Bookmark, Content } from "../../api/types.js" */
/** @import { Results } from "../list/results.js" */

const MARKED_IN_HEADER = "h1, .metadata bdi, .summary-box, .note";

const dialog = byId("reader", HTMLDialogElement);
const leaveReader = () => returnTo(viewWith({ read: null }));

/** @type {ReaderView | null} */
let readerView = null;

/** Returns the view of the bookmark that is open in the reader, or null. */
export const currentReaderView = () => readerView;

/** @param {Results} results the list behind the reader, which knows the words that a search matched */
export function setUpReader(results) {
  byId("reader-back").addEventListener("click", () => dialog.close());
  dialog.addEventListener("close", () => readerView && !dialog.open && leaveReader());
  watchView(() => {
    const id = Number(currentView().get("read"));
    if (id === (readerView?.id ?? 0)) return;
    readerView?.stop();
    readerView = id ? new ReaderView(id, results.find(id)) : null;
    if (!readerView) return dialog.close();
    if (!dialog.open) dialog.showModal();
    dialog.scrollTo(0, 0);
    dialog.focus();
  });
}

/** One bookmark in the reader. Each instance has its own elements, so a late response cannot alter the next one. */
class ReaderView {
  /** @type {Bookmark | null} */
  bookmark = null;
  #header = h("header");
  #editorSlot = h("div");
  #suggestions = h("div", { class: "tags suggestions" });
  #text = h("div", { class: "prose" });
  #similar = h("div");
  #actions = h("div", { class: "actions" });
  #updateHeader = createUpdater(this.#header);
  #updateText = createUpdater(this.#text);
  #updateActions = createUpdater(this.#actions);
  #withImages = false;
  #listed;
  matchBar = new MatchBar(() => [...this.#header.querySelectorAll(MARKED_IN_HEADER), this.#text]);

  /**
   * @param {number} id
   * @param {Promise<Bookmark | undefined>} listed the bookmark as the list has it
   */
  constructor(id, listed) {
    this.id = id;
    this.#listed = listed;
    setChildren(byId("reader-matches"), this.matchBar.element);
    setChildren(byId("reader-actions"), this.#actions);
    setChildren(byId("reader-page"), this.#header, this.#editorSlot, this.#suggestions, this.#text, this.#similar);
    const reload = throttled(() => this.#load());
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
    if (!bookmark || this.#editorSlot.hasChildNodes()) return;
    const close = () => {
      setChildren(this.#editorSlot);
      dialog.focus();
    };
    setChildren(
      this.#editorSlot,
      editorForm(() => this.bookmark ?? bookmark, { close, reopen: () => this.edit() }),
    );
    this.#editorSlot.querySelector("input")?.focus();
  }

  async #load() {
    try {
      const [bookmark, concurrentChanges] = await withConcurrentChanges(getBookmark(this.id));
      if (!concurrentChanges.some((change) => "id" in change && change.id === this.id)) this.#show(bookmark);
    } catch (error) {
      if (!this.bookmark)
        this.#updateHeader(null, () => [h("p", { class: "error", role: "alert" }, errorMessage(error))]);
    }
  }

  /** @param {Bookmark} bookmark */
  #show(bookmark) {
    const before = this.bookmark;
    this.bookmark = bookmark;
    this.#text.lang = bookmark.language ?? "";
    this.#updateHeader(bookmark, () => headerOf(bookmark));
    this.matchBar.update();
    // A mark in the header may have had the focus.
    if (document.activeElement === document.body) dialog.focus({ preventScroll: true });
    this.#updateActions([bookmark.unread, bookmark.archived], () => this.#buttons(bookmark));
    if (!before && hasUnsavedEdit(bookmark)) this.edit();

    const isNewText = !before || (before.status !== bookmark.status && bookmark.status === "done");
    if (isNewText) {
      withErrorToast(async () => {
        this.#showText(await getContent(this.id), bookmark);
        if (!before) await this.#goToStart();
      })();
    }
    // A merge, or undoing one, changes the bookmark's duplicates.
    if (isNewText || before.updated !== bookmark.updated) showSimilar(this.#similar, this.id);
    if (isNewText || `${before.tags}` !== `${bookmark.tags}`) showSuggestedTags(this.#suggestions, bookmark);
  }

  /** Marks the words of the current search, and goes to the first of them or to the place that the URL names. */
  async #goToStart() {
    // The URL has a fragment if the user opened one of the article's own links in a new tab.
    scrollToFragment(location.hash);
    const query = currentView().get("q");
    const listed = query && (await this.#listed);
    if (!listed || readerView !== this) return;
    this.matchBar.start(matcherFor(listed, query));
    const isUserBusy = dialog.scrollTop > 0 || this.#editorSlot.hasChildNodes();
    if (!isUserBusy && !findTarget(document, location.hash)) this.matchBar.goToFirst();
  }

  /** @param {Bookmark} bookmark */
  #buttons(bookmark) {
    return [
      button(bookmark.unread ? "Mark read" : "Mark unread", () => toggleUnread(bookmark)),
      button("Edit", () => this.edit()),
      button(bookmark.archived ? "Unarchive" : "Archive", () => toggleArchived(bookmark)),
      button("Delete", () => deleteWithUndo(bookmark)),
    ];
  }

  /**
   * @param {Content} content
   * @param {Bookmark} bookmark
   */
  #showText(content, bookmark) {
    // An article's HTML may set its own direction. Plain text and imported articles rely on this one.
    this.#text.dir = directionOf(content.text ?? "", bookmark.language);
    this.#updateText([content, this.#withImages], () => {
      const { nodes, imageCount } = renderArticle(content, { url: bookmark.url, withImages: this.#withImages });
      if (nodes.length === 0) return [h("p", { class: "empty" }, "No text of this page is kept.")];
      const loadImages = button("Load images", () => {
        this.#withImages = true;
        this.#showText(content, bookmark);
      });
      const imageNotice = h(
        "p",
        { class: "notice", dir: "ltr", lang: "en" },
        h("span", {}, `${plural(imageCount, "image")} would come from other sites.`),
        loadImages,
      );
      return [imageCount > 0 && !this.#withImages && imageNotice, ...nodes];
    });
    this.matchBar.update();
  }
}

/** @param {Bookmark} bookmark */
function headerOf(bookmark) {
  const { id, url, author, published, language } = bookmark;
  const [title, summary, points] = [titleOf(bookmark), summaryOf(bookmark), pointsOf(bookmark)];
  return [
    h("p", { class: "metadata" }, ...metadata(bookmark)),
    h("h1", { dir: directionOf(title, language) }, title),
    h(
      "p",
      { class: "metadata" },
      author && h("bdi", {}, author),
      published && h("span", {}, `Published ${formatDay(published)}`),
      externalLink(url, "Open the original"),
      button("Fetch again", () => refreshBookmark(id), { class: "inline" }),
    ),
    (summary || points) && h("div", { class: "summary-box" }, summary, points),
    noteOf(bookmark),
    ...statusLines(bookmark),
    h("div", { class: "tags" }, ...tagLinks(bookmark)),
  ];
}
