// The current view (search, filters and open bookmark) is kept in the URL's query, under the API's parameter names.

import { isSameOrNested } from "../api/tags.js";
import { h } from "../ui/dom.js";

/** @import { Attributes, Child } from "../ui/dom.js" */
/** @typedef {Record<string, string | string[] | null>} ViewChanges null removes a parameter */

const FLAGS = /** @type {const} */ (["unread", "archived", "shared"]);
const LIST_PARAMS = ["q", "tag", "status", "link", "sort", ...FLAGS];

/** @type {(() => void)[]} */
const listeners = [];
const notify = () => listeners.forEach((listener) => listener());
addEventListener("popstate", notify);

export const currentView = () => new URLSearchParams(location.search);

/**
 * Calls the listener now and whenever the view changes.
 * @param {() => void} listener
 */
export function watchView(listener) {
  listeners.push(listener);
  listener();
}

/**
 * Returns the current view with some parameters changed.
 * @param {ViewChanges} changes
 */
export function viewWith(changes) {
  const view = currentView();
  for (const [name, values] of Object.entries(changes)) {
    view.delete(name);
    for (const value of [values].flat()) if (value) view.append(name, value);
  }
  return view;
}

/** @param {URLSearchParams} view */
const urlOf = (view) => `${location.pathname}${view.size > 0 ? "?" : ""}${view}`;

/**
 * @param {URLSearchParams} view
 * @param {{replace?: boolean}} [options]
 */
export function navigate(view, { replace = false } = {}) {
  if (replace || `${view}` === `${currentView()}`) history.replaceState(history.state, "", urlOf(view));
  else history.pushState({ from: `${currentView()}` }, "", urlOf(view));
  notify();
}

/**
 * Navigates to a view. If the user came from that view, this goes back instead of adding a history entry.
 * @param {URLSearchParams} view
 */
export function returnTo(view) {
  if (history.state?.from === `${view}`) history.back();
  else navigate(view, { replace: true });
}

/**
 * Builds a link to a view. A plain click navigates without a page load; a click with a modifier key works as usual.
 * @param {URLSearchParams | Record<string, string>} params
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function viewLink(params, attributes, ...children) {
  const view = new URLSearchParams(params);
  /** @param {MouseEvent} event */
  const onclick = (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    navigate(view);
  };
  return h("a", { href: urlOf(view), onclick, ...attributes }, ...children);
}

/** Returns the API's list parameters for the current view. The default view leaves out archived bookmarks. */
export function listParams() {
  const params = new URLSearchParams([...currentView()].filter(([name, value]) => value && LIST_PARAMS.includes(name)));
  if ([...params.keys()].every((name) => name === "sort")) params.set("archived", "false");
  return params;
}

/**
 * Whether a bookmark passes a list's filters. Only the server can tell whether it matches `q`.
 * @param {import("../api/types.js").Bookmark} bookmark
 * @param {URLSearchParams} params
 */
export function passesFilters(bookmark, params) {
  /** @type {(name: string, value: string | boolean) => boolean} */
  const allows = (name, value) => !params.has(name) || params.get(name) === String(value);
  return (
    FLAGS.every((flag) => allows(flag, bookmark[flag])) &&
    allows("status", bookmark.status) &&
    allows("link", bookmark.link.state) &&
    params.getAll("tag").every((parent) => bookmark.tags.some((tag) => isSameOrNested(tag, parent)))
  );
}
