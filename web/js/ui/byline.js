import { h } from "./dom.js";
import { formatDay, hostOf } from "./format.js";

/**
 * Where a bookmark is from and when it was saved. A coloured initial stands in for the site's icon, which could
 * only be had by telling the site what is in the library.
 * @param {import("../api/types.js").SharedBookmark} bookmark
 */
export function byline({ url, site_name, created }) {
  const site = site_name || hostOf(url);
  const initial = h("span", { class: "initial", "aria-hidden": "true", "data-initial": [...site][0] });
  initial.style.setProperty("--hue", String(hueOf(site)));
  return [
    h("span", { class: "site", title: url }, initial, h("bdi", {}, site)),
    h("time", { datetime: created, title: `Saved ${new Date(created).toLocaleString()}` }, formatDay(created)),
  ];
}

/** @param {string} text */
function hueOf(text) {
  return [...text].reduce((hue, letter) => (hue * 31 + letter.charCodeAt(0)) % 360, 0);
}
