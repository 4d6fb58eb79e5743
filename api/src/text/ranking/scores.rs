//! Adds up each document's score from the readings of a query's words.

use super::formula::{STOP_WORD, for_coverage, rarity, saturate};
use super::index::Index;
use super::reading::Reading;
use super::variants::Variant;
use crate::text::Phrase;

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Scored {
    pub id: i64,
    pub score: f32,
    /// The share of the query's words that the bookmark has, each weighted by its rarity.
    pub(super) coverage: f32,
    /// A bit for each of the ranking's marks that the bookmark has.
    pub(super) marks: u64,
}

impl Scored {
    /// Orders the better first, and of two equals the one that was saved later.
    pub fn order(&self, other: &Self) -> std::cmp::Ordering {
        other.score.total_cmp(&self.score).then(other.id.cmp(&self.id))
    }
}

/// What a query's scores can be compared with.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Scale {
    /// The highest possible score.
    pub whole_query: f32,
    /// The highest possible score for a word that only one bookmark has.
    pub unique_word: f32,
    pub words: f32,
}

#[derive(Default)]
pub(crate) struct Ranking {
    /// Every bookmark that has any of the words, in no order.
    pub scored: Vec<Scored>,
    /// For each variant of a word, what to mark in a bookmark that has it.
    marks: Vec<Option<Phrase>>,
    pub(super) scale: Scale,
    /// Every bookmark that has all the words, whole or as prefixes, scores at least this. It is 0 if that is not known.
    pub least_with_all_words: f32,
}

impl Ranking {
    /// The first readings are the words as they were typed, one for each in `is_stop_word`.
    pub(super) fn new(index: &Index, is_stop_word: &[bool], readings: &[Reading]) -> Self {
        let mut scored = Vec::from_iter(index.ids.iter().map(|&id| Scored { id, ..Scored::default() }));
        let (mut word_scores, mut total_weight) = (vec![0.0_f32; scored.len()], 0.0);
        for (word, &is_stop_word) in is_stop_word.iter().enumerate() {
            let own =
                || readings.iter().filter(|reading| reading.words.contains(&word) && !reading.occurrences.is_empty());
            // No reading counts as rarer than the word itself, or a rare misspelling would outscore it.
            let weight_of = |reading: &Reading| {
                let documents = reading.occurrences.len().max(readings[word].occurrences.len());
                rarity(documents, index.live_count) * if is_stop_word { STOP_WORD } else { 1.0 }
            };
            let word_weight = own().map(weight_of).next().unwrap_or(0.0);
            total_weight += word_weight;

            // A document gets the score of the reading that suits it best.
            for reading in own() {
                let weight = reading.weight * weight_of(reading);
                for found in &reading.occurrences {
                    let (score, best) = (weight * saturate(found.count), &mut word_scores[found.document as usize]);
                    if score > *best {
                        let total = &mut scored[found.document as usize];
                        total.coverage += if *best == 0.0 { word_weight } else { 0.0 };
                        total.score += score - std::mem::replace(best, score);
                        total.marks |= found.variants;
                    }
                }
            }
            word_scores.fill(0.0);
        }
        for one in scored.iter_mut().filter(|one| one.score > 0.0) {
            one.coverage /= total_weight;
            one.score *= for_coverage(one.coverage);
        }
        // Such a bookmark is among the occurrences of each word that was read as a prefix.
        let prefixes = readings.iter().filter(|reading| reading.variants.iter().any(|variant| variant.is_prefix));
        let least_of = |reading: &Reading| {
            reading.occurrences.iter().map(|found| scored[found.document as usize].score).fold(f32::INFINITY, f32::min)
        };
        let least_with_all_words = prefixes.map(least_of).fold(0.0, f32::max);
        scored.retain(|one| one.score > 0.0);
        let (unique_word, words) = (rarity(1, index.live_count), is_stop_word.len() as f32);
        let scale = Scale { whole_query: total_weight, unique_word, words };
        Self { scored, marks: marks(readings, is_stop_word), scale, least_with_all_words }
    }

    /// Returns the words that gave a bookmark its score.
    pub fn matched(&self, scored: &Scored) -> Vec<Phrase> {
        let marks = self.marks.iter().take(u64::BITS as usize).enumerate();
        marks.filter(|(bit, _)| scored.marks >> bit & 1 == 1).filter_map(|(_, mark)| mark.clone()).collect()
    }
}

/// Stop words are marked only in a query that has no other words.
fn marks(readings: &[Reading], is_stop_word: &[bool]) -> Vec<Option<Phrase>> {
    let has_other_words = is_stop_word.contains(&false);
    let of_reading = |reading: &Reading| {
        let is_marked = !has_other_words || is_stop_word[reading.words.clone()].contains(&false);
        let phrase = |variant: &Variant| Phrase { words: vec![variant.text.clone()], open_ended: variant.is_prefix };
        Vec::from_iter(reading.variants.iter().map(|variant| is_marked.then(|| phrase(variant))))
    };
    readings.iter().flat_map(of_reading).collect()
}
