//! The core that every feature shares. Each statement is written once and runs on both databases.
//!
//! A [`Store`] is the whole installation. Bookmarks are reached only through a [`Library`], which has its owner built
//! in, so a handler cannot forget whose they are. Every write goes through a `Change`.

pub(crate) mod articles;
mod cache;
mod change;
pub(crate) mod events;
mod feature_state;
mod library;
pub(crate) mod query;
pub(crate) mod related_index;
pub(crate) mod row;
pub(crate) mod search_index;
mod signals;
mod tag_index;
mod vector_queue;
mod word_queue;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

pub(crate) use change::Change;
pub use library::Library;
pub use query::{Filter, Sort};

// The features' public types were released at this path.
pub use crate::facade::feature_types::*;

use crate::Result;
use crate::db::{Database, Location, OpenError, PooledConnection, Sql, sql};
use crate::metrics::{Metrics, TaskCounts};
use crate::text::ranking::Index;
use crate::time::{Clock, Timestamp};
use cache::OwnerCache;
use feature_state::FeatureState;
use signals::Signals;

const TIMER_TICK: Duration = Duration::from_millis(1);

/// The database. Cheap to clone.
#[derive(Clone)]
pub struct Store {
    pub(crate) db: Arc<Database>,
    clock: Clock,
    pub(crate) feature_state: Arc<FeatureState>,
    pub(crate) signals: Arc<Signals>,
    pub(crate) metrics: Arc<Metrics>,
    pub(crate) word_indexes: Arc<OwnerCache<Index>>,
    /// Set once an account has been seen. Open mode never comes back, so the database need not be asked again.
    pub(crate) has_had_accounts: Arc<AtomicBool>,
}

impl Store {
    /// Connects and migrates. If the server is unreachable, this waits until it is back.
    pub async fn open(location: Location) -> Result<Self, OpenError> {
        let db = Arc::new(Database::open(location).await?);
        Ok(Self {
            db,
            clock: Clock::default(),
            feature_state: Arc::default(),
            signals: Arc::default(),
            metrics: Arc::default(),
            word_indexes: Arc::default(),
            has_had_accounts: Arc::default(),
        })
    }

    /// Returns the clock that every time in the store comes from.
    pub fn clock(&self) -> &Clock {
        &self.clock
    }

    pub fn location(&self) -> &Location {
        &self.db.location
    }

    /// Succeeds if the database answers.
    pub async fn ping(&self) -> Result<()> {
        sql!("SELECT 1 FROM users LIMIT 1").execute(&mut *self.reader().await?).await?;
        Ok(())
    }

    /// Waits until every connection is back in its pool. Call it before the process is frozen, as on AWS Lambda.
    ///
    /// A dropped transaction is rolled back in the background, and a process that is frozen first keeps its locks.
    pub async fn settle(&self) {
        let started = Instant::now();
        while !self.db.is_idle() {
            // This usually takes one round trip, which can be much shorter than a timer's tick.
            if started.elapsed() < TIMER_TICK {
                tokio::task::yield_now().await;
            } else {
                tokio::time::sleep(TIMER_TICK).await;
            }
        }
    }

    /// Drops the idle connections without closing them properly. Call it when they are probably dead.
    pub fn forget_connections(&self) {
        self.db.drop_idle_connections();
    }

    /// Frees the pages and prepared statements that idle SQLite connections hold, and the indexes not used lately.
    pub async fn drop_caches(&self) {
        self.word_indexes.drop_unused();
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

    pub(crate) async fn reader(&self) -> sqlx::Result<PooledConnection> {
        self.db.reader().await
    }

    pub(crate) async fn count_tasks(&self) -> Result<TaskCounts> {
        crate::tasks::count(&mut *self.reader().await?, self.now()).await
    }

    /// Runs a statement in a transaction of its own.
    pub(crate) async fn execute(&self, statement: Sql) -> Result<()> {
        let mut transaction = self.db.begin().await?;
        statement.execute(&mut transaction).await?;
        Ok(transaction.commit().await?)
    }

    /// Begins a change that locks no owner. It must not touch bookmarks.
    pub(crate) async fn change(&self) -> Result<Change<'_>> {
        Change::begin(self, &[]).await
    }
}
