//! Related bookmarks, likely duplicates and suggested tags, and the index that they come from.
//!
//! A change only notes which bookmarks it touched, which keeps saves and imports cheap. They are indexed by the next
//! round of maintenance, or by the first request that needs the index.

mod duplicates;
mod index;
mod pairing;
mod similar;
mod suggestions;

pub(crate) use duplicates::{duplicate_groups, duplicates_of};
pub(crate) use index::index_all_pending;
pub(crate) use similar::related;
pub(crate) use suggestions::suggested_tags;
