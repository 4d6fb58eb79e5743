//! Chooses the tags to suggest.

use std::collections::{HashMap, HashSet};

use super::phrases::KeyPhrase;
use super::{Keywords, Salience};
use crate::model::{Bookmark, Tag};

const MAX_SUGGESTED: usize = 5;
/// Key phrases fill the list up to this length.
const MAX_WITH_KEY_PHRASES: usize = 3;
const MIN_SCORE: f32 = 0.3;
/// The vote of an imaginary neighbour without tags, so that one distant neighbour cannot win the vote alone.
const EMPTY_VOTE: f32 = 0.05;
/// The score of a tag that names the page's main subject, where a unanimous vote of the neighbours scores 1.
const NAME_MATCH_WEIGHT: f32 = 0.8;

/// A tagged bookmark that is like the one that tags are suggested for.
pub(crate) struct Neighbour {
    pub tags: Vec<Tag>,
    pub likeness: f32,
}

/// Returns the keys that a tag would have if it were named after one of the phrases.
pub(crate) fn possible_tag_keys(phrases: &[KeyPhrase]) -> HashSet<String> {
    let keys = phrases.iter().map(|phrase| Tag::key_of(&phrase.text));
    let spellings = keys.flat_map(|key| [" ", "-", "_", ""].map(|joint| key.replace([' ', '-'], joint)));
    let other_number = |key: &str| key.strip_suffix('s').map_or_else(|| format!("{key}s"), str::to_owned);
    spellings.flat_map(|key| [other_number(&key), key]).collect()
}

/// Returns the user's tags that fit, best first: those of the `neighbours`, and the `known` ones that the page names.
pub(crate) fn own_tags(
    salience: &Salience,
    phrases: &[KeyPhrase],
    neighbours: &[Neighbour],
    known: &[Tag],
) -> Vec<Tag> {
    let mut votes: HashMap<&str, (&Tag, f32)> = known.iter().map(|tag| (tag.name(), (tag, 0.0))).collect();
    let all_votes = EMPTY_VOTE + neighbours.iter().map(|neighbour| neighbour.likeness.powi(2)).sum::<f32>();
    for Neighbour { tags, likeness } in neighbours {
        tags.iter().for_each(|tag| votes.entry(tag.name()).or_insert((tag, 0.0)).1 += likeness.powi(2) / all_votes);
    }
    let score =
        |(tag, vote): (&Tag, f32)| (tag.clone(), vote + NAME_MATCH_WEIGHT * named(salience, phrases, tag).powi(2));
    let mut scored: Vec<_> = votes.into_values().map(score).filter(|&(_, score)| score >= MIN_SCORE).collect();
    scored.sort_unstable_by(|(a, score_a), (b, score_b)| score_b.total_cmp(score_a).then(a.name().cmp(b.name())));
    scored.into_iter().map(|(tag, _)| tag).collect()
}

/// Returns the best of the user's `own` tags that the bookmark lacks, followed by key phrases if those are few.
pub(crate) fn with_key_phrases(bookmark: &Bookmark, own: Vec<Tag>, phrases: &[KeyPhrase]) -> Vec<Tag> {
    let held: HashSet<String> = bookmark.tags.iter().flat_map(Tag::levels).map(|tag| tag.key()).collect();
    let mut tags: Vec<Tag> = own.into_iter().filter(|tag| !held.contains(&tag.key())).take(MAX_SUGGESTED).collect();

    // A phrase must not repeat a word of a tag or of the site's name, which many titles end in.
    let names = bookmark.tags.iter().chain(&tags).map(Tag::name).chain(bookmark.page.site_name.as_deref());
    let mut covered: HashSet<i64> = names.flat_map(Keywords::terms_of).collect();
    let mut taken: HashSet<String> =
        bookmark.tags.iter().chain(&tags).map(|tag| without_separators(tag.name())).collect();
    for phrase in phrases {
        let is_new = !phrase.terms.iter().any(|term| covered.contains(term));
        if tags.len() < MAX_WITH_KEY_PHRASES && is_new && taken.insert(without_separators(&phrase.text)) {
            covered.extend(&phrase.terms);
            tags.extend(Tag::parse(&phrase.text).ok().flatten());
        }
    }
    tags
}

/// Scores, from 0 to 1, how much the page is about the tag's name, or about the last level of a nested tag.
fn named(salience: &Salience, phrases: &[KeyPhrase], tag: &Tag) -> f32 {
    let name = tag.name().rsplit('/').next().unwrap_or_default();
    let terms = Keywords::terms_of(name);
    let as_spelt = salience.of(&terms, salience.keywords.mentions(&terms));
    // `machinelearning` is named by "machine learning".
    let name = without_separators(name);
    let apart = phrases.iter().filter(|phrase| phrase.terms.len() > terms.len());
    let apart =
        apart.filter(|phrase| without_separators(&phrase.text).trim_end_matches('s') == name.trim_end_matches('s'));
    apart.map(|phrase| phrase.salience).fold(as_spelt, f32::max).min(1.0)
}

fn without_separators(name: &str) -> String {
    Tag::key_of(name).replace([' ', '-', '_'], "")
}
