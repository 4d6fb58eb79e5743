//! Connections to SQLite or Postgres, behind one interface.

mod backup;
mod location;
mod open;
mod outage;
mod row;
mod sql;

use sqlx::pool::PoolConnection;
use sqlx::{Any, AnyPool, Executor, Transaction};

pub use location::Location;
pub use open::OpenError;
pub(crate) use outage::{Outage, outage};
pub(crate) use row::{Columns, columns, one_column};
pub(crate) use sql::{Sql, Value, sql};

pub(crate) type Connection = sqlx::AnyConnection;
pub(crate) type PooledConnection = PoolConnection<Any>;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Engine {
    Sqlite,
    Postgres,
}

impl Engine {
    pub fn of(connection: &Connection) -> Self {
        if connection.backend_name() == "SQLite" { Self::Sqlite } else { Self::Postgres }
    }

    /// Returns the clause that makes a `SELECT` lock its rows and skip those that are locked. SQLite has only one writer.
    pub fn skip_locked(self) -> &'static str {
        match self {
            Self::Sqlite => "",
            Self::Postgres => " FOR UPDATE SKIP LOCKED",
        }
    }
}

/// Readers and writers have a pool each, so that writers waiting for a lock never hold up a read.
pub(crate) struct Database {
    pub location: Location,
    readers: AnyPool,
    writers: AnyPool,
}

impl Database {
    pub fn engine(&self) -> Engine {
        self.location.engine
    }

    pub async fn reader(&self) -> sqlx::Result<PooledConnection> {
        self.readers.acquire().await
    }

    /// Begins a read-only transaction, so that `SET LOCAL` settings end with it.
    pub async fn begin_reading(&self) -> sqlx::Result<Transaction<'static, Any>> {
        self.readers.begin().await
    }

    pub async fn begin(&self) -> sqlx::Result<Transaction<'static, Any>> {
        match self.engine() {
            // A plain transaction that reads first would fail at once, without waiting, if another process wrote meanwhile.
            Engine::Sqlite => self.writers.begin_with("BEGIN IMMEDIATE").await,
            Engine::Postgres => self.writers.begin().await,
        }
    }

    /// Whether every connection is back in its pool.
    pub fn is_idle(&self) -> bool {
        [&self.readers, &self.writers].iter().all(|pool| pool.num_idle() >= pool.size() as usize)
    }

    pub fn drop_idle_connections(&self) {
        for pool in [&self.readers, &self.writers] {
            while let Some(connection) = pool.try_acquire() {
                drop(connection.detach());
            }
        }
    }

    /// Closes idle SQLite connections, which is the only way to free their statements. A new one takes a millisecond.
    pub async fn drop_caches(&self) -> sqlx::Result<()> {
        if self.engine() == Engine::Postgres {
            return Ok(());
        }
        // One stays open. Closing the last would delete the write-ahead log, which a full disk could not create again.
        let Some(mut kept) = self.readers.try_acquire() else { return Ok(()) };
        for pool in [&self.readers, &self.writers] {
            for connection in std::iter::from_fn(|| pool.try_acquire()).take(pool.num_idle()) {
                connection.close().await?;
            }
        }
        kept.execute("PRAGMA shrink_memory").await.map(drop)
    }

    pub async fn close(&self) {
        self.readers.close().await;
        self.writers.close().await;
    }
}

/// Enlarges a SQLite connection's cache, until it closes, to hold the index pages of a large transaction.
pub(crate) async fn enlarge_cache(connection: &mut Connection) -> sqlx::Result<()> {
    if Engine::of(connection) == Engine::Sqlite {
        sql!("PRAGMA cache_size = -24576").execute(connection).await?;
    }
    Ok(())
}
