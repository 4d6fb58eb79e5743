//! Splits text into words and sentences, in any script.

mod sentences;
mod words;

pub use sentences::{ends_sentence, has_no_full_stop, is_question, sentences};
pub use words::{WordKey, WordSet, is_unspaced, key, length_in_words, word_set, words};

/// Whether the character is white space or invisible.
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || is_invisible(c)
}

fn is_invisible(c: char) -> bool {
    (c.is_control() && !c.is_whitespace()) || matches!(c, '\u{ad}' | '\u{200b}' | '\u{2060}' | '\u{feff}')
}

/// Appends `text` with each run of white space as one space, and none at the start of a line.
pub fn push_squeezed(out: &mut String, text: &str) {
    let mut start = 0;
    let mut after_word = false;
    for (at, c) in text.char_indices() {
        if c.is_ascii_graphic() || (c == ' ' && after_word) || !is_blank(c) {
            after_word = c != ' ';
            continue;
        }
        out.push_str(&text[start..at]);
        if c.is_whitespace() && !out.is_empty() && !out.ends_with([' ', '\n']) {
            out.push(' ');
        }
        (start, after_word) = (at + c.len_utf8(), false);
    }
    out.push_str(&text[start..]);
}

/// `text` on one line, with single spaces.
pub fn squeeze(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    push_squeezed(&mut out, text);
    out.truncate(out.trim_end().len());
    out
}

/// The start of `text`, of at most `bytes` bytes.
pub fn head(text: &str, bytes: usize) -> &str {
    &text[..text.floor_char_boundary(bytes)]
}

/// Whether `text` contains one of `phrases`, which are separated by `|`.
pub fn mentions(text: &str, phrases: &str) -> bool {
    phrases.split('|').any(|phrase| text.contains(phrase))
}
