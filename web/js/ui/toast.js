import { fill, h } from "./dom.js";

const SHOWN_MS = 5000;
const SHOWN_WITH_ACTION_MS = 30_000;

const region = document.body.appendChild(h("div", { class: "toasts", role: "status" }));
let timer = 0;

// A modal dialog covers everything outside it, so the region lives in the topmost one.
function moveOnTop() {
  const host = [...document.querySelectorAll("dialog[open]")].at(-1) ?? document.body;
  if (region.parentNode !== host) host.append(region);
}
document.addEventListener("close", moveOnTop, true);

/**
 * Shows a short message in place of the last one.
 * @param {string} message
 * @param {{label: string, run: () => unknown}} [action]
 */
export function toast(message, action) {
  const onclick = reporting(() => {
    fill(region);
    return action?.run();
  });
  moveOnTop();
  fill(region, h("div", { class: "toast" }, h("span", {}, message), action && h("button", { onclick }, action.label)));
  clearTimeout(timer);
  timer = setTimeout(() => fill(region), action ? SHOWN_WITH_ACTION_MS : SHOWN_MS);
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/**
 * Wraps an action so that its failure is shown to the user.
 * @param {() => unknown} action
 */
export function reporting(action) {
  return async () => {
    try {
      await action();
    } catch (error) {
      toast(messageOf(error));
    }
  };
}
