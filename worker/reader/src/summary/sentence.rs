//! The sentences that a summary is chosen from.

use super::Passage;
use crate::text::{self, WordKey};

/// What a text is about shows within this many words, so a longer one costs no more.
const OPENING_WORDS: usize = 1200;
const MAX_SENTENCES: usize = 1000;
const MAX_BYTES: usize = 100_000;

pub struct Sentence<'a> {
    pub text: &'a str,
    pub words: Vec<(&'a str, WordKey)>,
    /// In words, on one scale for every script.
    pub length: f32,
    pub trust: f32,
    pub opens_passage: bool,
    /// Not a heading, label or fragment.
    pub is_whole: bool,
}

/// The sentences and other lines at the start of a text.
pub fn opening<'a>(passages: impl Iterator<Item = Passage<'a>>) -> Vec<Sentence<'a>> {
    let mut room = MAX_BYTES;
    let passages = passages.map_while(|passage| {
        let text = text::head(passage.text, room);
        room -= text.len();
        (!text.is_empty()).then_some(Passage { text, ..passage })
    });
    let all = passages.flat_map(|passage| {
        text::sentences(passage.text)
            .enumerate()
            .map(move |(index, text)| Sentence::new(text, passage.trust, index == 0))
    });
    let mut words = 0;
    let within_opening = |sentence: &Sentence| {
        let before = words;
        words += if sentence.is_whole { sentence.length as usize } else { 0 };
        before < OPENING_WORDS
    };
    all.take(MAX_SENTENCES).take_while(within_opening).collect()
}

impl<'a> Sentence<'a> {
    fn new(text: &'a str, trust: f32, opens_passage: bool) -> Self {
        let words: Vec<_> = text::words(text).take(200).map(|word| (word, text::key(word))).collect();
        // Thai and Lao have no full stop.
        let is_unpunctuated = words.len() > 30 && text.starts_with(|c| ('\u{e00}'..='\u{eff}').contains(&c));
        let is_whole = words.len() >= 3 && (text::ends_sentence(text) || is_unpunctuated);
        Self { text, words, length: text::length_in_words(text), trust, opens_passage, is_whole }
    }
}
