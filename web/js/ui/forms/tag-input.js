import { isSameTag } from "../../api/tags.js";
import { iconButton } from "../controls.js";
import { h, setChildren } from "../dom.js";
import { completeTags } from "./completion.js";

/** Matches a complete tag and the comma after it. A quoted tag may contain commas. */
const COMPLETE_TAG = /^\s*(?:"([^"]*)"\s*|([^",\s][^,]*|)),/;

/**
 * Applies the additions and removals between two lists of tags to a third, which may have changed in the meantime.
 * @param {string[]} before
 * @param {string[]} after
 * @param {string[]} current
 */
export function applyTagChanges(before, after, current) {
  const added = after.filter((tag) => !before.includes(tag));
  const removed = before.filter((tag) => !after.includes(tag));
  return [...new Set([...current.filter((tag) => !removed.includes(tag)), ...added])];
}

/** An input that shows tags as chips. Existing tags are never parsed again, so they keep their spaces and commas. */
export class TagInput {
  input = h("input", { type: "text", placeholder: "Add tags", enterkeyhint: "enter" });
  #chips = h("span", { class: "chips" });
  /** @type {string[]} */
  #tags = [];

  /** @param {string[]} [tags] */
  constructor(tags = []) {
    this.input.addEventListener("input", () => this.#takeCompleteTags());
    const options = completeTags(
      this.input,
      (name) => this.#addTag(name),
      (name) => !this.#has(name),
    );
    this.input.addEventListener("keydown", (event) => this.#onKey(event));
    this.element = h("div", { class: "tag-input" }, this.#chips, this.input, options);
    this.#show(tags);
  }

  /** The tags shown as chips, plus any text typed after them. */
  get value() {
    return this.#tagsWith(this.#typed());
  }

  set value(tags) {
    this.input.value = "";
    this.#show(tags);
  }

  #typed() {
    return this.input.value.trim().replace(/^"(.*)"$/, "$1");
  }

  /** @param {string} name */
  #has(name) {
    return this.#tags.some((tag) => isSameTag(tag, name));
  }

  /** @param {string} name */
  #tagsWith(name) {
    return name && !this.#has(name) ? [...this.#tags, name] : this.#tags;
  }

  /** @param {string} name */
  #addTag(name) {
    this.input.value = "";
    this.#show(this.#tagsWith(name));
  }

  #takeCompleteTags() {
    for (let match; (match = COMPLETE_TAG.exec(this.input.value));) {
      this.input.value = this.input.value.slice(match[0].length).trimStart();
      this.#show(this.#tagsWith((match[1] ?? match[2]).trim()));
    }
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    if (event.isComposing) return;
    if (event.key === "Enter" && this.#typed()) {
      event.preventDefault();
      this.#addTag(this.#typed());
    } else if (event.key === "Backspace" && !this.input.value && !event.repeat) {
      this.#show(this.#tags.slice(0, -1));
    }
  }

  /** @param {string[]} tags */
  #show(tags) {
    this.#tags = tags;
    setChildren(this.#chips, ...tags.map((tag) => this.#chip(tag)));
    this.element.dispatchEvent(new Event("change"));
  }

  /** @param {string} tag */
  #chip(tag) {
    const remove = () => {
      this.#show(this.#tags.filter((other) => other !== tag));
      this.input.focus();
    };
    return h("span", { class: "tag" }, h("bdi", {}, tag), iconButton("close", `Remove ${tag}`, remove));
  }
}
