//! A page's markup: parsed within bounds, then cut into blocks of text.

mod block;
mod outline;
mod parse;
mod tag;
mod tree;
mod walk;

pub use block::Block;
pub use outline::{Element, Event, Outline};
pub use parse::parse;
pub use tag::{Tag, attribute};
