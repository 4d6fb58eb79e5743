//! How much a bookmark is about a word or a phrase.

use std::collections::HashMap;

use super::{Prose, Term};

/// A bookmark's words, with its terms as weighed against the library.
pub(crate) struct Salience<'a> {
    pub(super) prose: Prose<'a>,
    /// For each term its weight, 1 for the weightiest, and its mentions.
    terms: HashMap<i64, (f32, f32)>,
}

impl<'a> Salience<'a> {
    pub fn new(prose: Prose<'a>, terms: &[Term]) -> Self {
        let most = terms.iter().map(|term| term.weight).fold(f32::MIN_POSITIVE, f32::max);
        let terms = terms.iter().map(|term| (term.hash, (term.weight / most, prose.mentions(&[term.hash])))).collect();
        Self { prose, terms }
    }

    /// Of a row of terms that has so many `mentions`: 1 for the weightiest term alone, and 0 for words in passing.
    pub(super) fn of(&self, row: &[i64], mentions: f32) -> f32 {
        let Some(terms) = row.iter().map(|term| self.terms.get(term)).collect::<Option<Vec<_>>>() else { return 0.0 };
        let weight = terms.iter().map(|(weight, _)| weight * weight).sum::<f32>();
        // Words make a phrase as far as they keep together. Once may be chance.
        let together = if row.len() > 1 { (mentions - 1.0).max(0.0) } else { mentions };
        let apart = terms.iter().map(|&&(_, mentions)| mentions).fold(f32::INFINITY, f32::min);
        (weight * together / apart.max(1.0)).sqrt()
    }
}
