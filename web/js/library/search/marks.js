// Puts `<mark>` elements around matches. It only splits text nodes, so a page's text never becomes markup.

import { h } from "../../ui/dom.js";

/** A word may continue across these elements, as in `<b>H</b>eron`. Any other element ends it. */
const INLINE = "a, abbr, b, bdi, bdo, cite, code, del, dfn, em, i, ins, kbd, mark, ruby, s, small, span, strong, u";
/** Formulas, reading aids and the web UI's own text within an article. */
const SKIPPED = "math, rp, rt, .image-placeholder, .notice";

/** @typedef {HTMLElement[]} Match the marks of one match: several if it runs across elements */

/**
 * Marks the matches under `root`, and returns them in reading order.
 * @param {Element} root
 * @param {import("./matcher.js").Matcher} matcher
 * @returns {Match[]}
 */
export function addMarks(root, matcher) {
  const { text, nodes } = collectText(root);
  const spans = matcher(text);
  /** @type {Match[]} */
  const matches = spans.map(() => []);
  let index = 0;
  for (const { node, start } of nodes) {
    const end = start + node.length;
    const parts = document.createDocumentFragment();
    let position = start;
    while (index < spans.length && spans[index].start < end) {
      const [from, to] = [Math.max(spans[index].start, start), Math.min(spans[index].end, end)];
      const mark = h("mark", { class: "found" }, text.slice(from, to));
      parts.append(text.slice(position, from), mark);
      matches[index].push(mark);
      position = to;
      if (spans[index].end > end) break;
      index += 1;
    }
    if (parts.hasChildNodes()) node.replaceWith(parts, text.slice(position, end));
  }
  return matches;
}

/** @param {Match[]} matches */
export function removeMarks(matches) {
  for (const mark of matches.flat()) mark.replaceWith(mark.textContent);
}

/**
 * Joins the text under `root`, and lists its text nodes with their positions in the result.
 * @param {Element} root
 */
function collectText(root) {
  let text = "";
  /** @type {{node: Text, start: number}[]} */
  const nodes = [];
  /** @param {Node} node */
  function visit(node) {
    if (node instanceof Text) {
      nodes.push({ node, start: text.length });
      text += node.data;
    } else if (node instanceof Element) {
      // Ruby text stands between the characters of a word.
      const gap = node.matches(`:is(${INLINE}, rp, rt):not(.image-placeholder, .formula)`) ? "" : "\n";
      text += gap;
      if (!node.matches(SKIPPED)) node.childNodes.forEach(visit);
      text += gap;
    }
  }
  visit(root);
  return { text, nodes };
}
