import { h, icon } from "./dom.js";
import { errorMessage, withErrorToast } from "./toast.js";

/** @import { Attributes } from "./dom.js" */

/**
 * Builds a button. If its action fails, the error is shown in a toast.
 * @param {string} label
 * @param {() => unknown} action
 * @param {Attributes} [attributes]
 */
export function button(label, action, attributes = {}) {
  return h("button", { type: "button", onclick: withErrorToast(action), ...attributes }, label);
}

/**
 * @param {string} symbol
 * @param {string} label
 * @param {() => unknown} action
 */
export function iconButton(symbol, label, action) {
  const element = button("", action, { class: "icon-button", "aria-label": label, title: label });
  element.append(icon(symbol));
  return element;
}

let fieldCount = 0;

/**
 * Builds a form field with its label above it.
 * @param {string} label
 * @param {HTMLElement} input
 * @param {HTMLElement} [widget] the element to show, if the input is part of a larger widget
 */
export function field(label, input, widget = input) {
  input.id = `field-${++fieldCount}`;
  return h("div", { class: "field" }, h("label", { for: input.id }, label), widget);
}

/**
 * Runs the action on submit or Ctrl+Enter, and shows any error in the form. Submits are ignored while it runs.
 * @param {HTMLFormElement} form
 * @param {() => unknown} action
 */
export function onSubmit(form, action) {
  const errorText = h("p", { class: "error", role: "alert" });
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (form.ariaBusy) return;
    form.ariaBusy = "true";
    errorText.remove();
    try {
      await action();
    } catch (error) {
      errorText.textContent = errorMessage(error);
      form.append(errorText);
    } finally {
      form.ariaBusy = null;
    }
  });
  form.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey) && !event.repeat) form.requestSubmit();
  });
}
