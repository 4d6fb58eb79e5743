//! Chooses a page's key phrases: the phrases that name its subject well enough to become new tags.
//!
//! Frequency alone does not show the subject: a phone review may repeat "water" and "glove". So a key phrase must be in
//! the title, and the text must use it repeatedly as a complete noun phrase.

use super::generic_words::{has_modifier_ending, is_filler, is_vague};
use super::phrases::Phrase;
use super::usage::Usage;
use super::{Keywords, Salience};
use crate::text::is_unspaced;

const MIN_SALIENCE: f32 = 0.5;
/// A single word that is not a name is the most likely to be noise, so it must meet these higher limits.
const MIN_SALIENCE_OF_COMMON_WORD: f32 = 0.7;
const MIN_COUNT_OF_WORD: usize = 4;
/// A phrase dominates a text if it occurs at least once in this many keywords.
const KEYWORDS_PER_DOMINANT_PHRASE: usize = 20;
/// Ranks "espresso machine" above "espresso" unless the single word is much more salient.
const MULTI_WORD_BONUS: f32 = 1.3;

/// Returns those of the `phrases` that are key phrases, best first.
pub(crate) fn key_phrases<'a>(salience: &Salience, phrases: &'a [Phrase]) -> Vec<&'a Phrase> {
    let mut chosen: Vec<_> = phrases.iter().filter(|phrase| is_key_phrase(phrase, &salience.keywords)).collect();
    let rank = |phrase: &Phrase| phrase.salience * if phrase.terms.len() > 1 { MULTI_WORD_BONUS } else { 1.0 };
    chosen.sort_by(|a, b| rank(b).total_cmp(&rank(a)));
    chosen
}

fn is_key_phrase(phrase: &Phrase, keywords: &Keywords) -> bool {
    if phrase.salience < MIN_SALIENCE {
        return false;
    }
    let usage = Usage::of(&phrase.terms, keywords);
    let keywords_in = |title: bool| -> usize {
        keywords.0.iter().filter(|passage| passage.is_title == title).map(|passage| passage.words.len()).sum()
    };
    let is_dominant = usage.count >= 2 && usage.count * KEYWORDS_PER_DOMINANT_PHRASE >= keywords_in(false);
    // Without a usable title, the text alone has to show the subject.
    let is_subject = usage.is_in_title || keywords_in(true) == 0 && is_dominant;
    is_subject
        && !usage.is_fragment()
        && has_specific_words(&phrase.text, &usage)
        && is_used_as_noun(phrase, &usage, is_dominant)
}

fn has_specific_words(text: &str, usage: &Usage) -> bool {
    let words = || text.split([' ', '-']);
    let last = words().next_back().unwrap_or_default();
    let is_modifier = has_modifier_ending(last) && !usage.is_name();
    let is_quantity = last.starts_with(|c: char| c.is_ascii_digit());
    !(words().any(is_filler) || words().all(is_vague) || is_modifier || is_quantity)
}

/// Whether the text uses the phrase often enough as a complete noun phrase. A noun is often followed by a stop word or
/// by punctuation, while an adjective or a part of a phrase is followed by another keyword.
fn is_used_as_noun(phrase: &Phrase, usage: &Usage, is_dominant: bool) -> bool {
    let is_short = phrase.terms.len() <= 2;
    if is_short && (usage.is_whole_title || usage.is_only_phrase_of_title && usage.count >= 2) {
        return true;
    }
    let is_frequent = usage.count >= MIN_COUNT_OF_WORD || is_dominant;
    if phrase.text.starts_with(is_unspaced) {
        // Without spaces, a run is a whole clause, and its ends say nothing about the phrase.
        is_frequent
    } else if phrase.terms.len() > 1 {
        let has_clear_ends = usage.starts_run >= 1 && 4 * usage.ends_run >= usage.count;
        usage.count >= 2 && has_clear_ends && (usage.stands_alone_in_title || usage.stands_alone >= 2)
    } else {
        let has_clear_ends = usage.stands_alone >= 2 && 3 * usage.ends_run >= usage.count;
        is_frequent && (usage.is_name() || has_clear_ends && phrase.salience >= MIN_SALIENCE_OF_COMMON_WORD)
    }
}
