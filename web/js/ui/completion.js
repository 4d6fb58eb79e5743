import { findTags } from "../api/tags.js";
import { fill, h } from "./dom.js";
import { formatNumber } from "./format.js";

const MOST_OPTIONS = 8;
let listCount = 0;

/**
 * Makes an input a combobox that offers the library's tags. The caller places the list that it returns.
 * @param {HTMLInputElement} input
 * @param {(name: string) => void} onPick
 * @param {(name: string) => boolean} [isWanted]
 */
export function completeTags(input, onPick, isWanted = () => true) {
  const list = h("ul", {
    id: `options-${++listCount}`,
    class: "options",
    role: "listbox",
    "aria-label": "Completions",
  });
  /** @type {import("../api/types.js").Tag[]} */
  let options = [];
  let active = -1;

  function render() {
    fill(list, ...options.map(option));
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
  function offer(tags) {
    options = tags.slice(0, MOST_OPTIONS);
    active = -1;
    render();
  }

  /** @param {string} name */
  function pick(name) {
    offer([]);
    onPick(name);
  }

  /** @param {KeyboardEvent} event */
  function onKey(event) {
    if (options.length === 0 || event.isComposing) return;
    if (event.key === "ArrowDown") active = (active + 1) % options.length;
    else if (event.key === "ArrowUp") active = (active <= 0 ? options.length : active) - 1;
    else if (event.key === "Escape") offer([]);
    else if (event.key === "Enter" && active >= 0) pick(options[active].name);
    else return event.key === "Enter" ? offer([]) : undefined;
    render();
    event.preventDefault();
    event.stopImmediatePropagation();
  }

  Object.assign(input, { role: "combobox", ariaAutoComplete: "list", autocomplete: "off", autocapitalize: "none" });
  input.setAttribute("aria-controls", list.id);
  input.addEventListener("input", () => {
    // A tag that is typed in full needs no offer, and the list would cover the form's buttons.
    const found = input.value.trim() ? findTags(input.value) : [];
    offer(found.filter(({ name }) => name !== input.value.trim() && isWanted(name)));
  });
  input.addEventListener("keydown", onKey);
  input.addEventListener("blur", () => offer([]));
  list.addEventListener("mousedown", (event) => event.preventDefault());
  render();
  return list;
}
