//! The stored word index: segments in the database, and a queue of bookmarks that have changed since.
//!
//! The index is in the database, and not in files, so that every api process shares it, a new process or a Lambda
//! function can search at once, and a backup needs nothing else.

mod queue;
mod segments;
mod update;

pub(crate) use queue::backlog;
pub(super) use segments::{load, read_blocks, start_again};
pub(super) use update::catch_up;
pub(crate) use update::index_all_pending;
