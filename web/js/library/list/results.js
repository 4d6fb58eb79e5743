import { listBookmarks, MAX_PAGE_SIZE } from "../../api/bookmarks.js";
import { onChange, withConcurrentChanges } from "../../api/changes.js";
import { throttled } from "../../ui/throttle.js";
import { errorMessage } from "../../ui/toast.js";
import { passesFilters } from "../view.js";

/** @import { Bookmark, Change } from "../../api/types.js" */

const PAGE_SIZE = 50;

/** The loaded bookmarks of one list. It loads more pages on demand and applies changes as they happen. */
export class Results {
  /** @type {Bookmark[]} */
  bookmarks = [];
  params = new URLSearchParams();
  /** @type {"loading" | "ready" | "failed"} */
  state = "loading";
  error = "";

  /** @type {URLSearchParams | null} */
  #next = null;
  /** @type {AbortController | null} */
  #request = null;
  #opening = Promise.resolve();
  #isStale = false;
  #neededCount = 0;
  #reloadSoon = throttled(() => this.#reloadIfStale());
  #hooks;

  /**
   * @param {object} hooks
   * @param {() => void} hooks.onUpdate
   * @param {(id: number) => boolean} hooks.isEditing a bookmark being edited stays even if it no longer matches
   */
  constructor(hooks) {
    this.#hooks = hooks;
    onChange((change) => {
      if (this.#apply(change)) hooks.onUpdate();
    });
  }

  get isComplete() {
    return this.state === "ready" && !this.#next;
  }

  /**
   * Loads a different list. The old results stay until the new ones arrive, so that typing a search does not flicker.
   * @param {URLSearchParams} params
   */
  open(params) {
    this.params = params;
    this.state = "loading";
    this.#next = null;
    this.#isStale = false;
    this.#opening = this.#load(params, PAGE_SIZE, (bookmarks) => bookmarks);
    return this.#opening;
  }

  /**
   * Returns a bookmark as the list has it, once the first page has arrived.
   * @param {number} id
   */
  async find(id) {
    await this.#opening;
    return this.bookmarks.find((bookmark) => bookmark.id === id);
  }

  /** Loads a search's results again, because they may have changed without an event. */
  refresh() {
    if (this.params.has("q")) this.#markStale();
  }

  /**
   * Records how many bookmarks the viewport needs, and loads the next page if they are not all loaded.
   * @param {number} count
   */
  ensureLoaded(count) {
    this.#neededCount = count;
    if (this.#request || this.state !== "ready") return;
    if (this.#isStale && count <= MAX_PAGE_SIZE) this.#reloadSoon();
    else if (count >= this.bookmarks.length) this.#loadMore();
  }

  retry() {
    return this.#next ? this.#loadMore() : this.open(this.params);
  }

  async #loadMore() {
    if (!this.#next) return;
    await this.#load(this.#next, PAGE_SIZE, (bookmarks) => {
      // A change can move a loaded bookmark to a later page, so skip those that are already in the list.
      const fresh = new Map(bookmarks.map((bookmark) => [bookmark.id, bookmark]));
      for (const { id } of this.bookmarks) fresh.delete(id);
      return this.bookmarks.concat([...fresh.values()]);
    });
  }

  /** Reloads a stale list from the top. If the user has scrolled far down, this waits until they scroll back. */
  async #reloadIfStale() {
    if (!this.#isStale || this.#request || this.#neededCount > MAX_PAGE_SIZE) return;
    this.#isStale = false;
    const size = Math.min(MAX_PAGE_SIZE, Math.max(this.bookmarks.length, this.#neededCount + PAGE_SIZE));
    await this.#load(this.params, size, (bookmarks) => {
      this.bookmarks.forEach((old, index) => {
        const mustKeep = this.#hooks.isEditing(old.id) && !bookmarks.some(({ id }) => id === old.id);
        if (mustKeep) bookmarks.splice(index, 0, old);
      });
      return bookmarks;
    });
  }

  /**
   * @param {URLSearchParams} params
   * @param {number} size
   * @param {(page: Bookmark[]) => Bookmark[]} combine builds the whole list from the page that was loaded
   */
  async #load(params, size, combine) {
    this.#request?.abort();
    const { signal } = (this.#request = new AbortController());
    const sized = new URLSearchParams(params);
    sized.set("size", String(size));
    if (sized.has("q")) sized.set("match", "best");
    try {
      const [page, concurrentChanges] = await withConcurrentChanges(listBookmarks(sized, { signal }));
      if (signal.aborted) return;
      this.bookmarks = combine(page.bookmarks);
      this.#next = page.next;
      this.state = "ready";
      concurrentChanges.forEach((change) => this.#apply(change));
    } catch (error) {
      if (signal.aborted) return;
      if (this.state === "loading") this.bookmarks = [];
      this.state = "failed";
      this.error = errorMessage(error);
    }
    this.#request = null;
    this.#hooks.onUpdate();
  }

  /**
   * @param {Change} change
   * @returns {boolean} whether the list changed
   */
  #apply(change) {
    if (change.type === "reload") return this.#markStale();
    const index = this.bookmarks.findIndex(({ id }) => id === change.id);
    const belongs = change.type !== "deleted" && passesFilters(change.bookmark, this.params);
    if (index < 0) return belongs && this.#insert(change.bookmark);

    if (!belongs && !this.#hooks.isEditing(change.id)) this.bookmarks.splice(index, 1);
    else if (change.type !== "deleted") {
      const { excerpt, match, matched_words } = this.bookmarks[index];
      this.bookmarks[index] = { ...change.bookmark, excerpt, match, matched_words };
    }
    if (!belongs && this.#hooks.isEditing(change.id)) this.#markStale();
    return true;
  }

  /** @param {Bookmark} bookmark */
  #insert(bookmark) {
    if (this.params.has("q") || (this.params.get("sort") ?? "newest") !== "newest") return this.#markStale();
    const created = Date.parse(bookmark.created);
    const index = this.bookmarks.findIndex(
      (other) => (created - Date.parse(other.created) || bookmark.id - other.id) > 0,
    );
    if (index < 0 && !this.isComplete) return false;
    this.bookmarks.splice(index < 0 ? this.bookmarks.length : index, 0, bookmark);
    return true;
  }

  #markStale() {
    this.#isStale = true;
    this.#reloadSoon();
    return false;
  }
}
