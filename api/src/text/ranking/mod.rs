//! The word index and the scoring behind best matching. `docs/developing/search.md` describes both.
//!
//! This module works on bytes in memory. `features/search` stores them and reads back the parts that a query needs.

mod builder;
mod counts;
mod formula;
mod fusion;
mod index;
mod language;
mod merge;
mod postings;
mod query;
mod reading;
mod scorer;
mod scores;
mod segment;
mod variants;

pub(crate) use builder::SegmentBuilder;
pub(crate) use fusion::{MIN_SIMILARITY, fuse};
pub(crate) use index::Index;
pub(crate) use merge::{choose_merge, merge};
pub(crate) use query::BestQuery;
pub(crate) use scorer::Scorer;
pub(crate) use scores::{Ranking, Scored};
pub(crate) use segment::{BLOCK_BYTES, Dictionary, Segment, SegmentBytes};
