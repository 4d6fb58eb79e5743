// How the web UI names the three kinds of match, on a card and above the list.

import { h } from "../../ui/dom.js";
import { formatNumber, plural } from "../../ui/format.js";

/** @import { Bookmark } from "../../api/types.js" */

const INEXACT_KINDS = {
  close: {
    label: "Close match",
    title: "It has only some of your words, or has them in another form or spelling",
    plural: "close matches",
  },
  meaning: {
    label: "Similar meaning",
    title: "It is about what you searched for, in other words",
    plural: "matches by meaning",
  },
};

/**
 * Whether a bulk action on the whole list includes this bookmark.
 * @param {Bookmark} bookmark
 */
export const isExact = ({ match = "exact" }) => match === "exact";

/** @param {Bookmark} bookmark */
export function matchBadge({ id, match = "exact" }) {
  if (match === "exact") return null;
  const { label, title } = INEXACT_KINDS[match];
  return h("span", { id: `match-${id}`, class: "badge inexact", title }, label);
}

/**
 * Names a list's exact count: "3 exact matches" for a search, and otherwise "3 bookmarks".
 * @param {number} count
 * @param {URLSearchParams} params
 */
export function describeCount(count, params) {
  if (!params.has("q")) return plural(count, "bookmark");
  return `${formatNumber(count)} exact ${count === 1 ? "match" : "matches"}`;
}

/**
 * Names the other kinds of match among the bookmarks, such as "close matches". Returns "" if all are exact.
 * @param {Bookmark[]} bookmarks
 */
export function describeInexact(bookmarks) {
  const listed = Object.entries(INEXACT_KINDS).filter(([kind]) => bookmarks.some(({ match }) => match === kind));
  return listed.map(([, kind]) => kind.plural).join(" and ");
}
