import { countBookmarks } from "../../api/bookmarks.js";
import { onChange } from "../../api/changes.js";
import { throttled } from "../../ui/throttle.js";

/** The number of bookmarks that match a list exactly, kept up to date. A bulk action on the whole list changes these. */
export class ExactCount {
  /**
   * Null until the server has answered.
   * @type {number | null}
   */
  value = null;
  #params = new URLSearchParams();
  #request = new AbortController();
  #onUpdate;

  /** @param {() => void} onUpdate */
  constructor(onUpdate) {
    this.#onUpdate = onUpdate;
    onChange(throttled(() => this.refresh()));
  }

  /** @param {URLSearchParams} params */
  open(params) {
    this.#params = params;
    this.value = null;
    this.refresh();
  }

  async refresh() {
    this.#request.abort();
    const { signal } = (this.#request = new AbortController());
    // A failure is not shown: the list reports its own, and a bulk action counts again before it changes anything.
    const count = await countBookmarks(this.#params, signal).catch(() => null);
    if (signal.aborted || count === null || count === this.value) return;
    this.value = count;
    this.#onUpdate();
  }
}
