//! Adds likeness in meaning to likeness in words, while a model is switched on.

use std::collections::HashMap;

use crate::features::meaning;
use crate::{Library, Result};

/// Only the similarity above this counts, since any two texts of one genre reach it.
const UNRELATED: f32 = 0.3;
/// Puts that on the scale of the likeness in words.
const WEIGHT: f32 = 0.8;
const MAX_NEAREST: usize = 40;

/// Returns the bookmarks that are nearest to this one in meaning, each with what that adds to its likeness.
pub(super) async fn nearest(library: &Library, id: i64) -> Result<Vec<(i64, f32)>> {
    let Some(similarities) = meaning::similarities_to(library, id).await? else { return Ok(Vec::new()) };
    let others = similarities.at_least(UNRELATED).filter(|&(other, _)| other != id);
    Ok(best(others.map(|(other, similarity)| (other, (similarity - UNRELATED) * WEIGHT)).collect(), MAX_NEAREST))
}

/// Returns the bookmarks with the highest sums of both likenesses, best first.
pub(super) fn combine(by_words: Vec<(i64, f32)>, by_meaning: &[(i64, f32)], limit: usize) -> Vec<(i64, f32)> {
    let mut sums = HashMap::<i64, f32>::from_iter(by_words);
    by_meaning.iter().for_each(|&(id, likeness)| *sums.entry(id).or_default() += likeness);
    best(sums.into_iter().collect(), limit)
}

fn best(mut likenesses: Vec<(i64, f32)>, limit: usize) -> Vec<(i64, f32)> {
    likenesses.sort_unstable_by(|a, b| b.1.total_cmp(&a.1).then(b.0.cmp(&a.0)));
    likenesses.truncate(limit);
    likenesses
}
