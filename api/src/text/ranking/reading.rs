//! One way to read a word of a query, such as "as it was typed" or "with a typo", and the documents that it finds.

use super::formula::DETAILS_UNIT;
use super::index::{Blocks, Index, Location};
use super::postings::read_list;
use super::variants::Variant;

/// A document that has a word.
#[derive(Clone, Copy)]
pub(super) struct Occurrence {
    pub document: u32,
    /// The count of the word, weighted by field and form.
    pub count: f32,
    /// A bit for each of the query's variants that the document has. See [`Reading::first_bit`].
    pub variants: u64,
}

pub(super) struct Reading {
    /// The positions in the query of the words that this stands for.
    pub words: std::ops::Range<usize>,
    /// The share of the score that a document gets.
    pub weight: f32,
    pub variants: Vec<Variant>,
    /// Whether the variants are the two parts of a compound, both of which a document needs.
    pub needs_both: bool,
    /// The number of variants in the readings before this one. Only the first 64 of a query have a bit.
    pub first_bit: usize,
    pub occurrences: Vec<Occurrence>,
}

impl Reading {
    pub fn new(word: usize, weight: f32, variants: Vec<Variant>) -> Self {
        Self { words: word..word + 1, weight, variants, needs_both: false, first_bit: 0, occurrences: Vec::new() }
    }

    pub fn locations(&self) -> impl Iterator<Item = &Location> {
        self.variants.iter().flat_map(|variant| &variant.locations)
    }

    /// Fills in the occurrences. `slots` has a zero for each document of the index, and is left that way.
    pub fn count(&mut self, index: &Index, blocks: &Blocks, slots: &mut [u32]) {
        // A posting takes at least two bytes.
        let most = self.locations().map(|location| location.bytes.len() / 2).sum::<usize>().min(slots.len());
        let (mut found, mut parts_found) = (Vec::<Occurrence>::with_capacity(most), Vec::new());
        for (bit, variant) in (self.first_bit as u32..).zip(&self.variants) {
            let bit = 1_u64.checked_shl(bit).unwrap_or(0);
            for_each_document(index, blocks, variant, |document, count| match slots[document].checked_sub(1) {
                None => {
                    found.push(Occurrence { document: document as u32, count, variants: bit });
                    slots[document] = found.len() as u32;
                }
                Some(slot) if self.needs_both => {
                    let first = found[slot as usize];
                    parts_found.push(Occurrence {
                        count: count.min(first.count),
                        variants: first.variants | bit,
                        ..first
                    });
                }
                Some(slot) => {
                    found[slot as usize].count += count;
                    found[slot as usize].variants |= bit;
                }
            });
        }
        found.iter().for_each(|occurrence| slots[occurrence.document as usize] = 0);
        self.occurrences = if self.needs_both { parts_found } else { found };
    }
}

/// Calls `visit` with the number of each document that has a variant, and the variant's weighted count in it.
fn for_each_document(index: &Index, blocks: &Blocks, variant: &Variant, mut visit: impl FnMut(usize, f32)) {
    for location in &variant.locations {
        let (bytes, entries) = (blocks.bytes_at(location), &index.entries[location.documents.clone()]);
        let mut lists = bytes.as_slice();
        while !lists.is_empty() {
            for posting in read_list(&mut lists) {
                let Some(entry) = entries.get(posting.document as usize) else { continue };
                if entry.article_weight > 0.0 && variant.languages.contain(entry.language) {
                    let in_article = posting.article_count as f32 * entry.article_weight;
                    let count = in_article + f32::from(posting.details_weight) * DETAILS_UNIT;
                    visit(location.documents.start + posting.document as usize, variant.weight * count);
                }
            }
        }
    }
}
