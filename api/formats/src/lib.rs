//! Readers and writers of bookmark export files.

mod entry;

pub use entry::{Entry, FetchState, SavedPage};
