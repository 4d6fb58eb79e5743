import { uiUrl } from "../api/address.js";
import { toast } from "./toast.js";

/**
 * Runs on the page that is being saved. Its source text becomes the bookmarklet, so it cannot use anything outside it.
 * It opens the save window, and sends it a copy of the page on request.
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
 * Turns a link into the bookmarklet, which the user drags to the bookmarks bar.
 * @param {HTMLAnchorElement} link
 */
export function setUpBookmarklet(link) {
  link.href = `javascript:${encodeURIComponent(`void (${bookmarklet})(${JSON.stringify(uiUrl("save"))})`)}`;
  link.addEventListener("click", (event) => {
    event.preventDefault();
    toast("Drag this button to your bookmarks bar, then click it on any page.");
  });
}
