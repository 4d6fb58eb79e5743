//! Merges small segments into larger ones, so that a search has few to read, and drops removed documents on the way.

use std::collections::BTreeMap;

use fst::Streamer;

use super::postings::{ListWriter, Posting, read_list};
use super::segment::{Segment, SegmentBytes, SegmentWriter};

/// Segments are sorted into tiers by size, and merged once a tier has this many. Each tier is this many times larger.
const SEGMENTS_PER_MERGE: usize = 4;
const FIRST_TIER_BYTES: usize = 64 << 10;
/// Larger segments are not merged with others, because a merge holds all of its segments in memory.
const MAX_TIER_BYTES: usize = 4 << 20;

/// Returns the segments to merge next, from among those of at most `max_bytes`. It is empty if no merge is due.
pub(crate) fn choose_merge(segments: &[Segment], max_bytes: usize) -> Vec<Segment> {
    let mut tiers = BTreeMap::<u32, Vec<Segment>>::new();
    for segment in segments.iter().filter(|segment| segment.total_bytes <= max_bytes) {
        if segment.removed.len() > segment.live_count() / 2 {
            return vec![segment.clone()];
        }
        if segment.total_bytes < MAX_TIER_BYTES {
            let tier = (segment.total_bytes / FIRST_TIER_BYTES).checked_ilog(SEGMENTS_PER_MERGE).map_or(0, |n| n + 1);
            tiers.entry(tier).or_default().push(segment.clone());
        }
    }
    let mut full = tiers.into_values().find(|tier| tier.len() >= SEGMENTS_PER_MERGE).unwrap_or_default();
    full.truncate(SEGMENTS_PER_MERGE);
    full
}

/// Returns one segment with the documents that still count in `segments`, each of which comes with its postings.
pub(crate) fn merge(segments: &[(Segment, Vec<u8>)]) -> fst::Result<SegmentBytes> {
    let (mut documents, mut new_positions) = (Vec::new(), Vec::new());
    for (segment, _) in segments {
        let mut positions = vec![None; segment.dictionary.documents.len()];
        for (position, document) in segment.live_documents() {
            positions[position as usize] = Some(documents.len() as u32);
            documents.push(*document);
        }
        new_positions.push(positions);
    }

    let (mut writer, dictionaries) = (SegmentWriter::new(), segments.iter().map(|(segment, _)| &segment.dictionary));
    let mut words = fst::map::OpBuilder::from_iter(dictionaries.clone().map(|dictionary| &dictionary.words)).union();
    while let Some((word, sources)) = words.next() {
        let (mut list, mut sources) = (ListWriter::default(), sources.to_vec());
        sources.sort_unstable_by_key(|source| source.index);
        for source in sources {
            let mut bytes = segments[source.index].1.get(source.value as usize..).unwrap_or_default();
            for posting in read_list(&mut bytes) {
                if let Some(&Some(document)) = new_positions[source.index].get(posting.document as usize) {
                    list.push(Posting { document, ..posting });
                }
            }
        }
        if !list.is_empty() {
            writer.add_word(word, &list)?;
        }
    }
    let mut forms = fst::set::OpBuilder::from_iter(dictionaries.map(|dictionary| &dictionary.forms)).union();
    while let Some(key) = forms.next() {
        writer.add_form(key)?;
    }
    writer.finish(&documents)
}
