// Links within an article, such as footnotes and a table of contents.

import { h } from "../../ui/dom.js";

/** Every id in a stored article has this prefix, and none of the web UI's own ids does. */
export const ID_PREFIX = "article-";

/**
 * Builds a link that scrolls the reader. It leaves the URL alone: a history entry for each footnote would stop the
 * Back button from closing the reader.
 * @param {string} fragment such as "#article-note-1"
 */
export function anchorLink(fragment) {
  /** @param {MouseEvent} event */
  const onclick = (event) => {
    event.preventDefault();
    scrollToFragment(fragment);
  };
  return h("a", { href: fragment, onclick });
}

/**
 * Returns the article's element that a URL fragment names, if there is one.
 * @param {Document} root
 * @param {string} fragment
 */
export function findTarget(root, fragment) {
  if (!fragment.startsWith(`#${ID_PREFIX}`)) return null;
  const id = fragment.slice(1);
  try {
    return root.getElementById(id) ?? root.getElementById(decodeURIComponent(id));
  } catch {
    // The fragment has a malformed percent escape.
    return null;
  }
}

/**
 * Scrolls to the element that a fragment names, and focuses it so that the keyboard continues from there.
 * @param {string} fragment
 */
export function scrollToFragment(fragment) {
  const target = findTarget(document, fragment);
  if (!target) return;
  unfold(target);
  focusWithoutScrolling(target);
  target.scrollIntoView();
}

/**
 * Opens every `<details>` that hides the element.
 * @param {HTMLElement} element
 */
export function unfold(element) {
  for (let parent = element.parentElement; parent; parent = parent.parentElement) {
    if (parent instanceof HTMLDetailsElement) parent.open = true;
  }
}

/** @param {HTMLElement} element any element, even one that does not normally take the focus */
export function focusWithoutScrolling(element) {
  if (!element.matches("[href], [tabindex]")) element.tabIndex = -1;
  element.focus({ preventScroll: true });
}
