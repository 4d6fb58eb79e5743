//! gistmark's HTTP API, store, dispatcher and result consumer. It never fetches a page.
//!
//! | module | job |
//! |---|---|
//! | [`model`] | bookmarks, URLs and tags, and the rules for changing them |
//! | [`search`] | words, query syntax and excerpts |
//! | `likeness` | what makes bookmarks related or the same, and which tags fit one |
//! | [`store`] | all SQL, for SQLite and Postgres |
//! | `pipeline` | the dispatcher, the result consumer and upkeep |
//! | `metrics` | counts of requests and fetches, for Prometheus |
//! | `http` | routes, access and the embedded page |

mod config;
mod db;
mod error;
mod http;
mod likeness;
mod metrics;
pub mod model;
mod pipeline;
pub mod search;
mod secrets;
pub mod store;
mod time;

use std::sync::Arc;

use gistmark_queue::Broker;

pub use config::{Config, OpenMode, Origin, PublicUrl};
pub use db::{Location, OpenError};
pub use error::{Error, Result};
pub use gistmark_formats::ExportFormat;
pub use http::Problem;
pub use pipeline::PipelineError;
pub use store::tasks::Limits;
pub use store::{Library, Store};
pub use time::{Clock, Timestamp};

/// The api role: [`Api::router`] answers requests, and [`Api::run_pipeline`] gets their summaries. Cheap to clone.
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
