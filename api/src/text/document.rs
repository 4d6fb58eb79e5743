//! The words of a bookmark, as they go into the search index.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt::Write;

use percent_encoding::percent_decode_str;

use super::words::{MAX_WORD_BYTES, words};
use crate::model::Bookmark;

/// Postgres stores positions only up to 16,383.
pub(super) const MAX_WORDS: usize = 16_000;
/// Postgres keeps about this many positions of one word. SQLite is held to the same, so both find the same phrases.
const MAX_REPEATS: usize = 255;
/// Separates two texts, so that a phrase cannot match across them. No query can contain it.
const GAP: &str = "_";

/// The part of a bookmark that a word is in. The index stores it as a prefix, so a search of titles reads only titles.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Field {
    Title,
    /// URL, tags, note, description, summary and points.
    Details,
    Article,
}

impl Field {
    pub fn prefix(self) -> &'static str {
        match self {
            Self::Title => "^",
            Self::Details => "~",
            Self::Article => "",
        }
    }
}

/// Returns the word by which `site:` finds a host and all hosts under it.
pub(crate) fn site_word(host: &str) -> String {
    let safe = host.chars().filter(|c| c.is_ascii_alphanumeric() || ".-_:".contains(*c));
    std::iter::once('@').chain(safe.take(2 * MAX_WORD_BYTES)).collect()
}

/// Returns every text of a bookmark that exact matching looks in, apart from the article.
pub(super) fn detail_texts(bookmark: &Bookmark) -> impl Iterator<Item = (Field, Cow<'_, str>)> {
    let page = &bookmark.page;
    let titles = [&bookmark.title, &page.title].into_iter().flatten().map(|title| (Field::Title, title.into()));
    let tags = bookmark.tags.iter().map(|tag| tag.name().into());
    let prose = [&page.summary, &bookmark.description, &page.description].into_iter().flatten();
    let prose = prose.chain([&bookmark.note]).chain(&page.points).map(Cow::from);
    titles.chain(tags.chain(address_texts(bookmark)).chain(prose).map(|text| (Field::Details, text)))
}

/// Returns the URL as a person would write it: without escapes, and with an international host in its own script.
pub(super) fn address_texts(bookmark: &Bookmark) -> impl Iterator<Item = Cow<'_, str>> {
    let may_be_international = !bookmark.url.is_ascii() || bookmark.url.to_ascii_lowercase().contains("xn--");
    let url = may_be_international.then(|| bookmark.parsed_url().ok()).flatten();
    let host = url.filter(|url| url.host().contains("xn--")).map(|url| url::quirks::domain_to_unicode(url.host()));
    std::iter::once(percent_decode_str(&bookmark.url).decode_utf8_lossy()).chain(host.map(Cow::from))
}

/// Words in order, each with its field's prefix.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Document(Vec<String>);

impl Document {
    /// Covers everything but the article. That is a separate document, so that an edit need not index it again.
    pub fn of_details(bookmark: &Bookmark) -> Self {
        let mut document = Self::default();
        if let Ok(url) = bookmark.parsed_url() {
            let host = url.host();
            let parents = host.match_indices('.').map(|(at, _)| &host[at + 1..]);
            document.0.extend(parents.chain([host]).map(site_word));
        }
        detail_texts(bookmark).for_each(|(field, text)| document.add(field, &text));
        document
    }

    pub fn of_article(text: &str) -> Self {
        let mut document = Self::default();
        document.add(Field::Article, text);
        document
    }

    fn add(&mut self, field: Field, text: &str) {
        let room = MAX_WORDS.saturating_sub(self.0.len());
        let prefixed = words(text).map(|word| [field.prefix(), &word.text].concat());
        self.0.extend(prefixed.chain([GAP.to_owned()]).take(room));
    }

    /// Returns text for SQLite's FTS5 to split at the spaces.
    pub fn to_fts5(&self) -> String {
        let mut repeats = HashMap::<&str, usize>::with_capacity(self.0.len() / 2);
        let mut text = String::with_capacity(self.0.len() * 8);
        for word in &self.0 {
            let seen = repeats.entry(word).or_default();
            *seen += 1;
            text.push_str(if *seen <= MAX_REPEATS { word } else { GAP });
            text.push(' ');
        }
        text
    }

    /// Returns a literal of Postgres's `tsvector`. No word holds a quote or a backslash.
    pub fn to_tsvector(&self) -> String {
        let mut positions = HashMap::<&str, Vec<usize>>::with_capacity(self.0.len() / 2);
        for (index, word) in self.0.iter().enumerate().filter(|(_, word)| *word != GAP) {
            positions.entry(word).or_default().push(index + 1);
        }
        let mut literal = String::with_capacity(self.0.len() * 8);
        for (word, positions) in positions {
            let _ = write!(literal, " '{word}'");
            for (nth, position) in positions.into_iter().take(MAX_REPEATS).enumerate() {
                let _ = write!(literal, "{}{position}", if nth == 0 { ':' } else { ',' });
            }
        }
        literal
    }
}
