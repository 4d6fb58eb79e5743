//! Words, query syntax, excerpts and the likeness of texts. Everything here is pure, and the same for both databases.

mod document;
mod excerpt;
pub(crate) mod likeness;
mod syntax;
mod words;

pub(crate) use document::{Document, Field, site_word};
pub use excerpt::Piece;
pub(crate) use excerpt::excerpt;
pub use syntax::{Phrase, Query};
pub(crate) use words::{fold, is_unspaced, words};
