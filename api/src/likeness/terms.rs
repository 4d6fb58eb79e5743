//! What a bookmark is about, as a few weighted terms.
//!
//! A bookmark's weights depend on nothing but itself, so no save makes another's out of date. How rare a term is in
//! the library comes in when a question is asked.

use std::collections::HashMap;

use super::{Prose, hash};
use crate::model::Bookmark;

/// Weights are stored as whole numbers, of which this one stands for 1.
pub(crate) const WHOLE: f32 = 1000.0;
const MOST_TERMS: usize = 32;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Term {
    pub hash: i64,
    pub weight: f32,
}

/// The weightiest terms, scaled so that their squares add up to 1.
pub(crate) fn terms(prose: &Prose) -> Vec<Term> {
    let mut counts = HashMap::<i64, (f32, usize)>::new();
    for passage in &prose.0 {
        for word in &passage.words {
            counts.entry(word.term).or_insert((0.0, word.span.len())).0 += passage.weight;
        }
    }
    let mut counts: Vec<_> = counts.into_iter().collect();
    // Of two words that come as often, the longer is likely the rarer.
    counts.sort_unstable_by(|(a, (count_a, length_a)), (b, (count_b, length_b))| {
        count_b.total_cmp(count_a).then((length_b, b).cmp(&(length_a, a)))
    });
    counts.truncate(MOST_TERMS);
    let length = counts.iter().map(|(_, (count, _))| count).sum::<f32>().sqrt();
    counts.into_iter().map(|(hash, (count, _))| Term { hash, weight: count.sqrt() / length }).collect()
}

/// A term that all bookmarks of a site have. It is no word, so that a site alone makes no two bookmarks related.
pub(crate) fn site_term(bookmark: &Bookmark) -> Option<i64> {
    Some(hash(format!("@{}", bookmark.parsed_url().ok()?.site())))
}

/// How much it says that a bookmark has a term, if `holders` among so many `bookmarks` do.
pub(crate) fn rarity(holders: i64, bookmarks: i64) -> f32 {
    // In a library of three, a word that two have is not yet known to be common.
    const UNSEEN_BOOKMARKS: f32 = 20.0;
    ((bookmarks as f32 + UNSEEN_BOOKMARKS) / holders.max(2) as f32).ln().max(0.0)
}
