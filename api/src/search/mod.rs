//! Full-text search, as far as it is the same on both databases: words, query syntax and excerpts.

mod document;
mod excerpt;
mod syntax;
mod words;

pub(crate) use document::{Document, Field, site_word};
pub use excerpt::Piece;
pub(crate) use excerpt::excerpt;
pub use syntax::{Phrase, Query};
pub(crate) use words::{fold, is_unspaced, words};
