//! gistmark's worker: fetches a page, reads it and reports its summary.
//!
//! A task passes through these stages, each a module:
//!
//! 1. `fetch` follows the link as far as the address `guard` allows, and downloads a `document`.
//! 2. `read` turns the document into a page, on the threads of a `pool` or, for a `pdf`, in a child process.
//! 3. `parts` fetches and reads the other pages of an article that its site splits over several.
//! 4. `writer` asks a language model for a better summary, if one is configured.

mod client;
mod config;
mod document;
mod fetch;
mod guard;
mod link;
mod parts;
mod pdf;
mod pool;
mod read;
mod run;
mod text;
mod worker;
mod writer;

pub use config::{Config, SetupError, WriterConfig};
pub use guard::{AllowList, InvalidAllowEntry};
pub use pdf::run_helper_if_asked;
pub use worker::Worker;
