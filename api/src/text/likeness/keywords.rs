//! A bookmark's meaningful words, weighted by the field that they are in.

use std::ops::Range;

use super::generic_words::{is_filler, is_vague};
use super::hash;
use super::stop_words::StopWords;
use crate::model::Bookmark;
use crate::text::words;

/// How much of an article, or of any other field, is read. A page's subject is clear well before this.
pub(crate) const MAX_CHARS_READ: usize = 20_000;
/// Words that begin with this many letters in common count as one, which stands in for a stemmer in every language.
const STEM_CHARS: usize = 7;

/// The weights of words in the title, in tags, and in the description or note. A word of the article weighs 1.
const TITLE_WEIGHT: f32 = 4.0;
const TAG_WEIGHT: f32 = 4.0;
const DETAIL_WEIGHT: f32 = 1.5;

/// A bookmark's keywords, field by field.
pub(crate) struct Keywords<'a>(pub(super) Vec<Passage<'a>>);

/// One field of a bookmark, such as its title or its article.
pub(super) struct Passage<'a> {
    pub text: &'a str,
    pub weight: f32,
    pub is_title: bool,
    /// The words that are neither stop words nor numbers.
    pub words: Vec<Keyword>,
}

impl Passage<'_> {
    pub fn text_of(&self, word: &Keyword) -> &str {
        &self.text[word.span.clone()]
    }

    /// Whether `b` follows `a` after only a space or a hyphen, or overlaps it, as pairs of characters do.
    pub fn are_adjacent(&self, a: &Keyword, b: &Keyword) -> bool {
        matches!(self.text.get(a.span.end..b.span.start), None | Some(" " | "-"))
    }

    fn count(&self, terms: &[i64]) -> usize {
        let is_match = |words: &&[Keyword]| words.iter().map(|word| &word.term).eq(terms);
        self.words.windows(terms.len().max(1)).filter(is_match).count()
    }
}

pub(super) struct Keyword {
    /// The hash of the word's stem.
    pub term: i64,
    pub span: Range<usize>,
}

impl<'a> Keywords<'a> {
    pub fn of(bookmark: &'a Bookmark, article: Option<&'a str>) -> Self {
        let (title, page) = (bookmark.shown_title(), &bookmark.page);
        // The summary is read only if there is no article, because it repeats the article's sentences.
        let body = [(title, TITLE_WEIGHT), (article.or(page.summary.as_deref()), 1.0)];
        let page_title = page.title.as_deref().filter(|&text| Some(text) != title);
        let details =
            [page_title, bookmark.shown_description(), Some(&bookmark.note)].map(|text| (text, DETAIL_WEIGHT));
        let tags = bookmark.tags.iter().map(|tag| (Some(tag.name()), TAG_WEIGHT));
        let fields = body.into_iter().chain(details).chain(tags).filter_map(|(text, weight)| Some((text?, weight)));
        let mut keywords = Self::new(fields);
        // Some pages repeat their title as their description. That copy is no evidence from the text.
        for passage in &mut keywords.0 {
            passage.is_title = [title, page_title].contains(&Some(passage.text));
        }
        keywords
    }

    fn new(fields: impl Iterator<Item = (&'a str, f32)>) -> Self {
        let split = |(text, weight)| (text, weight, words(start_of(text)).collect::<Vec<_>>());
        let fields: Vec<_> = fields.map(split).collect();
        let stop_words = StopWords::of(fields.iter().flat_map(|(_, _, words)| words).map(|word| &*word.text));
        let passages = fields.into_iter().map(|(text, weight, words)| {
            let meaningful =
                words.into_iter().filter(|word| is_wordlike(&word.text) && !stop_words.contain(&word.text));
            let words = meaningful.map(|word| Keyword { term: term_of(&word.text), span: word.span }).collect();
            Passage { text, weight, is_title: false, words }
        });
        Self(passages.collect())
    }

    /// Returns the terms of a name, such as a tag's.
    pub(super) fn terms_of(name: &'a str) -> Vec<i64> {
        Self::new([(name, 1.0)].into_iter()).0.iter().flat_map(|name| &name.words).map(|word| word.term).collect()
    }

    /// Returns the terms of the specific words in the title and the tags.
    pub(super) fn subject_terms(&self) -> impl Iterator<Item = i64> {
        self.0.iter().filter(|passage| passage.weight > DETAIL_WEIGHT).flat_map(|passage| {
            let is_specific = |word: &&Keyword| !is_filler(passage.text_of(word)) && !is_vague(passage.text_of(word));
            passage.words.iter().filter(is_specific).map(|word| word.term)
        })
    }

    /// Whether the title has these terms in sequence.
    pub(super) fn title_has(&self, terms: &[i64]) -> bool {
        self.0.iter().any(|passage| passage.is_title && passage.count(terms) > 0)
    }

    /// Counts the occurrences of these terms in sequence. Each occurrence counts with the weight of its field.
    pub(super) fn mentions(&self, terms: &[i64]) -> f32 {
        self.0.iter().map(|passage| passage.weight * passage.count(terms) as f32).sum()
    }
}

/// Returns the first [`MAX_CHARS_READ`] characters.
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
