// Reads from a query what the web UI may mark. The server's parser decides what matches.

import { splitWords } from "./words.js";

/** A quoted text, which may be left open, with any `-`, `#` or `tag:` before it; or a term without quotes. */
const TERM = /(?:-?(?:#|tag:)|-)?(?:["“„][^"”“]*["”“]?|['‘].*?(?:['’](?!\p{L})|$))|[^\s()]+/giu;
const FILTER_OR_OPERATOR = /^(?:[-#!]|(?:tag|is|site):|(?:and|or|not)$)/i;
const CLOSED_QUOTE = /^["“„'‘].*["”“'’]$/;

/**
 * Returns the folded words that a query asks for: those in closed quotes as phrases, and the others one by one.
 * @param {string} query
 */
export function readQuery(query) {
  const terms = (query.match(TERM) ?? []).filter((term) => !FILTER_OR_OPERATOR.test(term));
  return {
    phrases: terms.filter(isPhrase).map(wordsOf),
    words: terms.filter((term) => !isPhrase(term)).flatMap(wordsOf),
  };
}

/**
 * A script without spaces needs no phrases, since its words are pairs of characters that overlap.
 * @param {string} term
 */
function isPhrase(term) {
  const words = splitWords(term);
  return CLOSED_QUOTE.test(term) && words.length > 0 && words.every((word) => !word.first);
}

/**
 * Leaves out the last character of a run without spaces, which the pair before it covers.
 * @param {string} term
 */
function wordsOf(term) {
  return splitWords(term).flatMap((word, index, words) => (words[index - 1]?.end === word.end ? [] : word.text));
}
