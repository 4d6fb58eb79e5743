// Converts a stored article to DOM nodes. The server has already sanitised the HTML. Copying only the elements and
// attributes listed here also stops it from loading anything, and from clashing with the web UI's ids and classes.

import { externalLink, h } from "../../ui/dom.js";
import { anchorLink, findTarget, ID_PREFIX } from "./anchors.js";
import { renderFormula } from "./mathml.js";

const ALLOWED_ELEMENTS = new Set(
  `abbr article b bdi bdo blockquote br caption cite code dd del details dfn div dl dt em figcaption figure h2 h3 h4 h5
  h6 header hr i ins kbd li mark ol p pre q rp rt ruby s samp small span strong sub summary sup table tbody td tfoot th
  thead time tr u ul var`.split(/\s+/),
);
const ALLOWED_ATTRIBUTES = ["colspan", "rowspan", "start", "datetime", "lang", "dir"];
const DROPPED_ELEMENTS = "script, style, template, noscript, colgroup";
/** These elements are replaced, so that the article adds no second title and no landmarks to the web UI. */
const REPLACEMENTS = new Map([
  ["h1", "h2"],
  ...["aside", "footer", "main", "nav", "section"].map((name) => /** @type {const} */ ([name, "div"])),
]);

/** @typedef {{url: string, withImages: boolean}} Options `url` is the base of relative links */

/**
 * @param {import("../../api/types.js").Content} content
 * @param {Options} options
 * @returns {{nodes: (Node | string)[], imageCount: number}}
 */
export function renderArticle({ html, text }, options) {
  if (!html) {
    const paragraphs = (text ?? "").split(/\n{2,}/).filter(Boolean);
    return { nodes: paragraphs.map((paragraph) => h("p", { class: "plain" }, paragraph)), imageCount: 0 };
  }
  const { body, images } = new DOMParser().parseFromString(html, "text/html");
  return { nodes: copyChildren(body, options), imageCount: images.length };
}

/** @type {(parent: Element, options: Options) => (Node | string)[]} */
const copyChildren = (parent, options) => [...parent.childNodes].flatMap((node) => copy(node, options));

/**
 * @param {Node} node
 * @param {Options} options
 * @returns {(Node | string)[]}
 */
function copy(node, options) {
  if (node instanceof Text) return [node.data];
  if (!(node instanceof Element) || node.matches(DROPPED_ELEMENTS)) return [];
  const element = createCopy(node, options);
  if (node.matches(`[id^="${ID_PREFIX}"]`)) element.id = node.id;
  for (const name of ALLOWED_ATTRIBUTES) {
    const value = node.getAttribute(name);
    if (value !== null) element.setAttribute(name, value);
  }
  return [element];
}

/**
 * Creates the element that stands for `source`, with its children. An unknown element becomes a `<span>`, which can
 * still carry its id and direction.
 * @param {Element} source
 * @param {Options} options
 */
function createCopy(source, options) {
  const name = REPLACEMENTS.get(source.localName) ?? source.localName;
  if (name === "img") return image(source, options);
  if (name === "math") return renderFormula(source);

  const element =
    name === "a" ? link(source, options.url) : document.createElement(ALLOWED_ELEMENTS.has(name) ? name : "span");
  // These elements scroll sideways, so they must be focusable for keyboard users.
  if (name === "pre" || name === "table") element.tabIndex = 0;
  for (const child of copyChildren(source, options)) element.append(child);
  return element;
}

/**
 * @param {Element} source
 * @param {string} base
 */
function link(source, base) {
  const href = source.getAttribute("href");
  if (!href?.startsWith(`#${ID_PREFIX}`)) return externalLink(absoluteUrl(href, base));
  return findTarget(source.ownerDocument, href) ? anchorLink(href) : h("span");
}

/**
 * @param {Element} source
 * @param {Options} options
 */
function image(source, { url, withImages }) {
  const alt = source.getAttribute("alt") ?? "";
  if (!withImages)
    return h("span", { class: "image-placeholder", dir: "ltr" }, alt ? "Image: " : "Image", h("bdi", {}, alt));
  const src = absoluteUrl(source.getAttribute("src"), url);
  return h("img", { loading: "lazy", referrerpolicy: "no-referrer", alt, src });
}

/** @type {(url: string | null, base: string) => string} */
const absoluteUrl = (url, base) => (url && URL.canParse(url, base) ? new URL(url, base).href : "");
