import { button } from "../../ui/controls.js";
import { byId, createUpdater, h } from "../../ui/dom.js";
import { onDraftChange } from "../../ui/forms/drafts.js";
import { currentBuiltInView } from "../built-in-views.js";
import { listParams, viewLink, viewWith, watchView } from "../view.js";
import { Card } from "./card.js";
import { ExactCount } from "./count.js";
import { showCountLine } from "./count-line.js";
import { Results } from "./results.js";
import { Selection } from "./selection.js";
import { VirtualList } from "./virtual-list.js";

/** @import { Bookmark } from "../../api/types.js" */

/** The bookmark list. It renders a card for each result. */
export class List {
  /**
   * The cards in the DOM, plus any card with an open editor, so that a draft survives scrolling and searching.
   * @type {Map<number, Card>}
   */
  #cards = new Map();
  #element = byId("list");
  #updateEnd = createUpdater(byId("list-end"));
  #frame = 0;

  /** @type {Results} */
  results = new Results({
    onUpdate: () => this.#renderSoon(),
    isEditing: (id) => this.#cards.get(id)?.isEditing ?? false,
  });

  #count = new ExactCount(() => this.#renderSoon());

  selection = new Selection(this.results, this.#count, () => {
    for (const card of this.#cards.values()) card.showSelected();
  });

  #virtualList = new VirtualList(this.#element, {
    row: (/** @type {Bookmark} */ bookmark) => this.#cardOf(bookmark).element,
    onRowRemoved: (id) => this.#cards.get(id)?.isEditing || this.#cards.delete(id),
    onRangeNeeded: (count) => this.results.ensureLoaded(count),
  });

  constructor() {
    onDraftChange(() => this.#renderSoon());
    watchView(() => {
      const params = listParams();
      if (`${params}` === `${this.results.params}`) return this.#renderSoon();
      this.selection.clear();
      this.#element.ariaBusy = "true";
      this.results.open(params);
      this.#count.open(params);
      scrollTo(0, 0);
    });
  }

  /** The card that has the focus. */
  get current() {
    return [...this.#cards.values()].find((card) => card.element.contains(document.activeElement));
  }

  /**
   * Moves the focus to the next or the previous card, or to the first on screen if none has it.
   * @param {1 | -1} direction
   */
  moveFocus(direction) {
    const rows = [...this.#element.children];
    const from = this.current?.element;
    const row = from
      ? rows[rows.indexOf(from) + direction]
      : rows.find((other) => other.getBoundingClientRect().top > 0);
    if (!(row instanceof HTMLElement)) return;
    row.focus({ preventScroll: true });
    row.scrollIntoView({ block: "nearest" });
  }

  /** @param {Bookmark} bookmark */
  #cardOf(bookmark) {
    const card = this.#cards.get(bookmark.id) ?? new Card(bookmark, this.selection);
    this.#cards.set(bookmark.id, card);
    card.show(bookmark);
    card.showSelected();
    return card;
  }

  #renderSoon() {
    cancelAnimationFrame(this.#frame);
    this.#frame = requestAnimationFrame(() => this.#render());
  }

  #render() {
    const focused = this.current?.element;
    const neighbour = focused?.nextElementSibling ?? focused?.previousElementSibling;
    this.#virtualList.show(this.results.bookmarks);
    if (!focused?.isConnected && neighbour instanceof HTMLElement) neighbour.focus({ preventScroll: true });
    this.#element.ariaBusy = String(this.results.state === "loading");
    this.selection.update();
    showCountLine(this.results, this.#count.value);
    this.#renderEnd();
  }

  #renderEnd() {
    const { state, error, bookmarks, params, isComplete } = this.results;
    if (state === "loading") return;
    const isSearch = params.has("q") || params.has("tag");
    const empty =
      isComplete && bookmarks.length === 0 && (isSearch ? "No bookmark matches." : currentBuiltInView().empty);
    // Only the order of best matches includes close ones.
    const mayHaveClose = empty && params.has("q") && (params.get("sort") ?? "relevance") !== "relevance";
    this.#updateEnd([state, error, empty, mayHaveClose && `${params}`], () =>
      state === "failed"
        ? [h("p", { class: "error" }, error), button("Try again", () => this.results.retry())]
        : [
            empty && h("p", { class: "empty" }, empty),
            mayHaveClose && viewLink(viewWith({ sort: null, read: null }), {}, "Look for close matches"),
          ],
    );
  }
}
