//! The passage that shows why a bookmark matched.

use std::ops::Range;

use super::Phrase;
use super::matching::{first_match, matches};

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
