import { findTags } from "../../api/tags.js";
import { h, setChildren } from "../dom.js";
import { formatNumber } from "../format.js";

const MAX_OPTIONS = 8;
let listCount = 0;

/**
 * Turns an input into a combobox that suggests the library's tags. Returns the option list for the caller to insert.
 * @param {HTMLInputElement} input
 * @param {(name: string) => void} onPick
 * @param {(name: string) => boolean} [shouldSuggest]
 */
export function completeTags(input, onPick, shouldSuggest = () => true) {
  const list = h("ul", {
    id: `options-${++listCount}`,
    class: "options",
    role: "listbox",
    "aria-label": "Completions",
  });
  /** @type {import("../../api/types.js").Tag[]} */
  let options = [];
  let active = -1;

  function render() {
    setChildren(list, ...options.map(option));
    list.hidden = options.length === 0;
    input.ariaExpanded = String(!list.hidden);
    if (active < 0) input.removeAttribute("aria-activedescendant");
    else input.setAttribute("aria-activedescendant", `${list.id}-${active}`);
  }

  /** @type {(tag: typeof options[0], index: number) => HTMLElement} */
  const option = ({ name, count }, index) =>
    h(
      "li",
      {
        id: `${list.id}-${index}`,
        role: "option",
        "aria-selected": String(index === active),
        onclick: () => pick(name),
      },
      h("span", {}, name),
      h("span", { class: "count" }, formatNumber(count)),
    );

  /** @param {typeof options} tags */
  function showOptions(tags) {
    options = tags.slice(0, MAX_OPTIONS);
    active = -1;
    render();
  }

  /** @param {string} name */
  function pick(name) {
    showOptions([]);
    onPick(name);
  }

  /** @param {KeyboardEvent} event */
  function onKey(event) {
    if (options.length === 0 || event.isComposing) return;
    if (event.key === "ArrowDown") active = (active + 1) % options.length;
    else if (event.key === "ArrowUp") active = (active <= 0 ? options.length : active) - 1;
    else if (event.key === "Escape") showOptions([]);
    else if (event.key === "Enter" && active >= 0) pick(options[active].name);
    else return event.key === "Enter" ? showOptions([]) : undefined;
    render();
    event.preventDefault();
    event.stopImmediatePropagation();
  }

  Object.assign(input, { role: "combobox", ariaAutoComplete: "list", autocomplete: "off", autocapitalize: "none" });
  input.setAttribute("aria-controls", list.id);
  input.addEventListener("input", () => {
    // Do not suggest a tag that is already typed in full: the list would cover the form's buttons.
    const found = input.value.trim() ? findTags(input.value) : [];
    showOptions(found.filter(({ name }) => name !== input.value.trim() && shouldSuggest(name)));
  });
  input.addEventListener("keydown", onKey);
  input.addEventListener("blur", () => showOptions([]));
  list.addEventListener("mousedown", (event) => event.preventDefault());
  render();
  return list;
}
