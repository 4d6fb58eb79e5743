// Splits and folds text as the server does in `api/src/text/words.rs`, so that the words which it reports are found.

const MAX_WORD_BYTES = 48;

const ALPHANUMERIC = String.raw`[\p{Alphabetic}\p{N}]`;
/** The letters of Thai, Lao, Burmese, Khmer, Chinese, Japanese and Korean. */
const UNSPACED = String.raw`[${ALPHANUMERIC}&&[${[
  String.raw`\u0e00-\u0eff\u1000-\u109f\u1100-\u11ff\u1780-\u17ff\u3005-\u3007\u3040-\u9fff`,
  String.raw`\uac00-\ud7af\uf900-\ufaff\uff66-\uffdc\u{20000}-\u{323af}`,
].join("")}]]`;
const SPACED = `[${ALPHANUMERIC}--${UNSPACED}]`;
const INSIDE_WORD = String.raw`[${SPACED}\p{M}\u00ad]`;
const CHARACTER = String.raw`${UNSPACED}[\p{M}\uff9e\uff9f\u1160-\u11ff]*`;
/** A character of an unspaced script, with a look at the next one; or a word, which may end like `c++` or `50%`. */
const WORD = new RegExp(
  String.raw`(${CHARACTER})(?=(${CHARACTER})?)|${SPACED}${INSIDE_WORD}*(?:\+\+|[+#%](?!${INSIDE_WORD}))?`,
  "gv",
);
/** The marks that writers often leave out. Indic vowel signs and Japanese voicing marks are not among them. */
const ACCENT = /(?=\p{M})(?:[\u0300-\u06ff]|[\u1ab0-\u1aff]|[\u1dc0-\u1dff]|[\ufe00-\ufe2f])|[\u00ad\u0640]/gu;
const ASCII_PUNCTUATION = new RegExp(String.raw`[\p{ASCII}--[a-z0-9+#%]]`, "gv");
/** @type {Record<string, string>} */
const PLAIN_LETTERS = { ø: "o", ł: "l", đ: "d", ð: "d", ħ: "h", æ: "ae", œ: "oe", ß: "ss", ς: "σ" };

const encoder = new TextEncoder();
const wordBuffer = new Uint8Array(MAX_WORD_BYTES);

/**
 * A folded word and its position. In a script without spaces, a word is a character and the next one, and `first` is
 * that character alone.
 * @typedef {{text: string, start: number, end: number, first?: Word}} Word
 */

/**
 * @param {string} text
 * @returns {Word[]}
 */
export function splitWords(text) {
  /** @type {Map<string, string>} */
  const folded = new Map();
  /** @type {(source: string, start: number) => Word} */
  function word(source, start) {
    // Folding is most of the cost, and a long text repeats its words.
    const form = folded.get(source) ?? fold(source);
    folded.set(source, form);
    return { text: form, start, end: start + source.length };
  }
  return Array.from(text.matchAll(WORD), ({ 0: whole, 1: character, 2: next = "", index }) =>
    character ? Object.assign(word(character + next, index), { first: word(character, index) }) : word(whole, index),
  ).filter((found) => found.text);
}

/**
 * Removes case and accents, and cuts a long word as the index does.
 * @param {string} word
 */
function fold(word) {
  if (/^\w+$/.test(word)) return word.toLowerCase().slice(0, MAX_WORD_BYTES);
  const folded = word
    .normalize("NFKD")
    .replace(ACCENT, "")
    .toUpperCase()
    .toLowerCase()
    .normalize("NFC")
    .replace(/[øłđðħæœßς]/g, (letter) => PLAIN_LETTERS[letter])
    .replace(ASCII_PUNCTUATION, "");
  return folded.slice(0, encoder.encodeInto(folded, wordBuffer).read);
}
