//! Combines the scores by words with similarities in meaning. `docs/developing/meaning.md` gives the reasons.

use std::collections::HashSet;

use super::scores::{Ranking, Scored};

/// A bookmark that is less similar than this is listed only if its words match.
pub(crate) const MIN_SIMILARITY: f32 = 0.28;
/// At most this many bookmarks are listed for their meaning alone.
const MAX_BY_MEANING: usize = 1000;
/// What a perfect match of one unique word is worth, where the same meaning is worth 1.
const WORDS: f32 = 0.55;
/// What having every word is worth, divided by their number. This keeps a page that mentions a name once ahead of pages
/// that only resemble the name.
const ALL_WORDS: f32 = 0.3;

/// Rescores a ranking, and adds those of the `similar` bookmarks that it lacks. Returns the ids of the most similar.
pub(crate) fn fuse(
    ranking: &mut Ranking,
    similarity: impl Fn(i64) -> f32,
    mut similar: Vec<(i64, f32)>,
) -> HashSet<i64> {
    let mut least = MIN_SIMILARITY;
    if similar.len() > MAX_BY_MEANING {
        least = similar.select_nth_unstable_by(MAX_BY_MEANING, |a, b| b.1.total_cmp(&a.1).then(b.0.cmp(&a.0))).1.1;
        similar.truncate(MAX_BY_MEANING);
    }
    let similar: HashSet<i64> = similar.into_iter().map(|(id, _)| id).collect();
    let (mut missing, scale) = (similar.clone(), ranking.scale);
    for one in &mut ranking.scored {
        let meaning = similarity(one.id);
        if meaning >= least {
            missing.remove(&one.id);
        }
        // The score counts twice over, so strong matches keep their order and weak ones are ordered by meaning.
        let words = (one.score / scale.whole_query) * (one.score / scale.unique_word);
        one.score = meaning + WORDS * words + ALL_WORDS * one.coverage.powi(4) / scale.words;
    }
    ranking.scored.extend(missing.into_iter().map(|id| Scored { id, score: similarity(id), ..Scored::default() }));
    similar
}
