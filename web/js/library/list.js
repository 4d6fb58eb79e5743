import { button } from "../ui/controls.js";
import { byId, h, refiller } from "../ui/dom.js";
import { Card } from "./card.js";
import { Results } from "./results.js";
import { Scroller } from "./scroller.js";
import { Selection } from "./selection.js";
import { currentShelf } from "./shelves.js";
import { listParams, watchView } from "./view.js";

/** @import { Bookmark } from "../api/types.js" */

/** The list on screen: joins the results to their cards. */
export class List {
  /**
   * The cards in the document, and any with an open editor, whose draft outlives scrolling and searching.
   * @type {Map<number, Card>}
   */
  #cards = new Map();
  #element = byId("list");
  #refillEnd = refiller(byId("list-end"));
  #frame = 0;

  /** @type {Results} */
  results = new Results({
    changed: () => this.#renderSoon(),
    isInUse: (id) => this.#cards.get(id)?.isEditing ?? false,
  });

  selection = new Selection(this.results, () => {
    for (const card of this.#cards.values()) card.showSelected();
  });

  #scroller = new Scroller(this.#element, {
    row: (/** @type {Bookmark} */ bookmark) => this.#cardOf(bookmark).element,
    left: (id) => this.#cards.get(id)?.isEditing || this.#cards.delete(id),
    reached: (count) => this.results.need(count),
  });

  constructor() {
    watchView(() => {
      const params = listParams();
      if (`${params}` === `${this.results.params}`) return this.#renderSoon();
      this.selection.clear();
      this.#element.ariaBusy = "true";
      this.results.open(params);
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
  step(direction) {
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
    return card;
  }

  #renderSoon() {
    cancelAnimationFrame(this.#frame);
    this.#frame = requestAnimationFrame(() => this.#render());
  }

  #render() {
    const focused = this.current?.element;
    const heir = focused?.nextElementSibling ?? focused?.previousElementSibling;
    this.#scroller.show(this.results.bookmarks);
    if (!focused?.isConnected && heir instanceof HTMLElement) heir.focus({ preventScroll: true });
    this.#element.ariaBusy = String(this.results.state === "loading");
    this.selection.prune();
    this.#renderEnd();
  }

  #renderEnd() {
    const { state, problem, bookmarks, params, isComplete } = this.results;
    if (state === "loading") return;
    const isSought = params.has("q") || params.has("tag");
    const empty = isComplete && bookmarks.length === 0 && (isSought ? "No bookmark matches." : currentShelf().empty);
    this.#refillEnd([state, problem, empty], () =>
      state === "failed"
        ? [h("p", { class: "problem" }, problem), button("Try again", () => this.results.tryAgain())]
        : [empty && h("p", { class: "empty" }, empty)],
    );
  }
}
