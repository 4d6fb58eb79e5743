//! One owner's word index, as it is at one moment.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::formula;
use super::language::{Language, Languages};
use super::segment::{BLOCK_BYTES, Segment};

/// What scoring needs to know of a document.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// What one occurrence in its article counts for. It is zero for a document that has been removed.
    pub article_weight: f32,
    pub language: Language,
}

/// The documents of all segments are numbered in one run. Every count leaves out removed documents, so scores do not
/// depend on how the bookmarks happen to be divided into segments.
#[derive(Default)]
pub(crate) struct Index {
    /// Identifies this state of the stored index.
    pub revision: i64,
    pub segments: Vec<Segment>,
    pub(super) entries: Vec<Entry>,
    pub(super) ids: Vec<i64>,
    pub(super) live_count: usize,
    pub(super) languages: Languages,
}

impl Index {
    pub fn new(revision: i64, segments: Vec<Segment>) -> Self {
        let live = || segments.iter().flat_map(Segment::live_documents).map(|(_, document)| document);
        let lengths = live().map(|document| u64::from(document.article_words)).filter(|&words| words > 0);
        let (articles, words) = lengths.fold((0_u64, 0), |(articles, total), words| (articles + 1, total + words));
        let average_words = words as f32 / articles.max(1) as f32;

        let mut index = Self { revision, languages: Languages::default().with(Language::ENGLISH), ..Self::default() };
        for segment in &segments {
            let (first, documents) = (index.ids.len(), &segment.dictionary.documents);
            index.ids.extend(documents.iter().map(|document| document.id));
            index.entries.resize(index.ids.len(), Entry { article_weight: 0.0, language: Language::ENGLISH });
            for (position, document) in segment.live_documents() {
                let article_weight = formula::in_article(document.article_words, average_words);
                index.entries[first + position as usize] = Entry { article_weight, language: document.language };
                index.languages = index.languages.with(document.language);
                index.live_count += 1;
            }
        }
        Self { segments, ..index }
    }

    /// Returns where each segment has the posting lists of the words in this range.
    pub(super) fn locate(&self, words: &Range<Vec<u8>>) -> Vec<Location> {
        let (mut locations, mut first) = (Vec::new(), 0);
        for segment in &self.segments {
            let (bytes, documents) = (segment.postings_of(words), first..first + segment.dictionary.documents.len());
            first = documents.end;
            if !bytes.is_empty() {
                locations.push(Location { segment_id: segment.id, documents, bytes });
            }
        }
        locations
    }

    pub(super) fn has_word(&self, word: &str) -> bool {
        self.segments.iter().any(|segment| segment.dictionary.words.contains_key(word))
    }
}

/// Some consecutive posting lists of one segment.
pub(super) struct Location {
    segment_id: i64,
    /// The numbers that the segment's documents have in the index.
    pub documents: Range<usize>,
    pub bytes: Range<usize>,
}

impl Location {
    fn block_ids(&self) -> Range<i64> {
        let blocks = self.bytes.start / BLOCK_BYTES..self.bytes.end.div_ceil(BLOCK_BYTES);
        self.segment_id + blocks.start as i64..self.segment_id + blocks.end as i64
    }
}

/// The blocks that a search has read, by id.
#[derive(Default)]
pub(super) struct Blocks(pub BTreeMap<i64, Vec<u8>>);

impl Blocks {
    /// Returns the ids of the blocks that these locations are in and that have not been read.
    pub fn missing<'a>(&self, locations: impl Iterator<Item = &'a Location>) -> Vec<i64> {
        let ids: BTreeSet<i64> = locations.flat_map(Location::block_ids).collect();
        ids.into_iter().filter(|id| !self.0.contains_key(id)).collect()
    }

    pub fn bytes_at(&self, location: &Location) -> Vec<u8> {
        let (mut bytes, mut skip) = (Vec::with_capacity(location.bytes.len()), location.bytes.start % BLOCK_BYTES);
        for (_, block) in self.0.range(location.block_ids()) {
            let rest = block.get(std::mem::take(&mut skip)..).unwrap_or_default();
            bytes.extend_from_slice(&rest[..rest.len().min(location.bytes.len() - bytes.len())]);
        }
        bytes
    }
}
