// Finds the places in a text that made a bookmark match a search.

import { readQuery } from "./query.js";
import { splitWords } from "./words.js";

/** @import { Bookmark } from "../../api/types.js" */
/** @typedef {{start: number, end: number}} Span */
/** @typedef {(text: string) => Span[]} Matcher returns spans that are in order and do not touch */

/** A shorter word that the server does not report is probably one that it ignores, such as "the" or "with". */
const MIN_PREFIX_CHARS = 5;

/**
 * @param {Bookmark} bookmark a search result
 * @param {string} query
 * @returns {Matcher}
 */
export function matcherFor(bookmark, query) {
  const { phrases, words: typed } = readQuery(query);
  const prefixes = prefixesOf(bookmark, typed);
  const wholeWords = wholeWordsOf(bookmark);
  // The words of a phrase count only together. Otherwise "the old lighthouse" would mark every "the".
  for (const word of phrases.flat()) if (!typed.includes(word)) wholeWords.delete(word);
  /** @param {string} word */
  const isWanted = (word) => wholeWords.has(word) || prefixes.some((prefix) => word.startsWith(prefix));

  return (text) => {
    /** @type {Span[]} */
    const spans = [];
    splitWords(text).forEach((word, index, words) => {
      const found = [word.first, word].find((part) => part && isWanted(part.text));
      if (found) addSpan(spans, found.start, found.end);
      for (const phrase of phrases) {
        const startsHere = phrase.every((wanted, offset) => words[index + offset]?.text === wanted);
        if (startsHere) addSpan(spans, word.start, words[index + phrase.length - 1].end);
      }
    });
    return spans;
  };
}

/**
 * Returns the words that the server reports, and those that it marked in the excerpt.
 * @param {Bookmark} bookmark
 */
function wholeWordsOf({ matched_words = [], excerpt }) {
  const inExcerpt = (excerpt ?? []).flatMap(({ text, match }) => (match ? splitWords(text) : []));
  // An excerpt's pieces may cut a pair of characters in two.
  return new Set([...matched_words, ...inExcerpt.filter((word) => !word.first).map((word) => word.text)]);
}

/**
 * Returns the typed words that may have matched as the start of a longer word. The server reports only whole words,
 * and none for a list in another order than the best match.
 * @param {Bookmark} bookmark
 * @param {string[]} typed
 */
function prefixesOf({ match, matched_words = [] }, typed) {
  if (matched_words.length === 0 && match === "exact") return typed;
  if (match === "meaning") return [];
  const unreported = typed.filter((word) => !matched_words.includes(word));
  return unreported.filter((word) => word.length >= MIN_PREFIX_CHARS || word === typed.at(-1));
}

/**
 * Appends a span, or extends the last one if the two touch, as the pairs of a script without spaces do.
 * @param {Span[]} spans
 * @param {number} start
 * @param {number} end
 */
function addSpan(spans, start, end) {
  const last = spans.at(-1);
  if (last && start <= last.end) last.end = Math.max(last.end, end);
  else spans.push({ start, end });
}
