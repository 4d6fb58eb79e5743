import { h, setChildren } from "../../ui/dom.js";

/** A card may cut off a long text after this many characters. */
const VISIBLE_CHARS = 400;
/** Matches anywhere except between two cased letters, so that it also works in scripts without spaces. */
const WORD_START = String.raw`(?:(?<!\p{LC})|(?!\p{LC}))`;

/**
 * Highlights the matched words in a card's texts. Returns the excerpt element, unless one of the texts contains it.
 * @param {{text: string, match: boolean}[]} pieces
 * @param {import("../../ui/dom.js").Child[]} elements elements that contain only text
 */
export function highlightMatches(pieces, elements) {
  const words = pieces.filter(({ match }) => match).map(({ text }) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  if (words.length === 0) return null;

  const pattern = new RegExp(`${WORD_START}(${words.sort((a, b) => b.length - a.length).join("|")})`, "iu");
  const passage = pieces
    .map(({ text }) => text)
    .join("")
    .replace(/^…|…$/g, "");
  let isAlreadyShown = false;
  for (const element of elements.filter((child) => child instanceof HTMLElement)) {
    const text = element.textContent;
    isAlreadyShown ||= text.slice(0, VISIBLE_CHARS).replace(/\s+/g, " ").includes(passage);
    setChildren(
      element,
      ...text.split(pattern).map((part, index) => renderPiece({ text: part, match: index % 2 === 1 })),
    );
  }
  return !isAlreadyShown && h("p", { class: "excerpt", dir: "auto" }, ...pieces.map(renderPiece));
}

/** @param {{text: string, match: boolean}} piece */
const renderPiece = ({ text, match }) => (match ? h("mark", {}, text) : text);
