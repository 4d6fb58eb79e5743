//! What a bookmark is about, as a few weighted terms.
//!
//! The stored weights depend only on the bookmark itself, so saving one never makes another's out of date. How rare a
//! term is in the library is applied at query time.

use std::collections::HashMap;

use super::{Keywords, hash};
use crate::model::Bookmark;

/// Weights are stored as integers, multiplied by this.
pub(crate) const WEIGHT_SCALE: f32 = 1000.0;
const MAX_TERMS: usize = 32;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Term {
    pub hash: i64,
    pub weight: f32,
}

/// Returns the heaviest terms, scaled so that their squares add up to 1.
pub(crate) fn terms(keywords: &Keywords) -> Vec<Term> {
    let mut counts = HashMap::<i64, (f32, usize)>::new();
    for passage in &keywords.0 {
        for word in &passage.words {
            counts.entry(word.term).or_insert((0.0, word.span.len())).0 += passage.weight;
        }
    }
    let mut counts: Vec<_> = counts.into_iter().collect();
    // Of two words that are equally frequent here, the longer is probably rarer in general.
    counts.sort_unstable_by(|(a, (count_a, length_a)), (b, (count_b, length_b))| {
        count_b.total_cmp(count_a).then((length_b, b).cmp(&(length_a, a)))
    });
    counts.truncate(MAX_TERMS);
    let length = counts.iter().map(|(_, (count, _))| count).sum::<f32>().sqrt();
    counts.into_iter().map(|(hash, (count, _))| Term { hash, weight: count.sqrt() / length }).collect()
}

/// Returns a term that stands for the site. It cannot equal a word, so the site alone never makes bookmarks related.
pub(crate) fn site_term(bookmark: &Bookmark) -> Option<i64> {
    Some(hash(format!("@{}", bookmark.parsed_url().ok()?.site())))
}

/// Returns the inverse document frequency of a term that `with_term` out of all `bookmarks` have.
pub(crate) fn rarity(with_term: i64, bookmarks: i64) -> f32 {
    // In a library of three, a word that two have is not yet known to be common.
    const UNSEEN_BOOKMARKS: f32 = 20.0;
    ((bookmarks as f32 + UNSEEN_BOOKMARKS) / with_term.max(2) as f32).ln().max(0.0)
}
