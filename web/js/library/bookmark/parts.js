// The parts of a bookmark that both its card and the reader show.

import { editBookmark, refreshBookmark } from "../../api/bookmarks.js";
import { byline } from "../../ui/byline.js";
import { button } from "../../ui/controls.js";
import { externalLink, h, icon } from "../../ui/dom.js";
import { viewLink } from "../view.js";

/** @import { Bookmark } from "../../api/types.js" */
/** @import { Child } from "../../ui/dom.js" */

const SUMMARY_KINDS = {
  extracted: { symbol: "quote", label: "Extracted", title: "The summary is in the page's own words" },
  written: { symbol: "spark", label: "AI-written", title: "The summary was written by a language model" },
  own: { symbol: "pencil", label: "Your words", title: "Your description is shown in place of the summary" },
};

/** @param {Bookmark} bookmark */
export function metadata(bookmark) {
  const { reading_minutes, media_type, summary, summary_kind, own_description, unread, archived, shared } = bookmark;
  const kindName = own_description ? "own" : summary && summary_kind;
  const kind = kindName && SUMMARY_KINDS[kindName];
  const fileType = media_type && !media_type.includes("html") && media_type.replace(/^.*\/|[+;].*$/g, "").toUpperCase();
  return [
    ...byline(bookmark),
    fileType && h("span", {}, fileType),
    reading_minutes ? h("span", {}, `${reading_minutes} min`) : null,
    kind && h("span", { title: kind.title, "data-kind": kindName }, icon(kind.symbol), kind.label),
    unread && h("span", { class: "badge accent" }, "Unread"),
    archived && h("span", { class: "badge" }, "Archived"),
    shared && viewLink({ shared: "true" }, { class: "badge" }, "Shared"),
  ];
}

/** @param {Bookmark} bookmark */
export function noteOf({ note }) {
  return note && h("p", { class: "note", dir: "auto" }, note);
}

/** @param {Bookmark} bookmark */
export function tagLinks({ tags }) {
  return tags.map((tag) => viewLink({ tag }, { class: "tag", dir: "auto" }, tag));
}

/**
 * Status lines for a pending or failed fetch and for a dead or moved link, each with an action where there is one.
 * @param {Bookmark} bookmark
 */
export function statusLines(bookmark) {
  return [fetchStatus(bookmark), linkStatus(bookmark)];
}

/** @param {Bookmark} bookmark */
function fetchStatus({ id, status, failure, summary, link }) {
  /** @param {string} label */
  const fetchButton = (label) => button(label, () => refreshBookmark(id), { class: "inline" });
  if (status === "pending") {
    if (!failure) return statusLine("waiting", "clock", "Fetching the page…");
    return statusLine("", "clock", `Will try again: ${failure.message}`, fetchButton("Retry"));
  }
  if (failure)
    return statusLine(link.state === "dead" ? "" : "danger", "warning", failure.message, fetchButton("Retry"));
  if (status === "unfetched" && !summary) return statusLine("", "clock", "Not fetched yet.", fetchButton("Fetch"));
  return null;
}

/** @param {Bookmark} bookmark */
function linkStatus({ id, url, created, link: { state, moved_to } }) {
  if (state === "dead") {
    const day = created.slice(0, "yyyy-mm-dd".length).replaceAll("-", "");
    const waybackLink = externalLink(
      `https://web.archive.org/web/${day}/${withoutCredentials(url)}`,
      "Look in the Wayback Machine",
    );
    return statusLine("danger", "broken", "This link is dead.", waybackLink);
  }
  if (state === "moved" && moved_to) {
    const useNewUrl = button("Use the new address", () => editBookmark(id, { url: moved_to }), { class: "inline" });
    return statusLine("", "moved", `Moved to ${moved_to}`, useNewUrl);
  }
  return null;
}

/**
 * Removes `user:password@` from a URL that will be sent to a third party.
 * @param {string} url
 */
function withoutCredentials(url) {
  return url.replace(/^(https?:[/\\]*)[^/\\?#]*@/i, "$1");
}

/**
 * @param {string} tone
 * @param {string} symbol
 * @param {string} text
 * @param {Child} [action]
 */
function statusLine(tone, symbol, text, action) {
  return h("p", { class: `status-line ${tone}` }, icon(symbol), h("span", {}, h("span", {}, text), " ", action));
}
