import { uiRoot } from "../api/address.js";

/** @typedef {Node | string | false | null | undefined} Child */
/** @typedef {Record<string, string | number | boolean | null | undefined | ((event: any) => unknown)>} Attributes */

/**
 * Builds an element. A string child is always text, never markup; an `on…` function is a listener.
 * @template {keyof HTMLElementTagNameMap} Name
 * @param {Name} name
 * @param {Attributes} [attributes]
 * @param {Child[]} children
 */
export function h(name, attributes = {}, ...children) {
  const element = document.createElement(name);
  for (const [key, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(key.slice("on".length), value);
    else if (value === true) element.setAttribute(key, "");
    else if (value !== false && value !== null && value !== undefined) element.setAttribute(key, String(value));
  }
  setChildren(element, ...children);
  return element;
}

/**
 * Replaces an element's children.
 * @param {Element} element
 * @param {Child[]} children
 */
export function setChildren(element, ...children) {
  element.replaceChildren(.../** @type {(Node | string)[]} */ (children.filter(Boolean)));
}

/**
 * Returns a function that rebuilds the element's children only when `state` has changed. Skipping needless rebuilds
 * keeps live updates from interrupting focus, text selection or a click.
 * @param {Element} element
 * @returns {(state: unknown, build: () => Child[]) => void}
 */
export function createUpdater(element) {
  /** @type {string | undefined} */
  let lastState;
  return (state, build) => {
    const newState = JSON.stringify([state]);
    if (newState !== lastState) setChildren(element, ...build());
    lastState = newState;
  };
}

/**
 * @template {HTMLElement} [T=HTMLElement]
 * @param {string} id
 * @param {new () => T} [type]
 */
export function byId(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof (type ?? HTMLElement))) throw new Error(`The document has no #${id} of the expected type`);
  return /** @type {T} */ (element);
}

/** @param {string} name a symbol in `icons/symbols.svg` */
export function icon(name) {
  const namespace = "http://www.w3.org/2000/svg";
  const svg = document.createElementNS(namespace, "svg");
  svg.setAttribute("class", "icon");
  svg.setAttribute("aria-hidden", "true");
  svg
    .appendChild(document.createElementNS(namespace, "use"))
    .setAttribute("href", `${uiRoot}icons/symbols.svg#${name}`);
  return svg;
}

/**
 * Builds a link that opens in a new tab without a referrer. Only http, https and mailto URLs get an `href`.
 * @param {string} url
 * @param {Child[]} children
 */
export function externalLink(url, ...children) {
  const href = /^(https?|mailto):/i.test(url) && url;
  return h("a", { href, target: "_blank", rel: "noopener noreferrer" }, ...children);
}
