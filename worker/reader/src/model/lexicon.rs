//! A table that gives words a weight.

use rustc_hash::FxHashMap;

use crate::text::{WordKey, key};

#[derive(Default)]
pub struct Lexicon(FxHashMap<WordKey, f32>);

impl Lexicon {
    /// Reads lines of a word, a space and a number.
    pub fn parse(text: &str) -> Option<Self> {
        let entry = |line: &str| line.split_once(' ').and_then(|(word, value)| Some((key(word), value.parse().ok()?)));
        text.lines().map(entry).collect::<Option<_>>().map(Self)
    }

    /// The word's weight, or zero if the table does not have it.
    pub fn get(&self, word: WordKey) -> f32 {
        self.0.get(&word).copied().unwrap_or_default()
    }
}
