//! The features that come from a block's own text.

use crate::model::{Lexicon, Row, flag, ratio};
use crate::page::{Block, Tag};
use crate::text::{self, WordSet};

/// Only the start of a long block is examined.
const SAMPLE_BYTES: usize = 240;

/// The words of a block that are looked up in the lexicon.
pub fn sample_words(block: &Block) -> impl Iterator<Item = &str> {
    text::words(text::head(&block.text, SAMPLE_BYTES))
}

pub struct Wording {
    pub lexicon_score: f32,
    /// `in_title` is the share of the block's words that are in the title, `of_title` the share of the title's words
    /// that are in the block, and `in_description` the share of the block's words that are in the description.
    pub in_title: f32,
    pub of_title: f32,
    pub in_description: f32,
    pub ends_sentence: bool,
    /// The lexicon's weight for the first word, and the lowest weight of any word.
    first_word: f32,
    worst_word: f32,
    capitals: f32,
    upper_case: f32,
    digits: f32,
    commas: f32,
    symbols: f32,
}

impl Wording {
    pub fn of(block: &Block, title: &WordSet, description: &WordSet, lexicon: &Lexicon) -> Self {
        let (mut count, mut score, mut in_title, mut in_description, mut capitals) = (0.0_f32, 0.0, 0.0, 0.0, 0.0);
        let (mut first_word, mut worst_word) = (None, 0.0_f32);
        for word in sample_words(block) {
            let key = text::key(word);
            count += 1.0;
            let weight = lexicon.get(key);
            score += weight;
            first_word.get_or_insert(weight);
            worst_word = worst_word.min(weight);
            in_title += flag(title.contains(&key));
            in_description += flag(description.contains(&key));
            capitals += flag(word.starts_with(char::is_uppercase));
        }
        let sample = text::head(&block.text, SAMPLE_BYTES).as_bytes();
        let share =
            |wanted: fn(&u8) -> bool| ratio(sample.iter().filter(|b| wanted(b)).count() as f32, sample.len() as f32);
        Self {
            lexicon_score: score / count.max(1.0).sqrt(),
            in_title: ratio(in_title, count),
            of_title: ratio(in_title, title.len() as f32).min(1.0),
            in_description: ratio(in_description, count),
            ends_sentence: text::ends_sentence(&block.text),
            first_word: first_word.unwrap_or_default(),
            worst_word,
            capitals: ratio(capitals, count),
            upper_case: share(u8::is_ascii_uppercase),
            digits: share(u8::is_ascii_digit),
            commas: share(|byte| matches!(byte, b',' | b'.')),
            symbols: share(|byte| matches!(byte, b'|' | b'/' | b'@' | b'$' | b'%' | b'[' | b'{' | b'<' | b'=' | b'#')),
        }
    }

    pub fn describe(&self, block: &Block, row: &mut Row) {
        let text = &block.text;
        row.add(
            "text",
            [
                ("words", block.words),
                ("word_length", text.len() as f32 / block.words),
                ("lexicon", self.lexicon_score),
                ("in_title", self.in_title),
                ("of_title", self.of_title),
                ("in_description", self.in_description),
                ("first_word", self.first_word),
                ("worst_word", self.worst_word),
                ("capitals", self.capitals),
                ("upper_case", self.upper_case),
                ("digits", self.digits),
                ("commas", self.commas),
                ("symbols", self.symbols),
                ("ends_sentence", flag(self.ends_sentence)),
                ("ends_colon", flag(text.ends_with(':'))),
                ("trails_off", flag(["...", "…", "…]", "...]"].iter().any(|end| text.ends_with(end)))),
                ("copyright", flag(text::head(text, SAMPLE_BYTES).contains('©'))),
            ],
        );
        row.add(
            "style",
            [
                ("link", block.link_share()),
                ("page_link", block.share(block.styled.page_link)),
                ("bold", block.share(block.styled.bold)),
                ("italic", block.share(block.styled.italic)),
                ("code", block.share(block.styled.code)),
                ("links", block.links as f32),
                ("unlinked_words", block.words * (1.0 - block.link_share())),
                ("images", block.images as f32),
            ],
        );
        row.add(
            "tag",
            [
                ("paragraph", flag(block.tag == Tag::Paragraph)),
                ("heading", if let Tag::Heading(level) = block.tag { f32::from(7 - level) } else { 0.0 }),
                ("item", flag(matches!(block.tag, Tag::Item | Tag::Definition))),
                ("cell", flag(block.tag == Tag::Cell)),
                ("preformatted", flag(block.tag == Tag::Preformatted)),
                ("control", flag(block.tag == Tag::Control)),
            ],
        );
    }
}
