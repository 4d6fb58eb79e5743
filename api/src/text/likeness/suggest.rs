//! Chooses the tags to suggest.

use std::collections::{HashMap, HashSet};

use super::generic_words::is_vague;
use super::phrases::Phrase;
use super::{Keywords, Salience};
use crate::model::{Bookmark, Tag};

const MAX_SUGGESTED: usize = 5;
/// Key phrases fill the list up to this length.
const MAX_WITH_KEY_PHRASES: usize = 3;
const MIN_SCORE: f32 = 0.3;
/// The vote of an imaginary neighbour without tags, so that one distant neighbour cannot win the vote alone.
const EMPTY_VOTE: f32 = 0.05;
/// The score of a tag that names the page's main subject, where a unanimous vote of the neighbours scores 1.
const SUBJECT_MATCH_WEIGHT: f32 = 0.8;
/// A less similar neighbour may share words by chance. Its tag needs a second voter, or a name that fits the page.
const MIN_LIKENESS_OF_ONLY_VOTER: f32 = 0.25;
/// Bookmarks that share fewer terms than this are neighbours only if one of those terms names the subject.
const MIN_SHARED_TERMS: usize = 3;

/// A tagged bookmark that is similar to the bookmark that needs tags.
pub(crate) struct Neighbour {
    pub tags: Vec<Tag>,
    pub likeness: f32,
}

/// Whether another bookmark that shares these terms is on the same subject. A phone review that mentions water is not
/// like the bookmarks that are tagged `water`.
pub(crate) fn is_same_subject(keywords: &Keywords, shared_terms: &[i64]) -> bool {
    shared_terms.len() >= MIN_SHARED_TERMS || keywords.subject_terms().any(|term| shared_terms.contains(&term))
}

/// Returns the keys that a tag would have if it were named after one of the phrases.
pub(crate) fn possible_tag_keys(phrases: &[Phrase]) -> HashSet<String> {
    let keys = phrases.iter().map(|phrase| Tag::key_of(&phrase.text));
    let spellings = keys.flat_map(|key| [" ", "-", "_", ""].map(|separator| key.replace([' ', '-'], separator)));
    let singular_or_plural = |key: &str| key.strip_suffix('s').map_or_else(|| format!("{key}s"), str::to_owned);
    spellings.flat_map(|key| [singular_or_plural(&key), key]).collect()
}

/// Returns the user's tags that fit, best first: those of the `neighbours`, and the `known` ones that the page names.
pub(crate) fn own_tags(
    salience: &Salience,
    phrases: &[Phrase],
    key_phrases: &[&Phrase],
    neighbours: &[Neighbour],
    known: &[Tag],
) -> Vec<Tag> {
    let mut voters: HashMap<&str, (&Tag, Vec<f32>)> = known.iter().map(|tag| (tag.name(), (tag, Vec::new()))).collect();
    for Neighbour { tags, likeness } in neighbours {
        tags.iter().for_each(|tag| voters.entry(tag.name()).or_insert((tag, Vec::new())).1.push(*likeness));
    }
    let all_votes = EMPTY_VOTE + neighbours.iter().map(|neighbour| neighbour.likeness.powi(2)).sum::<f32>();
    let score = |(tag, likenesses): (&Tag, Vec<f32>)| {
        let name_score = name_score(salience, phrases, key_phrases, tag);
        let is_chance = name_score == 0.0 && matches!(likenesses[..], [only] if only < MIN_LIKENESS_OF_ONLY_VOTER);
        let votes = likenesses.iter().map(|likeness| likeness.powi(2)).sum::<f32>();
        (tag.clone(), if is_chance { 0.0 } else { votes / all_votes + name_score })
    };
    let mut scored: Vec<_> = voters.into_values().map(score).filter(|&(_, score)| score >= MIN_SCORE).collect();
    scored.sort_unstable_by(|(a, score_a), (b, score_b)| score_b.total_cmp(score_a).then(a.name().cmp(b.name())));
    scored.into_iter().map(|(tag, _)| tag).collect()
}

/// Returns the best of the user's `own` tags that the bookmark lacks, followed by key phrases if those are few.
pub(crate) fn with_key_phrases(bookmark: &Bookmark, own: Vec<Tag>, key_phrases: &[&Phrase]) -> Vec<Tag> {
    let held: HashSet<String> = bookmark.tags.iter().flat_map(Tag::levels).map(|tag| tag.key()).collect();
    let mut tags: Vec<Tag> = own.into_iter().filter(|tag| !held.contains(&tag.key())).take(MAX_SUGGESTED).collect();

    // A phrase must not repeat a word of a tag. Nor may it be part of the site's name, which many titles end with.
    let site_name = Keywords::terms_of(bookmark.page.site_name.as_deref().unwrap_or_default());
    let names = bookmark.tags.iter().chain(&tags).map(Tag::name);
    let mut covered: HashSet<i64> = names.flat_map(Keywords::terms_of).collect();
    let mut taken: HashSet<String> =
        bookmark.tags.iter().chain(&tags).map(|tag| without_separators(tag.name())).collect();
    for phrase in key_phrases.iter().filter(|phrase| !phrase.terms.iter().all(|term| site_name.contains(term))) {
        let is_new = !phrase.terms.iter().any(|term| covered.contains(term));
        if tags.len() < MAX_WITH_KEY_PHRASES && is_new && taken.insert(without_separators(&phrase.text)) {
            covered.extend(&phrase.terms);
            tags.extend(Tag::parse(&phrase.text).ok().flatten());
        }
    }
    tags
}

/// Scores how much the page is about the tag's name, or about the last level of a nested tag. A name that
/// is neither in the title nor a key phrase scores 0, however often the text has it.
fn name_score(salience: &Salience, phrases: &[Phrase], key_phrases: &[&Phrase], tag: &Tag) -> f32 {
    let name = tag.name().rsplit('/').next().unwrap_or_default();
    let score = |terms: &[i64], phrase_salience: f32| {
        let is_subject = phrase_salience > 0.0
            && (key_phrases.iter().any(|phrase| phrase.terms == terms)
                || !is_vague(name) && salience.keywords.title_has(terms));
        if is_subject { SUBJECT_MATCH_WEIGHT * phrase_salience.min(1.0).powi(2) } else { 0.0 }
    };
    let terms = Keywords::terms_of(name);
    let exact_score = score(&terms, salience.of(&terms, salience.keywords.mentions(&terms)));
    // The tag `machinelearning` also matches the phrase "machine learning".
    let joined = without_separators(name);
    let is_same_with_spaces = |phrase: &&Phrase| {
        phrase.terms.len() > terms.len()
            && without_separators(&phrase.text).trim_end_matches('s') == joined.trim_end_matches('s')
    };
    let scores = phrases.iter().filter(is_same_with_spaces).map(|phrase| score(&phrase.terms, phrase.salience));
    scores.fold(exact_score, f32::max)
}

fn without_separators(name: &str) -> String {
    Tag::key_of(name).replace([' ', '-', '_'], "")
}
