//! The messages between gistmark's api and its workers, and their transports.

mod failure;
mod message;

pub use failure::{Failure, FailureCode};
pub use message::{Page, SummaryKind, Task, TaskResult};
