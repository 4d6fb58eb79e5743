//! Related bookmarks, likely duplicates and suggested tags, and the index that they come from.
//!
//! A change only notes which bookmarks it touched, which keeps saves and imports cheap. They are indexed by the next
//! round of upkeep, or by the first question that needs them.

mod duplicates;
mod indexing;
mod pairing;
mod related;
mod suggestions;

pub(super) use indexing::note_unindexed;
