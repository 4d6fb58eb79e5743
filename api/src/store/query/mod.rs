//! Turns a [`Filter`] and a [`Sort`] into a query that is fast on both databases.

mod filter;
mod plan;
mod scan;
mod sort;

pub use filter::Filter;
pub(crate) use filter::{ALL_FIELDS, compile, contains, has_words};
pub(crate) use plan::{Plan, scan};
pub(crate) use scan::{Scan, order_by_sort};
pub use sort::Sort;
