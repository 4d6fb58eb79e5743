import { isSameTag } from "../api/tags.js";
import { completeTags } from "./completion.js";
import { iconButton } from "./controls.js";
import { fill, h } from "./dom.js";

/** A whole tag and the comma that ends it. Quotes let a tag hold commas. */
const ENDED_TAG = /^\s*(?:"([^"]*)"\s*|([^",\s][^,]*|)),/;

/** Edits tags as chips, so that a tag is never parsed again and keeps its spaces and commas. */
export class TagInput {
  input = h("input", { type: "text", placeholder: "Add tags", enterkeyhint: "enter" });
  #chips = h("span", { class: "chips" });
  /** @type {string[]} */
  #tags = [];

  /** @param {string[]} [tags] */
  constructor(tags = []) {
    this.input.addEventListener("input", () => this.#takeEndedTags());
    const options = completeTags(
      this.input,
      (name) => this.#finish(name),
      (name) => !this.#has(name),
    );
    this.input.addEventListener("keydown", (event) => this.#onKey(event));
    this.element = h("div", { class: "tag-input" }, this.#chips, this.input, options);
    this.#show(tags);
  }

  /** The chips, and whatever is typed after them. */
  get value() {
    return this.#with(this.#typed());
  }

  clear() {
    this.input.value = "";
    this.#show([]);
  }

  #typed() {
    return this.input.value.trim().replace(/^"(.*)"$/, "$1");
  }

  /** @param {string} name */
  #has(name) {
    return this.#tags.some((tag) => isSameTag(tag, name));
  }

  /** @param {string} name */
  #with(name) {
    return name && !this.#has(name) ? [...this.#tags, name] : this.#tags;
  }

  /** @param {string} name */
  #finish(name) {
    this.input.value = "";
    this.#show(this.#with(name));
  }

  #takeEndedTags() {
    for (let match; (match = ENDED_TAG.exec(this.input.value));) {
      this.input.value = this.input.value.slice(match[0].length).trimStart();
      this.#show(this.#with((match[1] ?? match[2]).trim()));
    }
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    if (event.isComposing) return;
    if (event.key === "Enter" && this.#typed()) {
      event.preventDefault();
      this.#finish(this.#typed());
    } else if (event.key === "Backspace" && !this.input.value && !event.repeat) {
      this.#show(this.#tags.slice(0, -1));
    }
  }

  /** @param {string[]} tags */
  #show(tags) {
    this.#tags = tags;
    fill(this.#chips, ...tags.map((tag) => this.#chip(tag)));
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
