//! Words, query syntax, excerpts, ranking and the likeness of texts. Everything here is pure, and the same for both databases.

mod document;
mod excerpt;
pub(crate) mod likeness;
mod matching;
pub(crate) mod ranking;
mod syntax;
mod words;

pub(crate) use document::{Document, Field, site_word};
pub use excerpt::Piece;
pub(crate) use excerpt::excerpt;
pub(crate) use matching::matches_exactly;
pub use syntax::{Phrase, Query};
pub(crate) use words::{fold, is_unspaced, words};
