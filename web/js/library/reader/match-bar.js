import { iconButton } from "../../ui/controls.js";
import { h, setChildren } from "../../ui/dom.js";
import { formatNumber } from "../../ui/format.js";
import { addMarks, removeMarks } from "../search/marks.js";
import { focusWithoutScrolling, unfold } from "./anchors.js";

/** @import { Match } from "../search/marks.js" */
/** @import { Matcher } from "../search/matcher.js" */

/** How much text on each side of a match is read out by a screen reader. */
const CONTEXT_CHARS = 60;
/** A match further down the window than this is scrolled to, so that the text after it can be read. */
const LOWEST_IN_SIGHT = 0.8;

/** Marks a search's words in the reader, with buttons that step through the marks and clear them. */
export class MatchBar {
  #position = h("span");
  #context = h("span", { class: "visually-hidden" });
  element = h(
    "div",
    { class: "match-bar", role: "group", "aria-label": "Matches", hidden: true },
    h("span", { role: "status" }, this.#position, this.#context),
    iconButton("up", "Previous match", () => this.step(-1)),
    iconButton("down", "Next match", () => this.step(1)),
    iconButton("close", "Clear the marks", () => this.#clear()),
  );
  /** @type {Matcher | null} */
  #matcher = null;
  /** @type {Match[]} */
  #matches = [];
  /** @type {WeakMap<Element, {firstChild: Node | null, matches: Match[]}>} */
  #marked = new WeakMap();
  #index = 0;
  #findParts;

  /** @param {() => Element[]} findParts returns the elements to mark, in reading order */
  constructor(findParts) {
    this.#findParts = findParts;
  }

  /** @param {Matcher} matcher */
  start(matcher) {
    this.#matcher = matcher;
    this.update();
  }

  /** Marks the parts that were rendered since the last call. The others are left alone, to keep a text selection. */
  update() {
    const matcher = this.#matcher;
    if (!matcher) return;
    this.#current?.forEach((mark) => mark.classList.remove("current"));
    this.#matches = this.#findParts().flatMap((part) => {
      const known = this.#marked.get(part);
      if (known?.firstChild === part.firstChild) return known.matches;
      const matches = addMarks(part, matcher);
      this.#marked.set(part, { firstChild: part.firstChild, matches });
      return matches;
    });
    if (!this.#current) this.#index = 0;
    this.#render();
  }

  /** @param {1 | -1} direction */
  step(direction) {
    if (!this.#current) return;
    this.#current.forEach((mark) => mark.classList.remove("current"));
    this.#index = (this.#index + direction + this.#matches.length) % this.#matches.length;
    this.#render();
    this.#goToCurrent();
  }

  /** Goes to the first match, unless it is in sight. A screen reader then starts at the title, as it usually does. */
  goToFirst() {
    if (this.#current && !this.#isInSight(this.#current[0])) this.#goToCurrent();
  }

  /** Scrolls to the current match. It also takes the focus, unless that is on a button that may be pressed again. */
  #goToCurrent() {
    const mark = this.#current?.[0];
    if (!mark) return;
    unfold(mark);
    if (!this.element.contains(document.activeElement)) focusWithoutScrolling(mark);
    mark.scrollIntoView({ block: this.#isInSight(mark) ? "nearest" : "center", inline: "nearest" });
  }

  /** @param {HTMLElement} mark */
  #isInSight(mark) {
    const { top, bottom, right } = mark.getBoundingClientRect();
    const isInWindow = bottom < innerHeight * LOWEST_IN_SIGHT && right < innerWidth;
    return mark.checkVisibility() && isInWindow && top > this.element.getBoundingClientRect().bottom;
  }

  get #current() {
    return this.#matches.at(this.#index);
  }

  #clear() {
    removeMarks(this.#matches);
    this.#matcher = null;
    this.#matches = [];
    this.#render();
    // The button that had the focus is hidden now.
    this.element.closest("dialog")?.focus({ preventScroll: true });
  }

  #render() {
    const current = this.#current;
    this.element.hidden = !current;
    if (!current) return;
    current.forEach((mark) => mark.classList.add("current"));
    const position = `Match ${formatNumber(this.#index + 1)} of ${formatNumber(this.#matches.length)}`;
    if (position === this.#position.textContent) return;
    setChildren(this.#position, position);
    setChildren(this.#context, `: ${contextOf(current)}`);
  }
}

/** @param {Match} match */
function contextOf(match) {
  const before = match[0].previousSibling?.textContent?.slice(-CONTEXT_CHARS) ?? "";
  const after = match.at(-1)?.nextSibling?.textContent?.slice(0, CONTEXT_CHARS) ?? "";
  return before + match.map((mark) => mark.textContent).join("") + after;
}
