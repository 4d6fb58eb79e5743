//! Chooses the text that a bookmark's vector is made from.

use crate::model::Bookmark;
use crate::text::likeness;

/// Raise this when [`of`] changes, so that all vectors are made again.
const VERSION: u64 = 1;
/// A model reads about 250 tokens, which is fewer characters than this.
pub(super) const MAX_CHARS: usize = 2000;
/// Each of the other fields is cut to this length, which leaves room for the article.
const MAX_FIELD_CHARS: usize = 300;

/// Returns the title, the note, the description and the start of the article.
pub(super) fn of(bookmark: &Bookmark, article: Option<&str>) -> String {
    let fields = [bookmark.shown_title(), Some(&bookmark.note), bookmark.shown_description()];
    let fields = fields.into_iter().flatten().map(|field| start(field, MAX_FIELD_CHARS));
    let body = article.or(bookmark.page.summary.as_deref()).map(|body| start(body, MAX_CHARS));
    Vec::from_iter(fields.chain(body).filter(|part| !part.is_empty())).join("\n")
}

pub(super) fn hash(text: &str) -> i64 {
    likeness::hash(text)
}

/// Returns what identifies the vectors that a model makes from these texts.
pub(super) fn model_id(fingerprint: u64) -> i64 {
    fingerprint.wrapping_add(VERSION).cast_signed()
}

fn start(text: &str, chars: usize) -> &str {
    text.char_indices().nth(chars).map_or(text, |(end, _)| &text[..end]).trim()
}
