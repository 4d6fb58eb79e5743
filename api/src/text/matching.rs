//! Finds phrases in a text, by the same rules as exact matching in the database.

use std::ops::Range;

use memchr::memmem;

use super::document::{MAX_WORDS, detail_texts};
use super::words::{Word, is_inside_word, is_unspaced, words};
use super::{Phrase, Query};
use crate::model::Bookmark;

/// Whether exact matching finds a bookmark for a query that holds only words and symbols.
pub(crate) fn matches_exactly(query: &Query, bookmark: &Bookmark, article: Option<&str>) -> bool {
    let holds = |part| matches_exactly(part, bookmark, article);
    match query {
        Query::Words(phrase) => {
            let has_phrase = |text: &str| first_match(text, &[phrase]).is_some_and(|found| is_indexed(text, &found));
            detail_texts(bookmark).any(|(_, text)| has_phrase(&text)) || article.is_some_and(has_phrase)
        }
        Query::Symbols(text) => [bookmark.shown_title().unwrap_or_default(), &bookmark.note].join(" ").contains(text),
        Query::All(parts) => parts.iter().all(holds),
        Query::Any(parts) => parts.iter().any(holds),
        _ => false,
    }
}

/// Whether a match is within the words that exact matching reads. A word and its separator take at least two bytes.
fn is_indexed(text: &str, found: &Range<usize>) -> bool {
    found.end < 2 * MAX_WORDS || words(&text[..found.end]).nth(MAX_WORDS).is_none()
}

/// Splitting a text into words is most of a search's cost, so this looks for a phrase's first word as bytes, and
/// splits only the text around it.
pub(super) fn first_match(text: &str, phrases: &[&Phrase]) -> Option<Range<usize>> {
    let lower = text.to_ascii_lowercase();
    let first_of = |phrase: &&Phrase| {
        let mut checked_until = 0;
        memmem::find_iter(lower.as_bytes(), phrase.words.first()?).find_map(|at| {
            let start = checked_until + text.get(checked_until..at)?.rfind([' ', '\n']).unwrap_or(0);
            checked_until = text[at..].find([' ', '\n']).map_or(text.len(), |length| at + length);
            let count = words(&text[start..checked_until]).count() + phrase.words.len() - 1;
            let found = matches_among(words(&text[start..]).take(count), std::slice::from_ref(phrase)).next()?;
            Some(start + found.start..start + found.end)
        })
    };
    let as_bytes = phrases.iter().filter_map(first_of).min_by_key(|found| found.start);
    // Only a word that is not ASCII can differ from its folded form by more than case.
    let has_other_letters =
        || !text.is_ascii() && text.contains(|c: char| !c.is_ascii() && (is_inside_word(c) || is_unspaced(c)));
    as_bytes.or_else(|| has_other_letters().then(|| matches(text, phrases).next())?)
}

/// Returns the position of each match.
pub(super) fn matches<'a>(text: &'a str, phrases: &'a [&Phrase]) -> impl Iterator<Item = Range<usize>> {
    matches_among(words(text).take(MAX_WORDS), phrases)
}

fn matches_among<'a>(words: impl Iterator<Item = Word<'a>>, phrases: &[&Phrase]) -> impl Iterator<Item = Range<usize>> {
    let mut seen: Vec<Word> = Vec::new();
    words.filter_map(move |word| {
        let end = word.span.end;
        seen.push(word);
        let start = phrases.iter().filter_map(|phrase| start_of(phrase, &seen)).min()?;
        Some(start..end)
    })
}

/// Returns where `phrase` starts, if `seen` ends with it.
fn start_of(phrase: &Phrase, seen: &[Word]) -> Option<usize> {
    let candidate = seen.get(seen.len().checked_sub(phrase.words.len())?..)?;
    let ((last_wanted, wanted), (last, before)) = (phrase.words.split_last()?, candidate.split_last()?);
    let last_fits = if phrase.open_ended { last.text.starts_with(last_wanted) } else { last.text == *last_wanted };
    let fits = last_fits && before.iter().zip(wanted).all(|(word, wanted)| word.text == *wanted);
    fits.then(|| candidate[0].span.start)
}
