//! A segment: the index of some bookmarks, as bytes that never change.
//!
//! The posting lists come first, in the order of their words. The dictionary follows, and is kept in memory.

use std::ops::Range;
use std::sync::Arc;

use fst::{Automaton, IntoStreamer, Map, MapBuilder, Set, SetBuilder, Streamer};

use super::language::Language;
use super::postings::{ListWriter, read_number, write_number};

/// A segment is stored and read in blocks of this size, each of which fits in a page of either database.
pub(crate) const BLOCK_BYTES: usize = 4000;

/// An indexed bookmark.
#[derive(Debug, Clone, Copy)]
pub(super) struct Document {
    pub id: i64,
    pub article_words: u32,
    pub language: Language,
}

/// A stored segment, without its postings.
#[derive(Clone)]
pub(crate) struct Segment {
    /// Also the id of its first block.
    pub id: i64,
    pub postings_bytes: usize,
    pub total_bytes: usize,
    pub dictionary: Arc<Dictionary>,
    /// The positions of the documents that no longer count.
    pub removed: Vec<u32>,
}

impl Segment {
    /// Returns the positions of the documents that still count and whose bookmark's id passes `test`.
    pub fn positions_of(&self, test: impl Fn(i64) -> bool) -> Vec<u32> {
        self.live_documents().filter(|(_, document)| test(document.id)).map(|(position, _)| position).collect()
    }

    pub fn live_count(&self) -> usize {
        self.dictionary.documents.len().saturating_sub(self.removed.len())
    }

    pub(super) fn live_documents(&self) -> impl Iterator<Item = (u32, &Document)> {
        let mut is_live = vec![true; self.dictionary.documents.len()];
        for &position in &self.removed {
            if let Some(is_live) = is_live.get_mut(position as usize) {
                *is_live = false;
            }
        }
        (0..).zip(&self.dictionary.documents).filter(move |&(position, _)| is_live[position as usize])
    }

    /// Returns where the posting lists of the words in this range are.
    pub(super) fn postings_of(&self, words: &Range<Vec<u8>>) -> Range<usize> {
        let offset_from = |word| {
            let first = self.dictionary.words.range().ge(word).into_stream().next().map(|(_, offset)| offset as usize);
            first.unwrap_or(self.postings_bytes)
        };
        offset_from(&words.start)..offset_from(&words.end)
    }
}

pub(crate) struct Dictionary {
    pub(super) documents: Vec<Document>,
    /// Each word, with the offset of its posting list.
    pub(super) words: Map<Vec<u8>>,
    /// A [`form_key`] for each word, in each language that it was seen in.
    pub(super) forms: Set<Vec<u8>>,
}

impl Dictionary {
    /// Returns `None` if the bytes are damaged.
    pub fn decode(mut bytes: &[u8]) -> Option<Self> {
        let bytes = &mut bytes;
        let count: u32 = read_number(bytes)?;
        let document = |_| {
            let (id, article_words) = (read_number::<u64>(bytes)?.cast_signed(), read_number(bytes)?);
            Some(Document { id, article_words, language: Language::from_byte(*bytes.split_off_first()?) })
        };
        let documents = (0..count).map(document).collect::<Option<_>>()?;
        let words_bytes = read_number::<u32>(bytes)? as usize;
        let (words, forms) = bytes.split_at_checked(words_bytes)?;
        let (words, forms) = (Map::new(words.to_vec()).ok()?, Set::new(forms.to_vec()).ok()?);
        words.as_fst().verify().and(forms.as_fst().verify()).ok()?;
        Some(Self { documents, words, forms })
    }

    /// Returns the words that have this stem in this language.
    pub(super) fn forms_of(&self, language: Language, stem: &str) -> impl Iterator<Item = String> {
        let start = stem_key(language, stem);
        let keys = self.forms.range().ge(&start).lt([&start[..], &[u8::MAX]].concat()).into_stream().into_bytes();
        keys.into_iter().filter_map(move |key| {
            let (&shared, ending) = key.get(start.len()..)?.split_first()?;
            String::from_utf8([stem.as_bytes().get(..shared.into())?, ending].concat()).ok()
        })
    }

    pub(super) fn words_matching(&self, automaton: impl Automaton) -> Vec<String> {
        self.words.search(automaton).into_stream().into_str_keys().unwrap_or_default()
    }
}

fn stem_key(language: Language, stem: &str) -> Vec<u8> {
    [&[language.to_byte()], stem.as_bytes(), &[0]].concat()
}

/// Returns a key that leads from a stem to a word. It holds only the word's ending, which many keys then share.
pub(super) fn form_key(language: Language, stem: &str, word: &str) -> Vec<u8> {
    let shared = stem.bytes().zip(word.bytes()).take_while(|(one, other)| one == other).count();
    [&stem_key(language, stem), &[shared as u8][..], &word.as_bytes()[shared..]].concat()
}

/// A segment that is ready to be stored.
pub(crate) struct SegmentBytes {
    pub bytes: Vec<u8>,
    pub postings_bytes: usize,
}

/// Writes a segment. Words and form keys must each be added in rising order.
pub(super) struct SegmentWriter {
    postings: Vec<u8>,
    words: MapBuilder<Vec<u8>>,
    forms: SetBuilder<Vec<u8>>,
}

impl SegmentWriter {
    pub fn new() -> Self {
        Self { postings: Vec::new(), words: MapBuilder::memory(), forms: SetBuilder::memory() }
    }

    pub fn add_word(&mut self, word: &[u8], list: &ListWriter) -> fst::Result<()> {
        self.words.insert(word, self.postings.len() as u64)?;
        list.append_to(&mut self.postings);
        Ok(())
    }

    pub fn add_form(&mut self, key: &[u8]) -> fst::Result<()> {
        self.forms.insert(key)
    }

    pub fn finish(self, documents: &[Document]) -> fst::Result<SegmentBytes> {
        let (postings_bytes, mut bytes, words) = (self.postings.len(), self.postings, self.words.into_inner()?);
        write_number(&mut bytes, documents.len());
        for document in documents {
            write_number(&mut bytes, document.id.cast_unsigned());
            write_number(&mut bytes, document.article_words);
            bytes.push(document.language.to_byte());
        }
        write_number(&mut bytes, words.len());
        bytes.extend(words);
        bytes.extend(self.forms.into_inner()?);
        Ok(SegmentBytes { bytes, postings_bytes })
    }
}
