//! Lists and searches of a library, and saved searches.

mod excerpts;
mod list;
pub(crate) mod saved;
mod slice;

pub(crate) use excerpts::excerpts;
pub(crate) use list::list;
pub use list::{Cursor, Listing};
pub(crate) use slice::{MAX_SLICE, Slice, Window, slice};
