import { byId, createUpdater, h } from "../../ui/dom.js";
import { formatNumber } from "../../ui/format.js";
import { describeCount, describeInexact, isExact } from "../search/match-kinds.js";

/** @import { Bookmark } from "../../api/types.js" */

/**
 * What a bulk action applies to, as the user was told when they chose it.
 * @typedef {object} Target
 * @property {number[] | null} ids null for all that match `params` exactly, loaded or not
 * @property {URLSearchParams} params
 * @property {number | null} count null if the server has not counted yet
 * @property {boolean} isWholeList whether it is all that the Select all checkbox selects
 * @property {string} leftOut the kinds of match that a whole list's selection leaves out, if any are listed
 */

/** The selected bookmarks: either ticked ones, or all of a list's exact matches, including its unloaded pages. */
export class Selection {
  /** @type {Set<number>} */
  #ids = new Set();
  #isAll = false;
  #isWholeList = false;
  #lastClicked = 0;
  #selectAll = byId("select-all", HTMLInputElement);
  #updateLabel = createUpdater(byId("bulk-count"));
  #results;
  #count;
  #onUpdate;

  /**
   * @param {import("./results.js").Results} results
   * @param {import("./count.js").ExactCount} count
   * @param {() => void} onUpdate
   */
  constructor(results, count, onUpdate) {
    this.#results = results;
    this.#count = count;
    this.#onUpdate = onUpdate;
    this.#selectAll.addEventListener("change", () => (this.#selectAll.checked ? this.#selectWhole() : this.clear()));
  }

  /** @returns {Target} */
  get target() {
    const isWholeList = this.#isWholeList && this.#hasAllExactMatches();
    return {
      ids: this.#isAll ? null : [...this.#ids],
      params: this.#results.params,
      count: this.#isAll ? this.#count.value : this.#ids.size,
      isWholeList,
      leftOut: isWholeList ? describeInexact(this.#results.bookmarks) : "",
    };
  }

  /** @param {Bookmark} bookmark */
  has(bookmark) {
    return this.#isAll ? isExact(bookmark) : this.#ids.has(bookmark.id);
  }

  /**
   * @param {Bookmark} bookmark
   * @param {{asRange?: boolean}} [options] `asRange` extends the toggle to the last clicked bookmark
   */
  toggle(bookmark, { asRange = false } = {}) {
    const listed = this.#results.bookmarks;
    const ids = listed.map(({ id }) => id);
    const ends = [ids.indexOf(bookmark.id), ids.indexOf(this.#lastClicked)];
    const toggled = new Set(
      asRange && !ends.includes(-1) ? ids.slice(Math.min(...ends), Math.max(...ends) + 1) : [bookmark.id],
    );
    const isAdding = !this.has(bookmark);
    this.#lastClicked = bookmark.id;
    this.#isWholeList = false;
    this.#set(listed.filter((other) => (toggled.has(other.id) ? isAdding : this.has(other))));
  }

  clear() {
    this.#isWholeList = false;
    this.#set([]);
  }

  /** Follows the list. Bookmarks that have left it are deselected, so that no action affects one that is out of sight. */
  update() {
    if (this.#isAll && this.#count.value !== 0) this.#render();
    else this.#set(this.#results.bookmarks.filter(({ id }) => this.#ids.has(id)));
  }

  #selectWhole() {
    this.#isWholeList = true;
    const exact = this.#allExactMatches();
    this.#set(exact ?? [], { isAll: !exact });
    // A card that was edited may no longer match, and must not look selected.
    if (!exact) this.#results.refresh();
  }

  /** Returns the list's exact matches, or null unless all of them are loaded. */
  #allExactMatches() {
    const { bookmarks, params, isComplete } = this.#results;
    const exact = bookmarks.filter(isExact);
    // The index of best matches can lag behind, so a search's own list is not enough to tell.
    return isComplete && (!params.has("q") || exact.length === this.#count.value) ? exact : null;
  }

  #hasAllExactMatches() {
    if (this.#isAll || this.#ids.size === 0) return this.#isAll;
    const exact = this.#allExactMatches() ?? [];
    return exact.length > 0 && exact.every(({ id }) => this.#ids.has(id));
  }

  /**
   * @param {Bookmark[]} bookmarks
   * @param {{isAll?: boolean}} [options]
   */
  #set(bookmarks, { isAll = false } = {}) {
    this.#ids = new Set(bookmarks.map(({ id }) => id));
    this.#isAll = isAll;
    this.#render();
    this.#onUpdate();
  }

  #render() {
    const { params, count, isWholeList, leftOut } = this.target;
    const total = this.#count.value;
    const isAny = this.#isAll || this.#ids.size > 0;
    const hasAll = this.#hasAllExactMatches();
    Object.assign(this.#selectAll, {
      checked: hasAll,
      indeterminate: isAny && !hasAll,
      disabled: total === 0,
      title: total === null ? "Select all" : total ? `Select ${describeCount(total, params)}` : "Nothing to select",
    });

    const amount = count === null ? "Whole list" : isWholeList ? describeCount(count, params) : formatNumber(count);
    byId("bulk").hidden = !isAny;
    this.#updateLabel([amount, leftOut], () => [
      h("strong", {}, `${amount} selected`),
      leftOut && h("span", { class: "hint" }, `, without the ${leftOut}`),
    ]);
  }
}
