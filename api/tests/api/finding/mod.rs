//! Lists, searches, related bookmarks and suggestions.

mod best;
mod duplicates;
mod lists;
mod related;
mod search;
mod searches;
mod suggestions;
mod syntax;
mod tag_names;
mod word_index;
