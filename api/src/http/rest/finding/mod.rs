//! Lists, searches and related bookmarks.

mod best;
pub(super) mod lists;
pub(super) mod meaning;
pub(super) mod related;
pub(super) mod searches;
