//! The passage that shows why a bookmark matched.

use std::ops::Range;

use super::Phrase;
use super::document::MAX_WORDS;
use super::words::{Word, words};

const BYTES_BEFORE: usize = 70;
const BYTES_AFTER: usize = 170;

/// A part of an excerpt. It is plain text, so a client never has to trust markup.
#[derive(Debug, Clone, PartialEq, serde::Serialize, utoipa::ToSchema)]
pub struct Piece {
    pub text: String,
    /// Whether this is one of the words searched for.
    #[serde(rename = "match")]
    pub is_match: bool,
}

/// Returns the passage around the first of `phrases` in `text`, if it holds any.
pub(crate) fn excerpt(text: &str, phrases: &[&Phrase]) -> Option<Vec<Piece>> {
    let first = first_match(text, phrases)?;
    let window = window_around(text, &first);
    let passage = text[window.clone()].split_whitespace().collect::<Vec<_>>().join(" ");

    let mut pieces = Vec::new();
    let mut push = |text: String, is_match| {
        if !text.is_empty() {
            pieces.push(Piece { text, is_match });
        }
    };
    let (mut at, mut lead) = (0, if window.start > 0 { "…" } else { "" });
    for found in matches(&passage, phrases) {
        let start = found.start.max(at);
        push([std::mem::take(&mut lead), &passage[at..start]].concat(), false);
        at = found.end.max(start);
        push(passage[start..at].to_owned(), true);
    }
    push([lead, &passage[at..], if window.end < text.len() { "…" } else { "" }].concat(), false);
    Some(pieces)
}

/// Splitting a text into words is most of a search's cost, so this skips ahead to a phrase's first word, found as bytes.
fn first_match(text: &str, phrases: &[&Phrase]) -> Option<Range<usize>> {
    let lower = text.to_ascii_lowercase();
    let byte_position = |phrase: &&Phrase| memchr::memmem::find(lower.as_bytes(), phrase.words.first()?.as_bytes());
    let likely = phrases.iter().filter_map(byte_position).min().and_then(|at| {
        let start = text[..at].rfind([' ', '\n']).unwrap_or(0);
        matches(&text[start..], phrases).next().map(|found| start + found.start..start + found.end)
    });
    // Only in text that is not ASCII can a word differ from its folded form by more than case.
    likely.or_else(|| if text.is_ascii() { None } else { matches(text, phrases).next() })
}

/// Returns the position of each match.
fn matches<'a>(text: &'a str, phrases: &'a [&Phrase]) -> impl Iterator<Item = Range<usize>> + 'a {
    let mut seen: Vec<Word> = Vec::new();
    words(text).take(MAX_WORDS).filter_map(move |word| {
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

/// Extends `found` on both sides, cutting at spaces where there are any.
fn window_around(text: &str, found: &Range<usize>) -> Range<usize> {
    let mut start = text.floor_char_boundary(found.start.saturating_sub(BYTES_BEFORE));
    if start > 0 {
        start += text[start..found.start].find(char::is_whitespace).unwrap_or(0);
    }
    let mut end = text.floor_char_boundary(found.end + BYTES_AFTER);
    if end < text.len() {
        end = text[found.end..end].rfind(char::is_whitespace).map_or(end, |space| found.end + space);
    }
    start..end
}
