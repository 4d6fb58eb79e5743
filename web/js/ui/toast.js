import { h, setChildren } from "./dom.js";

const SHOWN_MS = 5000;
export const SHOWN_WITH_ACTION_MS = 30_000;

const region = document.body.appendChild(h("div", { class: "toasts", role: "status" }));
let timer = 0;

// A modal dialog covers everything outside it, so the toast region moves into the topmost open dialog.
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
  const onclick = withErrorToast(() => {
    setChildren(region);
    return action?.run();
  });
  moveOnTop();
  setChildren(
    region,
    h("div", { class: "toast" }, h("span", {}, message), action && h("button", { onclick }, action.label)),
  );
  clearTimeout(timer);
  timer = setTimeout(() => setChildren(region), action ? SHOWN_WITH_ACTION_MS : SHOWN_MS);
}

/** @param {unknown} error */
export function errorMessage(error) {
  return error instanceof Error ? error.message : String(error);
}

/**
 * Wraps an action so that any error is shown in a toast.
 * @param {() => unknown} action
 */
export function withErrorToast(action) {
  return async () => {
    try {
      await action();
    } catch (error) {
      toast(errorMessage(error));
    }
  };
}
