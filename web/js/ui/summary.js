// A bookmark's summary and key points, as the card, the reader and the public page show them.

import { directionOf } from "./direction.js";
import { h } from "./dom.js";

/** If no point is longer than this, the points run on in a row. */
const SHORT_POINT_CHARS = 28;

/** @typedef {import("../api/types.js").SharedBookmark & {own_description?: string | null}} Summarised */

/**
 * The user's own description if there is one, else the summary, else the page's description.
 * @param {Summarised} bookmark
 */
export function summaryText({ own_description, summary, description }) {
  return own_description || summary || description || "";
}

/** @param {Summarised} bookmark */
export function summaryOf(bookmark) {
  const text = summaryText(bookmark);
  // The user need not write in the page's language.
  const lang = bookmark.own_description ? null : bookmark.language;
  return text && h("p", { class: "summary", dir: directionOf(text, lang), lang }, text);
}

/** @param {Summarised} bookmark */
export function pointsOf({ points, language }) {
  if (!points?.length) return null;
  const dir = directionOf(points.join(" "), language);
  const items = points.map((point) => h("li", {}, point));
  const layout = points.every((point) => point.length <= SHORT_POINT_CHARS) ? "short" : "long";
  return h("ul", { class: `points ${layout}`, "aria-label": "Key points", dir, lang: language }, ...items);
}
