import { button, field } from "../controls.js";
import { h } from "../dom.js";
import { toast } from "../toast.js";

/**
 * Builds a read-only field with a Copy button.
 * @param {string} label
 * @param {string} value
 */
export function copyableField(label, value) {
  const input = h("input", { type: "text", readonly: true, value });
  input.addEventListener("focus", () => input.select());
  const copy = button("Copy", async () => {
    input.focus();
    // Browsers offer the clipboard only over HTTPS and on localhost.
    if (!navigator.clipboard) return toast("It is selected: copy it with your keyboard.");
    await navigator.clipboard.writeText(value);
    toast("Copied.");
  });
  return field(label, input, h("div", { class: "row" }, input, copy));
}
