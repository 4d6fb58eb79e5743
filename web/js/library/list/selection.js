import { byId } from "../../ui/dom.js";
import { formatNumber } from "../../ui/format.js";

/** The bookmarks that a bulk action applies to: either ticked ones, or a whole list including its unloaded pages. */
export class Selection {
  /** @type {Set<number>} */
  #ids = new Set();
  #isAll = false;
  /** Whether the selection was made with the Select all checkbox. */
  isWholeList = false;
  #lastClicked = 0;
  #selectAll = byId("select-all", HTMLInputElement);
  #results;
  #onUpdate;

  /**
   * @param {import("./results.js").Results} results
   * @param {() => void} onUpdate
   */
  constructor(results, onUpdate) {
    this.#results = results;
    this.#onUpdate = onUpdate;
    this.#selectAll.addEventListener("change", () => {
      if (!this.#selectAll.checked) this.clear();
      else if (results.isComplete) this.#set(this.#listedIds());
      else this.#set([], { isAll: true });
      this.isWholeList = this.#selectAll.checked;
    });
  }

  /** The selected ids, or the list's query parameters if the whole list is selected. */
  get target() {
    return this.#isAll ? this.#results.params : [...this.#ids];
  }

  /** @param {number} id */
  has(id) {
    return this.#isAll || this.#ids.has(id);
  }

  /**
   * @param {number} id
   * @param {{asRange?: boolean}} [options] `asRange` extends the toggle to the last clicked bookmark
   */
  toggle(id, { asRange = false } = {}) {
    const listedIds = this.#listedIds();
    const ends = [listedIds.indexOf(id), listedIds.indexOf(this.#lastClicked)];
    const toggled = new Set(
      asRange && !ends.includes(-1) ? listedIds.slice(Math.min(...ends), Math.max(...ends) + 1) : [id],
    );
    const isAdding = !this.has(id);
    this.#lastClicked = id;
    this.isWholeList = false;
    this.#set(listedIds.filter((other) => (toggled.has(other) ? isAdding : this.has(other))));
  }

  clear() {
    this.isWholeList = false;
    this.#set([]);
  }

  /** Deselects bookmarks that have left the list, so that no action affects a bookmark that the user cannot see. */
  prune() {
    if (this.#ids.size > 0) this.#set(this.#listedIds().filter((id) => this.#ids.has(id)));
  }

  #listedIds() {
    return this.#results.bookmarks.map(({ id }) => id);
  }

  /**
   * @param {number[]} ids
   * @param {{isAll?: boolean}} [options]
   */
  #set(ids, { isAll = false } = {}) {
    this.#ids = new Set(ids);
    this.#isAll = isAll;
    const isAny = isAll || ids.length > 0;
    this.#selectAll.checked =
      isAll || (isAny && this.#results.isComplete && ids.length === this.#results.bookmarks.length);
    this.#selectAll.indeterminate = isAny && !this.#selectAll.checked;
    byId("bulk").hidden = !isAny;
    byId("bulk-count").textContent = isAll ? "Whole list selected" : `${formatNumber(ids.length)} selected`;
    this.#onUpdate();
  }
}
