import { byId } from "../ui/dom.js";
import { formatNumber } from "../ui/format.js";

/** The bookmarks that a bulk action applies to: some that were picked, or a whole list, read or not. */
export class Selection {
  /** @type {Set<number>} */
  #ids = new Set();
  #isAll = false;
  #lastPicked = 0;
  #selectAll = byId("select-all", HTMLInputElement);
  #results;
  #changed;

  /**
   * @param {import("./results.js").Results} results
   * @param {() => void} changed
   */
  constructor(results, changed) {
    this.#results = results;
    this.#changed = changed;
    this.#selectAll.addEventListener("change", () => {
      if (!this.#selectAll.checked) this.clear();
      else if (results.isComplete) this.#set(this.#listed());
      else this.#set([], { isAll: true });
    });
  }

  /** The ids, or the list's parameters. */
  get target() {
    return this.#isAll ? this.#results.params : [...this.#ids];
  }

  /** @param {number} id */
  has(id) {
    return this.#isAll || this.#ids.has(id);
  }

  /**
   * @param {number} id
   * @param {{asRange?: boolean}} [options] whether everything back to the last pick goes along
   */
  toggle(id, { asRange = false } = {}) {
    const listed = this.#listed();
    const ends = [listed.indexOf(id), listed.indexOf(this.#lastPicked)];
    const picked = new Set(
      asRange && !ends.includes(-1) ? listed.slice(Math.min(...ends), Math.max(...ends) + 1) : [id],
    );
    const isAdding = !this.has(id);
    this.#lastPicked = id;
    this.#set(listed.filter((other) => (picked.has(other) ? isAdding : this.has(other))));
  }

  clear() {
    this.#set([]);
  }

  /** Forgets bookmarks that have left the list, so that no action reaches what cannot be seen. */
  prune() {
    if (this.#ids.size > 0) this.#set(this.#listed().filter((id) => this.#ids.has(id)));
  }

  #listed() {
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
    this.#changed();
  }
}
