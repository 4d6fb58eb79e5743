// Converts a stored article to DOM nodes. The server has already sanitised the HTML. Copying only the elements and
// attributes listed here also stops it from loading anything, and from clashing with the web UI's ids and classes.

import { externalLink, h } from "../../ui/dom.js";

const ALLOWED_ELEMENTS = new Set(
  `abbr b bdi blockquote br caption cite code dd del details dfn div dl dt em figcaption figure h2 h3 h4 h5 h6 hr i ins
  kbd li mark ol p pre q rp rt ruby s samp small strong sub summary sup table tbody td tfoot th thead tr u ul var`.split(
    /\s+/,
  ),
);
const ALLOWED_ATTRIBUTES = ["colspan", "rowspan", "start", "lang", "dir"];
const DROPPED_ELEMENTS = "script, style, template, noscript";

/**
 * @param {import("../../api/types.js").Content} content
 * @param {{url: string, withImages: boolean}} options
 * @returns {{nodes: (Node | string)[], imageCount: number}}
 */
export function renderArticle({ html, text }, { url, withImages }) {
  if (!html) {
    const paragraphs = (text ?? "").split(/\n{2,}/).filter(Boolean);
    return { nodes: paragraphs.map((paragraph) => h("p", { class: "plain" }, paragraph)), imageCount: 0 };
  }

  /** @type {(element: Element, name: string) => string} */
  function absoluteUrl(element, name) {
    const value = element.getAttribute(name);
    return value && URL.canParse(value, url) ? new URL(value, url).href : "";
  }

  /** @param {Element} element */
  function image(element) {
    const alt = element.getAttribute("alt") ?? "";
    if (withImages)
      return h("img", { loading: "lazy", referrerpolicy: "no-referrer", alt, src: absoluteUrl(element, "src") });
    return h("span", { class: "image-placeholder" }, alt ? `Image: ${alt}` : "Image");
  }

  /**
   * @param {Node} node
   * @returns {(Node | string)[]}
   */
  function copy(node) {
    if (node instanceof Text) return [node.data];
    if (!(node instanceof Element) || node.matches(DROPPED_ELEMENTS)) return [];
    const name = node.localName === "h1" ? "h2" : node.localName;
    if (name === "img") return [image(node)];
    const children = [...node.childNodes].flatMap(copy);
    if (name !== "a" && !ALLOWED_ELEMENTS.has(name)) return children;

    const element = name === "a" ? externalLink(absoluteUrl(node, "href")) : document.createElement(name);
    for (const key of ALLOWED_ATTRIBUTES.filter((other) => node.hasAttribute(other))) {
      element.setAttribute(key, node.getAttribute(key) ?? "");
    }
    // These elements scroll sideways, so they must be focusable for keyboard users.
    if (name === "pre" || name === "table") element.tabIndex = 0;
    for (const child of children) element.append(child);
    return [element];
  }

  const { body, images } = new DOMParser().parseFromString(html, "text/html");
  return { nodes: copy(body), imageCount: images.length };
}
