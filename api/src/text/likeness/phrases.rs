//! Finds a page's key phrases: the short phrases that it repeats.

use std::collections::HashMap;

use super::Salience;
use super::keywords::{Keyword, Passage};
use crate::text::is_unspaced;

const MAX_WORDS: usize = 3;
/// Where words are pairs of characters, this many make a phrase of eight.
const MAX_PAIRS: usize = 7;
/// Twice in the article, or once in the title.
const MIN_MENTIONS: f32 = 2.0;
const MAX_PHRASES: usize = 60;

#[derive(Debug)]
pub(crate) struct KeyPhrase {
    /// In lower case.
    pub text: String,
    pub(super) terms: Vec<i64>,
    pub(super) salience: f32,
}

struct Found<'a> {
    text: &'a str,
    times: usize,
    /// Like `times`, but each counts with its field's weight.
    mentions: f32,
}

/// Returns the key phrases, best first.
pub(crate) fn key_phrases(salience: &Salience) -> Vec<KeyPhrase> {
    let mut found = HashMap::<Vec<i64>, Found>::new();
    for passage in &salience.keywords.0 {
        for (words, text) in phrases_of(passage) {
            let terms = words.iter().map(|word| word.term).collect();
            let found = found.entry(terms).or_insert(Found { text, times: 0, mentions: 0.0 });
            found.times += 1;
            found.mentions += passage.weight;
        }
    }
    let mut phrases = Vec::new();
    for (terms, Found { text, times, mentions }) in found {
        // A sequence of words that occurs only once may be any fragment of a sentence.
        let is_whole = times > 1 || terms.len() == 1 && !text.starts_with(is_unspaced);
        let salience = salience.of(&terms, mentions);
        if is_whole && mentions >= MIN_MENTIONS && salience > 0.0 {
            phrases.push(KeyPhrase { text: text.to_lowercase(), terms, salience });
        }
    }
    phrases.sort_unstable_by(|a, b| {
        b.salience.total_cmp(&a.salience).then((b.terms.len(), &a.text).cmp(&(a.terms.len(), &b.text)))
    });
    phrases.truncate(MAX_PHRASES);
    phrases
}

/// Returns every short sequence of keywords that no stop word or punctuation breaks.
fn phrases_of<'a>(passage: &'a Passage) -> impl Iterator<Item = (&'a [Keyword], &'a str)> {
    let text = passage.text;
    let are_joined =
        move |a: &Keyword, b: &Keyword| matches!(text.get(a.span.end..b.span.start), None | Some(" " | "-"));
    passage.words.chunk_by(are_joined).flat_map(move |run| {
        let longest = if text[run[0].span.clone()].starts_with(is_unspaced) { MAX_PAIRS } else { MAX_WORDS };
        let rows = (1..=longest).flat_map(move |length| run.windows(length));
        rows.map(move |row| (row, &text[row[0].span.start..row[row.len() - 1].span.end]))
    })
}
