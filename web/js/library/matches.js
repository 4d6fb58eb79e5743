import { fill, h } from "../ui/dom.js";

/** Past this, a long note may be cut off on its card. */
const SURELY_VISIBLE_CHARS = 400;
/** Not in the middle of a word, in scripts that have words. */
const WORD_START = String.raw`(?:(?<!\p{LC})|(?!\p{LC}))`;

/**
 * Marks a search's words in the texts that a card shows anyway. Returns the excerpt, unless it repeats one of them.
 * @param {{text: string, match: boolean}[]} pieces
 * @param {import("../ui/dom.js").Child[]} shown elements that hold only text
 */
export function showMatches(pieces, shown) {
  const words = pieces.filter(({ match }) => match).map(({ text }) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  if (words.length === 0) return null;

  const pattern = new RegExp(`${WORD_START}(${words.sort((a, b) => b.length - a.length).join("|")})`, "iu");
  const passage = pieces
    .map(({ text }) => text)
    .join("")
    .replace(/^…|…$/g, "");
  let isRepeat = false;
  for (const element of shown.filter((child) => child instanceof HTMLElement)) {
    const text = element.textContent;
    isRepeat ||= text.slice(0, SURELY_VISIBLE_CHARS).replace(/\s+/g, " ").includes(passage);
    fill(element, ...text.split(pattern).map((part, index) => marked({ text: part, match: index % 2 === 1 })));
  }
  return !isRepeat && h("p", { class: "excerpt", dir: "auto" }, ...pieces.map(marked));
}

/** @param {{text: string, match: boolean}} piece */
const marked = ({ text, match }) => (match ? h("mark", {}, text) : text);
