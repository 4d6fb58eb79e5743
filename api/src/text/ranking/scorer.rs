//! Decides how each word of a query may be read, and which blocks of the index that takes.
//!
//! There are two rounds. The first looks for the words and their other forms. How many documents have each word then
//! decides whether the second tries it as a prefix, a typo or a compound.

use std::sync::Arc;

use super::formula::{CORRECTION, PREFIX, UNLIKELY_CORRECTION};
use super::index::{Blocks, Index};
use super::query::{BestQuery, QueryWord};
use super::reading::Reading;
use super::scores::Ranking;
use super::variants::{Variant, corrections, splits, with_forms};
use crate::text::likeness::stop_words::StopWords;

/// A word that fewer documents have may be a mistake, since pages have typos too.
const MIN_DOCUMENTS_IF_RIGHT: usize = 3;
/// With this many documents for the whole word, longer words would only come far down the list.
const MAX_DOCUMENTS_FOR_PREFIX: usize = 500;
const MIN_CHARS_OF_PREFIX: usize = 3;
/// These bound the work for a query that is full of unknown words.
const MAX_PREFIXES: usize = 4;
const MAX_CORRECTED_WORDS: usize = 12;

pub(crate) struct Scorer {
    index: Arc<Index>,
    words: Vec<QueryWord>,
    /// Starts with one reading for each word: the word itself and its other forms.
    readings: Vec<Reading>,
    /// How many of the readings have been counted.
    counted: usize,
    blocks: Blocks,
}

impl Scorer {
    pub fn new(index: Arc<Index>, query: &BestQuery) -> Self {
        let mut words: Vec<QueryWord> = Vec::new();
        for word in query.words() {
            if words.iter().all(|seen| seen.folded != word.folded) {
                words.push(word);
            }
        }
        let as_typed = |(at, word)| Reading::new(at, 1.0, with_forms(&index, std::slice::from_ref(word)));
        let joined = words.windows(2).enumerate().filter(|(_, pair)| !pair[0].is_unspaced()).map(|(at, pair)| {
            let (folded, spelling) =
                (pair[0].folded.clone() + &pair[1].folded, pair[0].spelling.clone() + &pair[1].spelling);
            Reading {
                words: at..at + 2,
                ..Reading::new(at, 1.0, with_forms(&index, &[QueryWord { folded, spelling }]))
            }
        });
        let readings = words.iter().enumerate().map(as_typed).chain(joined).collect();
        Self { index, words, readings, counted: 0, blocks: Blocks::default() }
    }

    /// Returns the ids of the blocks that the next step needs.
    pub fn missing_blocks(&self) -> Vec<i64> {
        self.blocks.missing(self.readings[self.counted..].iter().flat_map(Reading::locations))
    }

    /// Ends the first round with the blocks that were missing, and adds the readings of the second.
    pub fn widen(mut self, blocks: Vec<(i64, Vec<u8>)>) -> Self {
        self.count(blocks);
        let documents_of = |at: usize| self.readings[at].occurrences.len();
        let rare = (0..self.words.len()).filter(|&at| documents_of(at) < MIN_DOCUMENTS_IF_RIGHT);
        // The last word may be unfinished, since the web UI searches at every keystroke.
        let last = self.words.len().checked_sub(1);
        let last = last.filter(|&at| (MIN_DOCUMENTS_IF_RIGHT..MAX_DOCUMENTS_FOR_PREFIX).contains(&documents_of(at)));
        let prefixes =
            last.into_iter().chain(rare.clone().rev()).filter_map(|at| self.as_prefix(at)).take(MAX_PREFIXES);
        let mistakes = rare.filter(|&at| !self.words[at].is_unspaced()).take(MAX_CORRECTED_WORDS);
        let more: Vec<Reading> = prefixes.chain(mistakes.flat_map(|at| self.as_mistake(at))).collect();
        self.readings.extend(more);
        self
    }

    /// Ends the second round with the blocks that were missing.
    pub fn finish(mut self, blocks: Vec<(i64, Vec<u8>)>) -> Ranking {
        self.count(blocks);
        let stop_words = StopWords::of_query(self.words.iter().map(|word| word.folded.as_str()));
        let says_little = |word: &QueryWord| word.is_one_ideograph() || stop_words.contain(&word.folded);
        let is_stop_word = Vec::from_iter(self.words.iter().map(says_little));
        Ranking::new(&self.index, &is_stop_word, &self.readings)
    }

    fn as_prefix(&self, at: usize) -> Option<Reading> {
        let (word, chars) = (&self.words[at], self.words[at].folded.chars().count());
        // In a script without spaces the index holds pairs of characters, so one letter alone is found as their start.
        let (fits, weight) = if word.is_unspaced() {
            (chars == 1 && !word.is_one_ideograph(), 1.0)
        } else {
            (chars >= MIN_CHARS_OF_PREFIX, PREFIX)
        };
        fits.then(|| Reading::new(at, weight, vec![Variant::prefix(&self.index, &word.folded)]))
    }

    fn as_mistake(&self, at: usize) -> Vec<Reading> {
        let (index, word, is_unknown) =
            (&*self.index, &self.words[at].folded, self.readings[at].occurrences.is_empty());
        let weight = if is_unknown { CORRECTION } else { UNLIKELY_CORRECTION };
        let by_edits = corrections(index, word, is_unknown).into_iter().zip([weight, weight * CORRECTION]);
        let typos = by_edits.map(|(words, weight)| Reading::new(at, weight, with_forms(index, &words)));
        let compounds = splits(index, word).into_iter().map(|parts| Reading {
            needs_both: true,
            ..Reading::new(at, weight, parts.map(|part| Variant::word(index, part)).into())
        });
        typos.chain(compounds).collect()
    }

    fn count(&mut self, blocks: Vec<(i64, Vec<u8>)>) {
        self.blocks.0.extend(blocks);
        let (mut slots, mut bits) = (vec![0; self.index.ids.len()], 0);
        for (at, reading) in self.readings.iter_mut().enumerate() {
            reading.first_bit = bits;
            bits += reading.variants.len();
            if at >= self.counted {
                reading.count(&self.index, &self.blocks, &mut slots);
            }
        }
        self.counted = self.readings.len();
    }
}
