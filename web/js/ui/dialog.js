import { button, iconButton, onSubmit } from "./controls.js";
import { h } from "./dom.js";

/** @import { Child } from "./dom.js" */
/** @import { Draft } from "./forms/drafts.js" */

/**
 * Opens a modal dialog, which is removed from the DOM when it closes.
 * @param {string} title
 * @param {Child[]} content
 */
export function openDialog(title, ...content) {
  const close = iconButton("close", "Close", () => dialog.close());
  const dialog = h(
    "dialog",
    { class: "dialog", "aria-label": title, closedby: "any" },
    h("h2", {}, title),
    ...content,
    close,
  );
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/**
 * Opens a dialog that confirms an action. If the action fails, the dialog stays open and shows the error.
 * Escape or a click outside closes it but keeps its `draft` for the next time; Cancel discards the draft.
 * @param {{title: string, content: Child[], confirm: string, action: () => unknown, draft?: Draft}} question
 */
export function openConfirmDialog({ title, content, confirm, action, draft }) {
  function finish() {
    dialog.close();
    draft?.discard();
  }
  const cancel = button("Cancel", finish);
  const buttons = h("div", { class: "buttons" }, cancel, h("button", { class: "primary" }, confirm));
  const form = h("form", { class: "stack" }, ...content, buttons);
  const dialog = openDialog(title, form);
  onSubmit(form, async () => {
    await action();
    finish();
  });
}
