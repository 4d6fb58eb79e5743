// The built-in views at the top of the sidebar, such as Unread and Archived.

import { byId, createUpdater, h, icon } from "../ui/dom.js";
import { formatNumber } from "../ui/format.js";
import { currentView, viewLink } from "./view.js";

/** @import { Stats } from "../api/types.js" */

/**
 * @typedef {object} BuiltInView
 * @property {string} name
 * @property {string} symbol
 * @property {Record<string, string>} params
 * @property {string} empty the message for an empty list
 * @property {(stats: Stats) => number} [count]
 * @property {boolean} [unlisted] shown in the sidebar only while it is the current view
 */

/** @type {BuiltInView[]} */
const BUILT_IN_VIEWS = [
  {
    name: "Bookmarks",
    symbol: "bookmark",
    params: {},
    count: (stats) => stats.total - stats.archived,
    empty: "Everything is archived.",
  },
  {
    name: "Unread",
    symbol: "unread",
    params: { unread: "true" },
    count: (stats) => stats.unread,
    empty: "Nothing is left to read.",
  },
  {
    name: "Archived",
    symbol: "archive",
    params: { archived: "true" },
    count: (stats) => stats.archived,
    empty: "Nothing is archived.",
  },
  {
    name: "Failed",
    symbol: "warning",
    params: { status: "failed" },
    count: (stats) => stats.failed,
    empty: "No fetch has failed.",
  },
  {
    name: "Dead links",
    symbol: "broken",
    params: { link: "dead" },
    count: (stats) => stats.dead,
    empty: "No link is known to be dead.",
  },
  {
    name: "Moved links",
    symbol: "moved",
    params: { link: "moved" },
    count: (stats) => stats.moved,
    empty: "No link is known to have moved.",
  },
  { name: "Duplicates", symbol: "copies", params: { duplicates: "true" }, empty: "No two bookmarks look alike." },
  {
    name: "Trash",
    symbol: "trash",
    params: { trash: "true" },
    count: (stats) => stats.trash,
    empty: "The trash is empty.",
  },
  { name: "Waiting", symbol: "clock", params: { status: "pending" }, unlisted: true, empty: "Nothing is waiting." },
  { name: "Shared", symbol: "share", params: { shared: "true" }, unlisted: true, empty: "Nothing is shared." },
];

const update = createUpdater(byId("built-in-views"));

export function currentBuiltInView() {
  const view = currentView();
  /** @param {BuiltInView} builtIn */
  const isCurrent = ({ params }) => Object.entries(params).every(([name, value]) => view.get(name) === value);
  return BUILT_IN_VIEWS.findLast(isCurrent) ?? BUILT_IN_VIEWS[0];
}

/** @param {Stats | null} stats */
export function showBuiltInViews(stats) {
  const current = currentBuiltInView();
  const listed = BUILT_IN_VIEWS.filter((builtIn) => !builtIn.unlisted || builtIn === current);
  const counts = listed.map((builtIn) => (stats && builtIn.count?.(stats)) || 0);
  update([current.name, counts], () =>
    listed.map((builtIn, index) => {
      const count = counts[index] > 0 && h("span", { class: "count" }, formatNumber(counts[index]));
      const attributes = { class: "nav-item", "aria-current": builtIn === current && "page" };
      return h(
        "li",
        {},
        viewLink(builtIn.params, attributes, icon(builtIn.symbol), h("span", {}, builtIn.name), " ", count),
      );
    }),
  );
}
