//! What is measured of each distinct word of a source.

use std::ops::Range;

use crate::model::{Row, flag, ratio};
use crate::text::WordKey;

#[derive(Default)]
pub struct Word<'a> {
    pub text: &'a str,
    /// The share of sites that use it.
    pub commonness: f32,
    pub(super) affinity: f32,
    /// Its entries in `Vocabulary::uses`.
    pub uses: Range<usize>,
    /// How often the text has it, and how often the descriptions do.
    pub count: usize,
    pub in_description: usize,
    pub in_title: bool,
    pub in_site_name: bool,
    /// Whether the title has a word that starts with the same letters.
    pub stem_in_title: bool,
    /// The count of all words that start with the same letters.
    pub(super) stem_count: f32,
    pub(super) stem: WordKey,
    /// The count with early occurrences weighing more.
    pub(super) early_count: f32,
    pub(super) capitalised: f32,
    /// The positions of its first and last occurrence in the text, and of the first in prose.
    pub(super) first: Option<f32>,
    pub(super) last: f32,
    pub(super) first_in_prose: Option<f32>,
    pub(super) first_sentence: usize,
    /// How often it stands in the first sentence of a paragraph, in a heading, in a fragment and in a reply.
    pub(super) in_openings: f32,
    pub(super) in_headings: f32,
    pub(super) in_fragments: f32,
    pub(super) in_replies: f32,
    /// The highest values among the sentences that have it.
    pub(super) centrality: f32,
    pub(super) title_coverage: f32,
    pub(super) content_chance: f32,
    pub(super) commas: f32,
    /// The highest count of an uncommon word right beside it, and how often a word of the title is there.
    pub(super) neighbour_count: f32,
    pub(super) beside_title: f32,
}

impl Word<'_> {
    /// Whether it is written with a capital wherever it occurs.
    pub fn is_name(&self) -> bool {
        self.capitalised == (self.count + self.in_description) as f32
    }

    /// Near 0 for a word such as "the", and 1 for a word that few sites use.
    pub fn rarity(&self) -> f32 {
        1.0 - self.commonness
    }

    /// Adds the features of the word's use number `times`. `first_centrality` is that of its first sentence.
    pub(super) fn describe(&self, times: usize, text_length: f32, first_centrality: f32, row: &mut Row) {
        /// The position given to a word that the text does not have.
        const NOWHERE: f32 = 5000.0;
        let first = self.first.unwrap_or(NOWHERE);
        row.add(
            "word",
            [
                ("times", times as f32),
                ("count", self.count as f32),
                ("frequency", ratio(self.count as f32, text_length)),
                ("count_per_use", self.early_count / (times * times) as f32),
                ("early_count", self.early_count),
                ("commonness", self.commonness),
                ("bytes", self.text.len() as f32),
                ("capitalised", self.capitalised / (self.count + self.in_description) as f32),
                ("number", flag(self.text.starts_with(|c: char| c.is_ascii_digit()))),
                ("affinity", self.affinity),
                ("first", first),
                ("first_in_prose", self.first_in_prose.unwrap_or(NOWHERE)),
                ("first_share", ratio(first, text_length).min(1.0)),
                ("spread", ratio(self.last - first, text_length).max(0.0)),
                ("centrality", self.centrality),
                ("first_centrality", first_centrality),
                ("first_sentence", self.first_sentence as f32),
                ("in_openings", self.in_openings),
                ("in_headings", self.in_headings),
                ("in_fragments", self.in_fragments),
                ("in_replies", ratio(self.in_replies, self.count as f32)),
                ("in_title", flag(self.in_title) + flag(self.stem_in_title)),
                ("in_description", self.in_description as f32),
                ("in_site_name", flag(self.in_site_name)),
                ("title_coverage", self.title_coverage),
                ("content_chance", self.content_chance),
                ("commas", self.commas),
                ("stem_count", self.stem_count),
                ("neighbour_count", self.neighbour_count),
                ("beside_title", self.beside_title),
            ],
        );
    }
}
