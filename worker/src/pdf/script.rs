//! Turns drawn glyphs back into typed text: it undoes ligatures, separate accents and right-to-left display order.

use unicode_bidi::{BidiClass, Level, ParagraphBidiInfo, bidi_class};
use unicode_normalization::UnicodeNormalization;

use crate::text::label;

pub const SENTENCE_ENDS: [char; 10] = ['.', '!', '?', ':', '"', '”', '。', '！', '？', '؟'];
pub const SOFT_HYPHEN: char = '\u{ad}';

/// Whether a break between two pieces of text stands for a space. Within Chinese and Japanese it does not.
pub fn needs_space(before: &str, after: &str) -> bool {
    let is_unspaced = |c| matches!(c, '\u{2e80}'..='\u{30ff}' | '\u{3400}'..='\u{9fff}' | '\u{ff00}'..='\u{ff9f}');
    !(before.ends_with(is_unspaced) && after.starts_with(is_unspaced))
}

/// Adds a glyph's text to its line. TeX makes `ö` by drawing `¨`, and then `o` over it.
pub fn append(line: &mut String, glyph: &str, overlaps: bool) {
    let accent = line.chars().next_back().filter(|_| overlaps).and_then(combining_form);
    if accent.is_some() {
        line.pop();
    }
    line.push_str(glyph);
    line.extend(accent);
}

fn combining_form(accent: char) -> Option<char> {
    match accent {
        '`' => Some('\u{300}'),
        'ˆ' => Some('\u{302}'),
        'ˇ' => Some('\u{30c}'),
        '¨' | '´' | '¯' | '¸' | '˘'..='˝' => std::iter::once(accent).nfkd().last(),
        _ => None,
    }
}

/// The letters of one glyph from left to right, like the glyphs around it, so that [`tidy`] turns all of them alike.
pub fn as_drawn(letters: String) -> String {
    if letters.starts_with(runs_leftwards) { letters.chars().rev().collect() } else { letters }
}

/// A line in the order of reading, with plain letters for their typographic forms. `None` if it is blank.
pub fn tidy(line: &str, drawn_rightwards: bool) -> Option<String> {
    let mut plain = String::with_capacity(line.len());
    let line = if drawn_rightwards && line.contains(runs_leftwards) { &in_reading_order(line) } else { line };
    for character in line.chars() {
        match character {
            // Ligatures, joined Arabic forms, and radicals, which share their glyphs with Chinese characters.
            '\u{fb00}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}' | '\u{2e80}'..='\u{2fdf}' => {
                plain.extend(std::iter::once(character).nfkc());
            }
            // A font's private symbols, and glyphs of unknown meaning.
            '\u{e000}'..='\u{f8ff}' | '\u{fffd}'..='\u{ffff}' => {}
            _ => plain.push(character),
        }
    }
    label(&plain.nfc().collect::<String>())
}

/// Restores reading order by applying the bidirectional algorithm again, which also handles numbers and Latin words.
fn in_reading_order(line: &str) -> String {
    let leftwards = line.chars().filter(|&c| runs_leftwards(c)).count();
    let is_mainly_leftwards = leftwards * 2 >= line.chars().filter(|c| c.is_alphabetic()).count();
    let level = if is_mainly_leftwards { Level::rtl() } else { Level::ltr() };
    ParagraphBidiInfo::new(line, Some(level)).reorder_line(0..line.len()).into_owned()
}

fn runs_leftwards(character: char) -> bool {
    !character.is_ascii() && matches!(bidi_class(character), BidiClass::R | BidiClass::AL)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ligatures_become_letters() {
        assert_eq!(tidy(" o\u{fb03}ce  \u{f0b7}x² ", true).unwrap(), "office x²");
    }

    #[test]
    fn an_accent_joins_the_letter_drawn_under_it() {
        let mut line = String::from("M¨");
        append(&mut line, "o", true);
        assert_eq!(tidy(&line, true).unwrap(), "Mö");
    }

    #[test]
    fn hebrew_drawn_from_the_left_is_turned_and_its_numbers_are_not() {
        let backwards = |word: &str| word.chars().rev().collect::<String>();
        let drawn = format!("{} 25 {}", backwards("ספרים"), backwards("יש"));
        assert_eq!(tidy(&drawn, true).unwrap(), "יש 25 ספרים");
    }
}
