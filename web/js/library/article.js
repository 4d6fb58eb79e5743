// Turns a stored article into elements. The server has sanitised it; copying only what is listed here also keeps
// it from loading anything, or from clashing with the page's own ids and classes.

import { h, outsideLink } from "../ui/dom.js";

const ELEMENTS = new Set(
  `abbr b bdi blockquote br caption cite code dd del details dfn div dl dt em figcaption figure h2 h3 h4 h5 h6 hr i ins
  kbd li mark ol p pre q rp rt ruby s samp small strong sub summary sup table tbody td tfoot th thead tr u ul var`.split(
    /\s+/,
  ),
);
const ATTRIBUTES = ["colspan", "rowspan", "start", "lang", "dir"];
const UNSHOWN = "script, style, template, noscript";

/**
 * @param {import("../api/types.js").Content} content
 * @param {{url: string, withImages: boolean}} options
 * @returns {{nodes: (Node | string)[], imageCount: number}}
 */
export function renderArticle({ html, text }, { url, withImages }) {
  if (!html) {
    const paragraphs = (text ?? "").split(/\n{2,}/).filter(Boolean);
    return { nodes: paragraphs.map((paragraph) => h("p", { class: "plain" }, paragraph)), imageCount: 0 };
  }

  /** @type {(element: Element, name: string) => string} */
  function address(element, name) {
    const value = element.getAttribute(name);
    return value && URL.canParse(value, url) ? new URL(value, url).href : "";
  }

  /** @param {Element} element */
  function image(element) {
    const alt = element.getAttribute("alt") ?? "";
    if (withImages)
      return h("img", { loading: "lazy", referrerpolicy: "no-referrer", alt, src: address(element, "src") });
    return h("span", { class: "unloaded" }, alt ? `Image: ${alt}` : "Image");
  }

  /**
   * @param {Node} node
   * @returns {(Node | string)[]}
   */
  function copy(node) {
    if (node instanceof Text) return [node.data];
    if (!(node instanceof Element) || node.matches(UNSHOWN)) return [];
    const name = node.localName === "h1" ? "h2" : node.localName;
    if (name === "img") return [image(node)];
    const children = [...node.childNodes].flatMap(copy);
    if (name !== "a" && !ELEMENTS.has(name)) return children;

    const element = name === "a" ? outsideLink(address(node, "href")) : document.createElement(name);
    for (const key of ATTRIBUTES.filter((other) => node.hasAttribute(other))) {
      element.setAttribute(key, node.getAttribute(key) ?? "");
    }
    // These scroll sideways, which a keyboard can do only where it has the focus.
    if (name === "pre" || name === "table") element.tabIndex = 0;
    for (const child of children) element.append(child);
    return [element];
  }

  const { body, images } = new DOMParser().parseFromString(html, "text/html");
  return { nodes: copy(body), imageCount: images.length };
}
