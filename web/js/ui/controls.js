import { h, icon } from "./dom.js";
import { messageOf, reporting } from "./toast.js";

/** @import { Attributes } from "./dom.js" */

/**
 * A button whose failure is shown to the user.
 * @param {string} label
 * @param {() => unknown} action
 * @param {Attributes} [attributes]
 */
export function button(label, action, attributes = {}) {
  return h("button", { type: "button", onclick: reporting(action), ...attributes }, label);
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
 * A control with its label above it.
 * @param {string} label
 * @param {HTMLElement} input
 * @param {HTMLElement} [widget] what to show, where the input is a part of something larger
 */
export function field(label, input, widget = input) {
  input.id = `field-${++fieldCount}`;
  return h("div", { class: "field" }, h("label", { for: input.id }, label), widget);
}

/**
 * Runs the action when the form is submitted (also by Ctrl+Enter), one at a time, and shows its failure in the form.
 * @param {HTMLFormElement} form
 * @param {() => unknown} action
 */
export function onSubmit(form, action) {
  const problem = h("p", { class: "problem", role: "alert" });
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (form.ariaBusy) return;
    form.ariaBusy = "true";
    problem.remove();
    try {
      await action();
    } catch (error) {
      problem.textContent = messageOf(error);
      form.append(problem);
    } finally {
      form.ariaBusy = null;
    }
  });
  form.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey) && !event.repeat) form.requestSubmit();
  });
}
