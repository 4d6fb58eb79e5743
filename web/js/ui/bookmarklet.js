import { pageUrl } from "../api/address.js";
import { toast } from "./toast.js";

/**
 * Runs on the page that is to be saved, from its source text: it can use nothing else in this file.
 * It opens the save window, and hands over a copy of the page when that asks.
 * @param {string} savePage
 */
function bookmarklet(savePage) {
  const { origin } = new URL(savePage);
  const query = new URLSearchParams({ url: location.href, title: document.title.slice(0, 500) });
  const popup = window.open(`${savePage}?${query}`, "_blank", "width=520,height=640");
  if (!popup) return location.assign(`${savePage}?${query}`);

  const copy = document.implementation.createHTMLDocument("").importNode(document.documentElement, true);
  copy
    .querySelectorAll("script, style, link[rel~=stylesheet], noscript, template, iframe, svg, input, textarea")
    .forEach((part) => part.remove());
  copy.querySelectorAll("[style]").forEach((part) => part.removeAttribute("style"));
  const html = /html/.test(document.contentType) ? `<!doctype html>${copy.outerHTML}` : null;
  window.addEventListener("message", (event) => {
    if (event.source === popup && event.origin === origin) popup.postMessage({ html }, origin);
  });
}

/**
 * Makes a link the bookmarklet, to be dragged to the bookmarks bar.
 * @param {HTMLAnchorElement} link
 */
export function offerBookmarklet(link) {
  link.href = `javascript:${encodeURIComponent(`void (${bookmarklet})(${JSON.stringify(pageUrl("save"))})`)}`;
  link.addEventListener("click", (event) => {
    event.preventDefault();
    toast("Drag this button to your bookmarks bar, then click it on any page.");
  });
}
