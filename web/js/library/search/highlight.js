import { directionOf } from "../../ui/direction.js";
import { h, setChildren } from "../../ui/dom.js";

/** A card may cut off a long text after this many characters. */
const VISIBLE_CHARS = 400;
/** Matches anywhere except between two cased letters, so that it also works in scripts without spaces. */
const WORD_START = String.raw`(?:(?<!\p{LC})|(?!\p{LC}))`;

/**
 * Highlights the matched words in a card's texts. Returns the excerpt element, unless the texts already contain it.
 * @param {import("../../api/types.js").Bookmark} bookmark a search result
 * @param {import("../../ui/dom.js").Child[]} elements elements that contain only text
 */
export function highlightMatches({ excerpt, language }, elements) {
  const pieces = excerpt ?? [];
  const words = pieces.filter(({ match }) => match).map(({ text }) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  if (words.length === 0) return null;

  const pattern = new RegExp(`${WORD_START}(${words.sort((a, b) => b.length - a.length).join("|")})`, "iu");
  const passage = pieces
    .map(({ text }) => text)
    .join("")
    .replace(/^…|…$/g, "");
  const visibleTexts = [];
  for (const element of elements.filter((child) => child instanceof HTMLElement)) {
    const text = element.textContent;
    visibleTexts.push(text.slice(0, VISIBLE_CHARS));
    const parts = text.split(pattern).map((part, index) => renderPiece({ text: part, match: index % 2 === 1 }));
    setChildren(element, ...parts);
  }
  // The texts are joined because an excerpt may span several points.
  const isAlreadyShown = visibleTexts.join(" ").replace(/\s+/g, " ").includes(passage);
  return (
    !isAlreadyShown && h("p", { class: "excerpt", dir: directionOf(passage, language) }, ...pieces.map(renderPiece))
  );
}

/** @param {{text: string, match: boolean}} piece */
const renderPiece = ({ text, match }) => (match ? h("mark", {}, text) : text);
