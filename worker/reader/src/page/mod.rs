//! Parses a page within limits, and cuts its text into blocks.

mod attributes;
mod block;
mod inline;
mod outline;
mod parse;
mod tables;
mod tag;
mod tree;
mod walk;

pub use attributes::{DEFERRED_SRC, DEFERRED_SRCSET, POSSIBLE_SRC, is_picture_address};
pub use block::Block;
pub use outline::{Element, Event, Outline};
pub use parse::parse;
pub use tables::{cell_of, is_data_table};
pub use tag::{Tag, attribute};
