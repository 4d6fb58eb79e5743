import { pageRoot } from "../api/address.js";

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
  fill(element, ...children);
  return element;
}

/**
 * Replaces an element's children.
 * @param {Element} element
 * @param {Child[]} children
 */
export function fill(element, ...children) {
  element.replaceChildren(.../** @type {(Node | string)[]} */ (children.filter(Boolean)));
}

/**
 * A function that fills the element only when `state` differs from the last time, so that a live update takes no
 * focus, selection or half-made click from what it leaves unchanged.
 * @param {Element} element
 * @returns {(state: unknown, build: () => Child[]) => void}
 */
export function refiller(element) {
  /** @type {string | undefined} */
  let shown;
  return (state, build) => {
    const wanted = JSON.stringify([state]);
    if (wanted !== shown) fill(element, ...build());
    shown = wanted;
  };
}

/**
 * @template {HTMLElement} [T=HTMLElement]
 * @param {string} id
 * @param {new () => T} [type]
 */
export function byId(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof (type ?? HTMLElement))) throw new Error(`The page lacks #${id}`);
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
    .setAttribute("href", `${pageRoot}icons/symbols.svg#${name}`);
  return svg;
}

/**
 * A link to another site. It opens in a new tab that learns nothing of this one, and only for the web and mail.
 * @param {string} url
 * @param {Child[]} children
 */
export function outsideLink(url, ...children) {
  const href = /^(https?|mailto):/i.test(url) && url;
  return h("a", { href, target: "_blank", rel: "noopener noreferrer" }, ...children);
}
