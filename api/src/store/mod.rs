//! All SQL. Each statement is written once and runs on both databases.
//!
//! [`Store`] is the whole installation, for the pipeline and for accounts. Bookmarks are reached only through a
//! [`Library`], which has its owner built in: a handler cannot forget whose they are.

mod accounts;
mod alike;
mod bulk;
mod change;
mod credentials;
mod events;
mod excerpts;
mod export;
mod filter;
mod import;
mod index;
mod known_tags;
mod library;
mod link_checks;
mod list;
mod merge;
mod plan;
mod public;
mod results;
mod row;
mod scan;
mod searches;
mod signals;
mod slice;
mod stats;
mod tags;
pub(crate) mod tasks;
mod trash;
mod upkeep;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

pub use accounts::Account;
pub use bulk::{BulkAction, Selection};
pub use credentials::Token;
pub(crate) use credentials::{CredentialKind, LOGIN_LASTS};
pub(crate) use events::{Event, EventKind};
pub use export::ExportChunk;
pub use filter::Filter;
pub use import::ImportReport;
pub(crate) use known_tags::KnownTag;
pub use library::{Library, Saved, Source};
pub use list::{Cursor, Listing, Sort};
pub(crate) use slice::{Slice, Window};
pub use stats::Stats;
pub use tags::TagCount;

use crate::Result;
use crate::db::{Database, Location, OpenError, sql};
use crate::metrics::Metrics;
use crate::time::{Clock, Timestamp};
use signals::Signals;

const TIMER_TICK: Duration = Duration::from_millis(1);

/// The database. Cheap to clone.
#[derive(Clone)]
pub struct Store {
    db: Arc<Database>,
    clock: Clock,
    pub(crate) signals: Arc<Signals>,
    pub(crate) metrics: Arc<Metrics>,
    /// Set once an account has been seen. There is no way back, so it need not be asked again.
    has_had_accounts: Arc<AtomicBool>,
}

impl Store {
    /// Connects and migrates. Waits for as long as the server is only unreachable.
    pub async fn open(location: Location) -> Result<Self, OpenError> {
        let db = Arc::new(Database::open(location).await?);
        Ok(Self {
            db,
            clock: Clock::default(),
            signals: Arc::default(),
            metrics: Arc::default(),
            has_had_accounts: Arc::default(),
        })
    }

    /// The clock that every time in the store comes from.
    pub fn clock(&self) -> &Clock {
        &self.clock
    }

    pub fn location(&self) -> &Location {
        &self.db.location
    }

    /// Succeeds if the database answers.
    pub async fn ping(&self) -> Result<()> {
        sql!("SELECT 1 FROM users LIMIT 1").execute(&mut *self.db.reader().await?).await?;
        Ok(())
    }

    /// Waits for what goes on after a call has returned: a transaction that was given up is rolled back only then.
    /// A process that is frozen sooner keeps its locks.
    pub async fn settle(&self) {
        let started = Instant::now();
        while !self.db.is_at_rest() {
            // It mostly takes one round trip, which may be much less than a timer's shortest wait.
            if started.elapsed() < TIMER_TICK {
                tokio::task::yield_now().await;
            } else {
                tokio::time::sleep(TIMER_TICK).await;
            }
        }
    }

    /// Drops the idle connections without a word to the server, for a process that has cause to think them dead.
    pub fn forget_connections(&self) {
        self.db.drop_idle_connections();
    }

    /// Frees the pages and statements that idle SQLite connections hold.
    pub async fn drop_caches(&self) {
        if let Err(error) = self.db.drop_caches().await {
            tracing::debug!("could not drop the database's caches: {error}");
        }
    }

    /// Closes every connection, which leaves a SQLite database as one file.
    pub async fn close(&self) {
        self.db.close().await;
    }

    pub(crate) fn now(&self) -> Timestamp {
        self.clock.now()
    }
}
