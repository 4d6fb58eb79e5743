//! Posting lists: for one word, the documents of a segment that have it.
//!
//! A list is a run of variable-length integers. Each posting has the distance from the previous document, then twice
//! the count in the article plus one if a weight for the details follows, then that weight. A zero ends the list.

use integer_encoding::VarInt;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Posting {
    /// The document's position in its segment.
    pub document: u32,
    pub article_count: u32,
    /// How much the word weighs in the title and the other details, in the units of `formula::DETAILS_UNIT`.
    pub details_weight: u8,
}

#[derive(Default)]
pub(super) struct ListWriter {
    bytes: Vec<u8>,
    /// One more than the last document.
    next: u32,
}

impl ListWriter {
    /// Documents must be added in rising order.
    pub fn push(&mut self, posting: Posting) {
        write_number(&mut self.bytes, posting.document + 1 - self.next);
        write_number(&mut self.bytes, posting.article_count << 1 | u32::from(posting.details_weight > 0));
        self.bytes.extend((posting.details_weight > 0).then_some(posting.details_weight));
        self.next = posting.document + 1;
    }

    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    pub fn append_to(&self, out: &mut Vec<u8>) {
        out.extend(&self.bytes);
        out.push(0);
    }
}

/// Returns the postings of the list at the start of `bytes`, and moves `bytes` past them.
pub(super) fn read_list(bytes: &mut &[u8]) -> impl Iterator<Item = Posting> {
    let mut next = 0_u32;
    std::iter::from_fn(move || {
        next = next.checked_add(read_number(bytes).filter(|&distance| distance > 0)?)?;
        let count: u32 = read_number(bytes)?;
        let details_weight = if count & 1 == 1 { *bytes.split_off_first()? } else { 0 };
        Some(Posting { document: next - 1, article_count: count >> 1, details_weight })
    })
}

pub(super) fn write_number(out: &mut Vec<u8>, number: impl VarInt) {
    let mut buffer = [0; 10];
    let length = number.encode_var(&mut buffer);
    out.extend(&buffer[..length]);
}

/// Reads a number and moves `bytes` past it. Damaged bytes are skipped to their end.
#[inline]
pub(super) fn read_number<T: VarInt + From<u8>>(bytes: &mut &[u8]) -> Option<T> {
    // Nearly every number is one byte long, and decoding them is most of the time that a search takes.
    if let [first @ ..0x80, rest @ ..] = *bytes {
        *bytes = rest;
        return Some(T::from(*first));
    }
    let decoded = T::decode_var(bytes);
    *bytes = decoded.map_or(&[], |(_, length)| &bytes[length..]);
    decoded.map(|(number, _)| number)
}
