//! gistmark's HTTP API, store, dispatcher and result consumer. It never fetches a page.
//!
//! Each module imports only from the rows above it, which `tests/layout.rs` checks.
//!
//! | module | holds |
//! |---|---|
//! | `config`, `error`, `metrics`, `time` | types that every part uses |
//! | [`model`] | plain values and their rules, with no SQL and no HTTP |
//! | `text` | words, query syntax, excerpts and the likeness of two texts |
//! | `db` | connections, the `sql!` macro, and what differs between SQLite and Postgres |
//! | `tasks` | leases, lanes, pacing and retries, for tasks of any kind |
//! | [`store`] | what every feature shares: [`Library`], `Change`, the bookmark row, filters and events |
//! | `features` | a folder for each feature, with its rules, its SQL and its task handlers |
//! | `pipeline` | the dispatcher, the result consumer and maintenance |
//! | `http` | middleware and extractors, and a folder for each protocol |
//! | `facade` | the public methods of [`Library`] and [`Store`], each of which calls one feature |

mod config;
mod db;
mod error;
mod facade;
mod features;
mod http;
mod metrics;
pub mod model;
mod pipeline;
pub mod store;
mod tasks;
mod text;
mod time;

use std::sync::Arc;

use gistmark_queue::Broker;

pub use config::{Config, Limits, OpenMode, Origin, PublicUrl};
pub use db::{Location, OpenError};
pub use error::{Error, Result};
pub use features::meaning::{MeaningConfig, MeaningSwitch, ModelSource};
pub use gistmark_formats::ExportFormat;
pub use http::Problem;
pub use pipeline::PipelineError;
pub use store::{Library, Store};
pub use time::{Clock, Timestamp};

/// The search syntax, and the excerpts that show why a bookmark matched.
pub mod search {
    pub use crate::text::{Phrase, Piece, Query};
}

/// The api role: [`Api::router`] answers requests, and [`Api::run_pipeline`] gets pages read. Cheap to clone.
#[derive(Clone)]
pub struct Api {
    store: Store,
    broker: Broker,
    config: Arc<Config>,
}

impl Api {
    pub fn new(store: Store, broker: Broker, config: Config) -> Self {
        Self { store, broker, config: Arc::new(config) }
    }
}
