// Chooses the direction of a text. The browser's `dir="auto"` looks only at the first letter, so it gets a Hebrew
// title that starts with "GPS" wrong.

/** The ISO 15924 codes of the right-to-left scripts in current use. */
const RTL_SCRIPTS = ["Adlm", "Arab", "Hebr", "Mand", "Nkoo", "Rohg", "Samr", "Syrc", "Thaa"];
const RTL_LETTER = new RegExp(`[${RTL_SCRIPTS.map((script) => `\\p{Script=${script}}`).join("")}]`, "u");
const SAMPLE_CHARS = 2000;

/**
 * A text is right to left if most of its letters are, or if some are and its language is written that way. The
 * language alone is not enough, since a Hebrew page may have an English title.
 * @param {string} text
 * @param {string | null} [language] a language tag, such as "he" or "ar-EG"
 */
export function directionOf(text, language) {
  const letters = text.slice(0, SAMPLE_CHARS).match(/\p{L}/gu) ?? [];
  const rtlCount = letters.filter((letter) => RTL_LETTER.test(letter)).length;
  return rtlCount > 0 && (2 * rtlCount > letters.length || isRtlLanguage(language)) ? "rtl" : "ltr";
}

/** @param {string | null} [language] */
function isRtlLanguage(language) {
  try {
    return RTL_SCRIPTS.includes(new Intl.Locale(language ?? "").maximize().script ?? "");
  } catch {
    // The tag comes from the page, so it may be missing or malformed.
    return false;
  }
}
