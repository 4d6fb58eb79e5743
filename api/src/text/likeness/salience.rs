//! How much a bookmark is about a word or a phrase.

use std::collections::HashMap;

use super::{Keywords, Term};

/// A bookmark's keywords, and the weights of its terms after their rarity in the library is applied.
pub(crate) struct Salience<'a> {
    pub(super) keywords: Keywords<'a>,
    /// For each term, its weight (1 for the heaviest term) and how often it is mentioned.
    terms: HashMap<i64, (f32, f32)>,
}

impl<'a> Salience<'a> {
    pub fn new(keywords: Keywords<'a>, terms: &[Term]) -> Self {
        let heaviest = terms.iter().map(|term| term.weight).fold(f32::MIN_POSITIVE, f32::max);
        let terms =
            terms.iter().map(|term| (term.hash, (term.weight / heaviest, keywords.mentions(&[term.hash])))).collect();
        Self { keywords, terms }
    }

    /// Scores a sequence of terms with this many `mentions`: 1 for the heaviest term alone, and 0 for incidental words.
    pub(super) fn of(&self, sequence: &[i64], mentions: f32) -> f32 {
        let Some(terms) = sequence.iter().map(|term| self.terms.get(term)).collect::<Option<Vec<_>>>() else {
            return 0.0;
        };
        let weight = terms.iter().map(|(weight, _)| weight * weight).sum::<f32>();
        // The score is scaled by how often the words occur together rather than apart. One occurrence together may be
        // chance, so it is not counted.
        let together = if sequence.len() > 1 { (mentions - 1.0).max(0.0) } else { mentions };
        let apart = terms.iter().map(|&&(_, mentions)| mentions).fold(f32::INFINITY, f32::min);
        (weight * together / apart.max(1.0)).sqrt()
    }
}
