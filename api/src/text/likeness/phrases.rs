//! Finds the short phrases that are prominent on a page. They are matched against existing tags, and the best of them
//! become key phrases.

use std::collections::HashMap;

use super::Salience;
use super::keywords::{Keyword, Passage};
use crate::text::is_unspaced;

const MAX_WORDS: usize = 3;
/// Scripts without spaces are split into overlapping pairs of characters. Seven pairs cover eight characters.
const MAX_PAIRS: usize = 7;
/// A phrase must occur twice in the article, or once in the title.
const MIN_MENTIONS: f32 = 2.0;
const MAX_PHRASES: usize = 60;

#[derive(Debug)]
pub(crate) struct Phrase {
    /// In lower case.
    pub text: String,
    pub(super) terms: Vec<i64>,
    pub(super) salience: f32,
}

struct Occurrences<'a> {
    text: &'a str,
    times: usize,
    /// Like `times`, but each counts with its field's weight.
    mentions: f32,
}

/// Returns the phrases that the page repeats or has in its title, most salient first.
pub(crate) fn prominent_phrases(salience: &Salience) -> Vec<Phrase> {
    let mut found = HashMap::<Vec<i64>, Occurrences>::new();
    for passage in &salience.keywords.0 {
        for (words, text) in phrases_of(passage) {
            let terms = words.iter().map(|word| word.term).collect();
            let found = found.entry(terms).or_insert(Occurrences { text, times: 0, mentions: 0.0 });
            found.times += 1;
            found.mentions += passage.weight;
        }
    }
    let mut phrases = Vec::new();
    for (terms, Occurrences { text, times, mentions }) in found {
        // A sequence of words that occurs only once may be any fragment of a sentence.
        let is_whole = times > 1 || terms.len() == 1 && !text.starts_with(is_unspaced);
        let salience = salience.of(&terms, mentions);
        if is_whole && mentions >= MIN_MENTIONS && salience > 0.0 {
            phrases.push(Phrase { text: text.to_lowercase(), terms, salience });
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
    passage.words.chunk_by(|a, b| passage.are_adjacent(a, b)).flat_map(move |run| {
        let longest = if passage.text_of(&run[0]).starts_with(is_unspaced) { MAX_PAIRS } else { MAX_WORDS };
        let sequences = (1..=longest).flat_map(move |length| run.windows(length));
        sequences.map(move |words| (words, &text[words[0].span.start..words[words.len() - 1].span.end]))
    })
}
