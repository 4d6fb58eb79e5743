import { listBookmarks } from "../api/bookmarks.js";
import { onChange, withChangesMeanwhile } from "../api/changes.js";
import { paced } from "../ui/pacing.js";
import { messageOf } from "../ui/toast.js";
import { passesFilters } from "./view.js";

/** @import { Bookmark, Change } from "../api/types.js" */

const PAGE_SIZE = 50;
const LARGEST_PAGE = 1000;

/** The bookmarks of one list, as far as they have been read, kept up to date. */
export class Results {
  /** @type {Bookmark[]} */
  bookmarks = [];
  params = new URLSearchParams();
  /** @type {"loading" | "ready" | "failed"} */
  state = "loading";
  problem = "";

  /** @type {URLSearchParams | null} */
  #next = null;
  /** @type {AbortController | null} */
  #reading = null;
  #isStale = false;
  #needed = 0;
  #catchUpSoon = paced(() => this.#catchUp());
  #hooks;

  /**
   * @param {object} hooks
   * @param {() => void} hooks.changed
   * @param {(id: number) => boolean} hooks.isInUse such a bookmark stays even if it no longer belongs
   */
  constructor(hooks) {
    this.#hooks = hooks;
    onChange((change) => {
      if (this.#apply(change)) hooks.changed();
    });
  }

  get isComplete() {
    return this.state === "ready" && !this.#next;
  }

  /**
   * Starts another list. The old one stays until it arrives, so that typing a search does not flicker.
   * @param {URLSearchParams} params
   */
  open(params) {
    this.params = params;
    this.state = "loading";
    this.#next = null;
    this.#isStale = false;
    return this.#read(params, PAGE_SIZE, (bookmarks) => bookmarks);
  }

  /**
   * Says how far down the list the screen reaches; more is read if that is the end.
   * @param {number} count
   */
  need(count) {
    this.#needed = count;
    if (this.#reading || this.state !== "ready") return;
    if (this.#isStale && count <= LARGEST_PAGE) this.#catchUpSoon();
    else if (count >= this.bookmarks.length) this.#readMore();
  }

  tryAgain() {
    return this.#next ? this.#readMore() : this.open(this.params);
  }

  async #readMore() {
    if (!this.#next) return;
    await this.#read(this.#next, PAGE_SIZE, (bookmarks) => {
      // An edit can move a bookmark from a page that was read to one that was not.
      const fresh = new Map(bookmarks.map((bookmark) => [bookmark.id, bookmark]));
      for (const { id } of this.bookmarks) fresh.delete(id);
      return this.bookmarks.concat([...fresh.values()]);
    });
  }

  /** Reads again from the top. Deep in the list, that waits until the user scrolls back. */
  async #catchUp() {
    if (!this.#isStale || this.#reading || this.#needed > LARGEST_PAGE) return;
    this.#isStale = false;
    const size = Math.min(LARGEST_PAGE, Math.max(this.bookmarks.length, this.#needed + PAGE_SIZE));
    await this.#read(this.params, size, (bookmarks) => {
      this.bookmarks.forEach((old, index) => {
        const isMissed = this.#hooks.isInUse(old.id) && !bookmarks.some(({ id }) => id === old.id);
        if (isMissed) bookmarks.splice(index, 0, old);
      });
      return bookmarks;
    });
  }

  /**
   * @param {URLSearchParams} params
   * @param {number} size
   * @param {(page: Bookmark[]) => Bookmark[]} combine gives the whole list from the page that was read
   */
  async #read(params, size, combine) {
    this.#reading?.abort();
    const { signal } = (this.#reading = new AbortController());
    const sized = new URLSearchParams(params);
    sized.set("size", String(size));
    try {
      const [page, meanwhile] = await withChangesMeanwhile(listBookmarks(sized, { signal }));
      if (signal.aborted) return;
      this.bookmarks = combine(page.bookmarks);
      this.#next = page.next;
      this.state = "ready";
      meanwhile.forEach((change) => this.#apply(change));
    } catch (error) {
      if (signal.aborted) return;
      if (this.state === "loading") this.bookmarks = [];
      this.state = "failed";
      this.problem = messageOf(error);
    }
    this.#reading = null;
    this.#hooks.changed();
  }

  /**
   * @param {Change} change
   * @returns {boolean} whether the list changed
   */
  #apply(change) {
    if (change.type === "reload") return this.#askServer();
    const index = this.bookmarks.findIndex(({ id }) => id === change.id);
    const belongs = change.type !== "deleted" && passesFilters(change.bookmark, this.params);
    if (index < 0) return belongs && this.#insert(change.bookmark);

    if (!belongs && !this.#hooks.isInUse(change.id)) this.bookmarks.splice(index, 1);
    else if (change.type !== "deleted")
      this.bookmarks[index] = { ...change.bookmark, excerpt: this.bookmarks[index].excerpt };
    if (!belongs && this.#hooks.isInUse(change.id)) this.#askServer();
    return true;
  }

  /** @param {Bookmark} bookmark */
  #insert(bookmark) {
    if (this.params.has("q") || (this.params.get("sort") ?? "newest") !== "newest") return this.#askServer();
    const created = Date.parse(bookmark.created);
    const index = this.bookmarks.findIndex(
      (other) => (created - Date.parse(other.created) || bookmark.id - other.id) > 0,
    );
    if (index < 0 && !this.isComplete) return false;
    this.bookmarks.splice(index < 0 ? this.bookmarks.length : index, 0, bookmark);
    return true;
  }

  #askServer() {
    this.#isStale = true;
    this.#catchUpSoon();
    return false;
  }
}
