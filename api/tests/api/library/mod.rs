//! Saving, changing and keeping bookmarks.

mod bookmarks;
mod keeping;
mod limits;
mod tags;
mod transfer;
mod trash;
mod urls;
