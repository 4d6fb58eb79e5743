//! Counts how a page uses a phrase. These counts take the place of a grammar, so they work in any language.

use std::collections::HashMap;

use super::Keywords;
use super::generic_words::is_filler;
use super::keywords::{Keyword, Passage};

/// A phrase is a fragment of a longer one if the same word is next to it in more than this share of its occurrences.
const MAX_SHARE_WITH_SAME_WORD: f32 = 0.6;

/// The occurrences of one phrase. A "run" is a series of keywords that no stop word, filler or punctuation breaks.
#[derive(Default)]
pub(super) struct Usage {
    pub is_in_title: bool,
    /// Whether the phrase is a whole run in the title.
    pub stands_alone_in_title: bool,
    /// Whether the title has no other keyword, apart from filler.
    pub is_only_phrase_of_title: bool,
    pub is_whole_title: bool,
    /// The number of occurrences outside the title. The counts below are parts of it.
    pub count: usize,
    pub starts_run: usize,
    pub ends_run: usize,
    /// How often the phrase is a whole run.
    pub stands_alone: usize,
    lower_case: usize,
    capitalised_mid_sentence: usize,
    /// How often each term comes directly before the phrase, and directly after it.
    terms_before: HashMap<i64, usize>,
    terms_after: HashMap<i64, usize>,
}

impl Usage {
    pub fn of(terms: &[i64], keywords: &Keywords) -> Self {
        let mut usage = Self::default();
        for passage in &keywords.0 {
            for (at, words) in passage.words.windows(terms.len().max(1)).enumerate() {
                let is_match = words.iter().map(|word| &word.term).eq(terms);
                if is_match && words.is_sorted_by(|a, b| passage.are_adjacent(a, b)) {
                    usage.add(passage, at, at + words.len() - 1);
                }
            }
        }
        usage
    }

    /// Whether the phrase is written like a proper name. In German this is true of every noun.
    pub fn is_name(&self) -> bool {
        self.capitalised_mid_sentence >= 2.max(4 * self.lower_case)
    }

    /// Whether the phrase is mostly used as part of one longer phrase, as "kong" is of "hong kong".
    pub fn is_fragment(&self) -> bool {
        let most = self.terms_before.values().chain(self.terms_after.values()).copied().max().unwrap_or(0);
        most > 1 && most as f32 > MAX_SHARE_WITH_SAME_WORD * self.count as f32
    }

    /// Counts the occurrence that runs from the passage's keyword `first` to its keyword `last`.
    fn add(&mut self, passage: &Passage, first: usize, last: usize) {
        let words = &passage.words;
        let (text_before, text_after) =
            (&passage.text[..words[first].span.start], &passage.text[words[last].span.end..]);
        if continues_compound(text_before.chars().rev()) || continues_compound(text_after.chars()) {
            return;
        }
        let is_content = |word: &&Keyword| !is_filler(passage.text_of(word));
        let before = words[..first].last().filter(|word| passage.are_adjacent(word, &words[first])).filter(is_content);
        let after = words.get(last + 1).filter(|word| passage.are_adjacent(&words[last], word)).filter(is_content);
        let stands_alone = before.is_none() && after.is_none();
        if passage.is_title {
            let mut others = words[..first].iter().rev().chain(&words[last + 1..]);
            self.is_in_title = true;
            self.stands_alone_in_title |= stands_alone;
            self.is_only_phrase_of_title |= !others.any(|word| is_content(&word));
            self.is_whole_title |= text_before.is_empty() && text_after.is_empty();
            return;
        }
        self.count += 1;
        self.starts_run += usize::from(before.is_none());
        self.ends_run += usize::from(after.is_none());
        self.stands_alone += usize::from(stands_alone);
        for (word, counts) in [(before, &mut self.terms_before), (after, &mut self.terms_after)] {
            if let Some(word) = word {
                *counts.entry(word.term).or_default() += 1;
            }
        }
        if !passage.text_of(&words[last]).contains(char::is_uppercase) {
            self.lower_case += 1;
        } else if text_before.strip_suffix(' ').is_some_and(|text| text.ends_with(char::is_lowercase)) {
            self.capitalised_mid_sentence += 1;
        }
    }
}

/// Whether the characters next to a phrase make it part of a compound, such as `real-time` or `example.com`.
fn continues_compound(mut outward: impl Iterator<Item = char>) -> bool {
    matches!(outward.next(), Some('-' | '.' | '/' | '_' | '&')) && outward.next().is_some_and(char::is_alphanumeric)
}
