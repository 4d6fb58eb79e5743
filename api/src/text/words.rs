//! The tokeniser, used for both databases and for both texts and queries.

use std::borrow::Cow;
use std::ops::Range;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Longer words are cut to this length. This also keeps a document inside Postgres's 1 MB.
pub(super) const MAX_WORD_BYTES: usize = 48;

/// A folded word, and its position in the text.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Word<'a> {
    pub text: Cow<'a, str>,
    pub span: Range<usize>,
}

/// Splits text into words.
///
/// Scripts that are written without spaces give a word for each character: that character and the next. A phrase of
/// such pairs finds any stretch of the text, without a dictionary.
pub(crate) fn words(text: &str) -> impl Iterator<Item = Word<'_>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let (offset, first) = text[at..].char_indices().find(|(_, c)| c.is_alphanumeric())?;
            let start = at + offset;
            let end;
            if is_unspaced(first) {
                at = end_of_character(text, start);
                end = if text[at..].starts_with(is_unspaced) { end_of_character(text, at) } else { at };
            } else {
                at = end_of_spaced_word(text, start);
                end = at;
            }
            let word = index_form(&text[start..end]);
            if !word.is_empty() {
                return Some(Word { text: word, span: start..end });
            }
        }
    })
}

/// Folds text: removes case and accents.
pub(crate) fn fold(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let mut folded = String::with_capacity(text.len());
    let bare = text.nfkd().filter(|&c| !is_accent(c));
    // Going through upper case makes ß equal to ss, and the two lower-case sigmas equal to each other.
    for c in bare.flat_map(char::to_uppercase).flat_map(char::to_lowercase).nfc() {
        match c {
            'ø' => folded.push('o'),
            'ł' => folded.push('l'),
            'đ' | 'ð' => folded.push('d'),
            'ħ' => folded.push('h'),
            'æ' => folded.push_str("ae"),
            'œ' => folded.push_str("oe"),
            'ß' => folded.push_str("ss"),
            other => folded.push(other),
        }
    }
    folded
}

/// Returns a word in lower case but with its accents, cut to the length that is indexed.
pub(super) fn lower_case(word: &str) -> String {
    let word = &word[..word.floor_char_boundary(MAX_WORD_BYTES)];
    word.to_lowercase().nfc().filter(|&c| c != '\u{ad}').collect()
}

fn index_form(word: &str) -> Cow<'_, str> {
    if word.len() <= MAX_WORD_BYTES && word.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit()) {
        return Cow::Borrowed(word);
    }
    let mut folded = fold(word);
    // Decomposing can bring out spaces and brackets, as from ⑴, which the databases would take for syntax.
    folded.retain(|c| !c.is_ascii() || c.is_ascii_alphanumeric() || "+#%".contains(c));
    folded.truncate(folded.floor_char_boundary(MAX_WORD_BYTES));
    Cow::Owned(folded)
}

fn end_of_spaced_word(text: &str, start: usize) -> usize {
    let continues_word = |c: char| c.is_ascii_alphanumeric() || !c.is_ascii() && is_inside_word(c);
    let end = text[start..].find(|c| !continues_word(c)).map_or(text.len(), |length| start + length);
    // `c++`, `c#` and `50%` are words of their own, but the signs in `a+b` and `page#top` only separate words.
    let suffix = ["++", "+", "#", "%"].into_iter().find(|suffix| text[end..].starts_with(suffix));
    match suffix {
        Some(suffix) if suffix == "++" || !text[end + suffix.len()..].starts_with(continues_word) => end + suffix.len(),
        _ => end,
    }
}

pub(super) fn is_inside_word(c: char) -> bool {
    c.is_alphanumeric() && !is_unspaced(c) || is_combining_mark(c) || c == '\u{ad}'
}

/// Returns the end of a character, including its combining marks and, for decomposed Hangul, the rest of its syllable.
fn end_of_character(text: &str, start: usize) -> usize {
    let attaches = |c| is_combining_mark(c) || matches!(c, '\u{ff9e}' | '\u{ff9f}' | '\u{1160}'..='\u{11ff}');
    let next = text[start..].char_indices().skip(1).find(|&(_, c)| !attaches(c));
    next.map_or(text.len(), |(length, _)| start + length)
}

/// Whether `c` is a letter of Thai, Lao, Burmese, Khmer, Chinese, Japanese, or Korean, whose particles join the word.
pub(crate) fn is_unspaced(c: char) -> bool {
    let in_block = matches!(c,
        '\u{0e00}'..='\u{0eff}' | '\u{1000}'..='\u{109f}' | '\u{1100}'..='\u{11ff}' | '\u{1780}'..='\u{17ff}'
        | '\u{3005}'..='\u{3007}' | '\u{3040}'..='\u{9fff}' | '\u{ac00}'..='\u{d7af}' | '\u{f900}'..='\u{faff}'
        | '\u{ff66}'..='\u{ffdc}' | '\u{20000}'..='\u{323af}');
    in_block && c.is_alphanumeric()
}

/// Whether `c` is a Chinese character, which unlike a letter has a meaning of its own.
pub(super) fn is_ideograph(c: char) -> bool {
    matches!(c, '\u{3400}'..='\u{9fff}' | '\u{20000}'..='\u{323af}')
}

/// Whether `c` is a mark that writers often leave out. Indic vowel signs and Japanese voicing marks are not.
fn is_accent(c: char) -> bool {
    let in_block = matches!(c, '\u{0300}'..='\u{06ff}' | '\u{1ab0}'..='\u{1aff}' | '\u{1dc0}'..='\u{1dff}' | '\u{fe00}'..='\u{fe2f}');
    in_block && is_combining_mark(c) || matches!(c, '\u{ad}' | '\u{0640}')
}
