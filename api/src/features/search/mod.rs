//! Lists and searches of a library, the word index behind best matching, and saved searches.

mod best;
mod cursor;
mod excerpts;
mod index;
mod list;
pub(crate) mod saved;
mod slice;

pub(crate) use best::{BestListing, BestSearch, Hit, MatchKind, best};
pub use cursor::Cursor;
pub(crate) use excerpts::excerpts;
pub(crate) use index::{backlog, index_all_pending};
pub use list::Listing;
pub(crate) use list::{count, list};
pub(crate) use slice::{MAX_SLICE, Slice, Window, slice};
