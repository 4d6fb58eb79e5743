//! Splitting text into words, and comparing them without regard to case.

use rustc_hash::FxHashSet;

/// A hash of a word in lower case.
pub type WordKey = u64;
pub type WordSet = FxHashSet<WordKey>;

/// Runs of letters and digits. In scripts without spaces, each character counts as a word.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = &rest[rest.find(is_word_part)?..];
        let first = rest.chars().next()?;
        let end = if is_unspaced(first) {
            first.len_utf8()
        } else {
            rest.find(|c| !is_word_part(c) || is_unspaced(c)).unwrap_or(rest.len())
        };
        let word;
        (word, rest) = rest.split_at(end);
        Some(word)
    })
}

/// Hashes a word in lower case with FNV-1a, without copying it.
pub fn key(word: &str) -> WordKey {
    let mix = |hash: u64, unit: u32| (hash ^ u64::from(unit)).wrapping_mul(0x0100_0000_01b3);
    let start = 0xcbf2_9ce4_8422_2325;
    if word.is_ascii() {
        word.bytes().map(|byte| u32::from(byte.to_ascii_lowercase())).fold(start, mix)
    } else {
        word.chars().flat_map(char::to_lowercase).map(u32::from).fold(start, mix)
    }
}

pub fn word_set(text: &str) -> WordSet {
    words(text).map(key).collect()
}

/// The length of squeezed text, on one scale for scripts with and without spaces.
pub fn length_in_words(text: &str) -> f32 {
    let spaced = text.as_bytes().windows(2).filter(|pair| pair[0] > b' ' && pair[1] <= b' ').count() + 1;
    let weight = |c: char| if c < '\u{2e80}' { 0.2 } else { 0.5 };
    let unspaced: f32 = if text.is_ascii() { 0.0 } else { text.chars().filter(|&c| is_unspaced(c)).map(weight).sum() };
    spaced as f32 + unspaced
}

/// Whether the character is from a script without spaces between words: Thai, Lao, Burmese, Khmer, kana or Han.
pub fn is_unspaced(c: char) -> bool {
    !c.is_ascii()
        && matches!(c, '\u{e00}'..='\u{eff}' | '\u{1000}'..='\u{109f}' | '\u{1780}'..='\u{17ff}'
            | '\u{3040}'..='\u{30ff}' | '\u{3400}'..='\u{9fff}' | '\u{f900}'..='\u{faff}' | '\u{20000}'..='\u{323af}')
}

fn is_word_part(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_alphanumeric();
    }
    // Combining accents, and the marks of Indic scripts apart from their full stops.
    c.is_alphanumeric() || matches!(c, '\u{300}'..='\u{36f}' | '\u{900}'..='\u{963}' | '\u{966}'..='\u{dff}')
}
