//! Makes a segment from bookmarks.

use std::collections::HashMap;

use super::counts::count_words;
use super::language::{Language, Languages};
use super::postings::{ListWriter, Posting};
use super::segment::{Document, SegmentBytes, SegmentWriter, form_key};
use crate::model::Bookmark;
use crate::text::is_unspaced;

#[derive(Default)]
pub(crate) struct SegmentBuilder {
    documents: Vec<Document>,
    lists: HashMap<String, ListWriter>,
    /// The languages in which each spelling has been stemmed.
    stemmed: HashMap<String, Languages>,
    form_keys: Vec<Vec<u8>>,
}

impl SegmentBuilder {
    pub fn add(&mut self, bookmark: &Bookmark, article: Option<&str>) {
        let sample = article.or(bookmark.page.summary.as_deref()).or(bookmark.shown_title()).unwrap_or_default();
        let language = Language::of(bookmark.page.language.as_deref(), sample);
        let (document, mut article_words) = (self.documents.len() as u32, 0);
        for (word, count) in count_words(bookmark, article) {
            article_words += count.in_article;
            self.add_forms(&word, count.spelling.as_deref(), language);
            let posting = Posting { document, article_count: count.in_article, details_weight: count.details_weight() };
            self.lists.entry(word).or_default().push(posting);
        }
        self.documents.push(Document { id: bookmark.id, article_words, language });
    }

    /// Returns `None` if no bookmark was added.
    pub fn finish(mut self) -> fst::Result<Option<SegmentBytes>> {
        if self.documents.is_empty() {
            return Ok(None);
        }
        let (mut writer, mut lists) = (SegmentWriter::new(), Vec::from_iter(self.lists));
        lists.sort_unstable_by(|(one, _), (other, _)| one.cmp(other));
        lists.iter().try_for_each(|(word, list)| writer.add_word(word.as_bytes(), list))?;
        self.form_keys.sort_unstable();
        self.form_keys.iter().try_for_each(|key| writer.add_form(key))?;
        writer.finish(&self.documents).map(Some)
    }

    /// Stems a word in its page's language, and in English too, since pages in every language have English words.
    fn add_forms(&mut self, word: &str, spelling: Option<&str>, language: Language) {
        if !word.starts_with(|c: char| c.is_alphabetic() && !is_unspaced(c)) {
            return;
        }
        let spelling = spelling.unwrap_or(word).to_owned();
        let stemmed = self.stemmed.entry(spelling.clone()).or_default();
        for language in std::iter::once(language).chain(spelling.is_ascii().then_some(Language::ENGLISH)) {
            if !stemmed.contain(language) {
                *stemmed = stemmed.with(language);
                self.form_keys.push(form_key(language, &language.stem(&spelling), word));
            }
        }
    }
}
