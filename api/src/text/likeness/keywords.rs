//! A bookmark's meaningful words, weighted by the field that they are in.

use std::ops::Range;

use super::hash;
use super::stop_words::StopWords;
use crate::model::Bookmark;
use crate::text::words;

/// How much of an article, or of any other field, is read. A page's subject is clear well before this.
pub(crate) const MAX_CHARS_READ: usize = 20_000;
/// Words that begin with this many letters in common count as one, which stands in for a stemmer in every language.
const STEM_CHARS: usize = 7;

/// The weight of a word in these fields, where a word of the article weighs 1.
const TITLE_WEIGHT: f32 = 4.0;
const TAG_WEIGHT: f32 = 4.0;
const DETAIL_WEIGHT: f32 = 1.5;

/// A bookmark's keywords, field by field.
pub(crate) struct Keywords<'a>(pub(super) Vec<Passage<'a>>);

pub(super) struct Passage<'a> {
    pub text: &'a str,
    pub weight: f32,
    /// The words that are neither stop words nor numbers.
    pub words: Vec<Keyword>,
}

pub(super) struct Keyword {
    /// The hash of its stem.
    pub term: i64,
    pub span: Range<usize>,
}

impl<'a> Keywords<'a> {
    pub fn of(bookmark: &'a Bookmark, article: Option<&'a str>) -> Self {
        let (title, page) = (bookmark.shown_title(), &bookmark.page);
        // A summary is sentences of the article, and would count them twice.
        let body = [(title, TITLE_WEIGHT), (article.or(page.summary.as_deref()), 1.0)];
        let page_title = page.title.as_deref().filter(|&text| Some(text) != title);
        let details =
            [page_title, bookmark.shown_description(), Some(&bookmark.note)].map(|text| (text, DETAIL_WEIGHT));
        let tags = bookmark.tags.iter().map(|tag| (Some(tag.name()), TAG_WEIGHT));
        Self::new(body.into_iter().chain(details).chain(tags).filter_map(|(text, weight)| Some((text?, weight))))
    }

    fn new(fields: impl Iterator<Item = (&'a str, f32)>) -> Self {
        let split = |(text, weight)| (text, weight, words(start_of(text)).collect::<Vec<_>>());
        let fields: Vec<_> = fields.map(split).collect();
        let stop_words = StopWords::of(fields.iter().flat_map(|(_, _, words)| words).map(|word| &*word.text));
        let passages = fields.into_iter().map(|(text, weight, words)| {
            let meaningful =
                words.into_iter().filter(|word| is_wordlike(&word.text) && !stop_words.contain(&word.text));
            let words = meaningful.map(|word| Keyword { term: term_of(&word.text), span: word.span }).collect();
            Passage { text, weight, words }
        });
        Self(passages.collect())
    }

    /// Returns the terms of a name, such as a tag's.
    pub(super) fn terms_of(name: &'a str) -> Vec<i64> {
        Self::new([(name, 1.0)].into_iter()).0.iter().flat_map(|name| &name.words).map(|word| word.term).collect()
    }

    /// Counts how often these terms occur in sequence, each time by its field's weight.
    pub(super) fn mentions(&self, terms: &[i64]) -> f32 {
        let is_mention = |row: &&[Keyword]| row.iter().map(|word| &word.term).eq(terms);
        let count = |passage: &Passage| passage.words.windows(terms.len().max(1)).filter(is_mention).count();
        self.0.iter().map(|passage| passage.weight * count(passage) as f32).sum()
    }
}

pub(super) fn start_of(text: &str) -> &str {
    text.char_indices().nth(MAX_CHARS_READ).map_or(text, |(end, _)| &text[..end])
}

fn is_wordlike(word: &str) -> bool {
    word.chars().nth(1).is_some() && word.contains(char::is_alphabetic)
}

fn term_of(word: &str) -> i64 {
    let is_plural = word.len() > 3 && !word.ends_with("ss");
    let singular = word.strip_suffix('s').filter(|_| is_plural).unwrap_or(word);
    // This gives `story` and `stories` one stem, and `class` and `classes` another.
    let stem = Some(singular.trim_end_matches(['e', 'i', 'y'])).filter(|stem| stem.len() > 3).unwrap_or(singular);
    hash(stem.char_indices().nth(STEM_CHARS).map_or(stem, |(end, _)| &stem[..end]))
}
