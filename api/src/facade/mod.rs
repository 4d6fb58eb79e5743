//! The public methods of [`Library`](crate::Library) and [`Store`](crate::Store), for the binary and for other programs.
//!
//! Each method only calls a feature. Code inside this crate calls the feature directly.

mod library;
mod meaning;
mod store;

/// The features' public types, which [`crate::store`] exports.
pub(crate) mod feature_types {
    pub use crate::features::accounts::{Account, Token};
    pub use crate::features::bookmarks::{BulkAction, Saved, Selection, Source, Stats};
    pub use crate::features::search::{Cursor, Listing};
    pub use crate::features::tags::TagCount;
    pub use crate::features::transfer::{ExportChunk, ImportReport};
}
