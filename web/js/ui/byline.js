import { h } from "./dom.js";
import { formatDay, hostOf } from "./format.js";

/**
 * Builds a bookmark's site name and saved date. A coloured initial replaces the site's icon, because loading the icon
 * would tell the site what is in the library.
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
