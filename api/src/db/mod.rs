//! Connections to SQLite or Postgres, behind one interface.

mod backup;
mod connection;
mod location;
mod migrate;
mod open;
mod outage;
mod pool;
mod postgres;
mod row;
mod sql;
mod sqlite;

pub(crate) use connection::{Connection, Transaction};
pub use location::Location;
pub use open::OpenError;
pub(crate) use outage::{Outage, outage};
pub(crate) use postgres::listener;
pub(crate) use row::{Columns, columns, one_column};
pub(crate) use sql::{Sql, Value, sql};

use pool::Pool;

/// Boxed, which keeps the futures that hold one small.
pub(crate) type PooledConnection = Box<Connection>;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Engine {
    Sqlite,
    Postgres,
}

impl Engine {
    pub fn of(connection: &Connection) -> Self {
        connection.engine()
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
    readers: Pool,
    writers: Pool,
}

impl Database {
    pub fn engine(&self) -> Engine {
        if self.location.is_postgres() { Engine::Postgres } else { Engine::Sqlite }
    }

    /// Returns a connection for reading. Behind a connection pooler it is in a transaction, which a failed statement ends.
    pub async fn reader(&self) -> sqlx::Result<PooledConnection> {
        self.readers.acquire().await.map(Box::new)
    }

    /// Begins a read-only transaction, so that `SET LOCAL` settings end with it.
    pub async fn begin_reading(&self) -> sqlx::Result<Transaction> {
        self.readers.begin("BEGIN").await
    }

    pub async fn begin(&self) -> sqlx::Result<Transaction> {
        // A plain SQLite transaction that reads first would fail without waiting if another process wrote meanwhile.
        self.writers.begin("BEGIN IMMEDIATE").await
    }

    /// Whether every connection is back in its pool.
    pub fn is_idle(&self) -> bool {
        self.readers.is_idle() && self.writers.is_idle()
    }

    pub fn drop_idle_connections(&self) {
        self.readers.drop_idle_connections();
        self.writers.drop_idle_connections();
    }

    /// Frees the memory that idle SQLite connections hold.
    pub async fn drop_caches(&self) -> sqlx::Result<()> {
        match (&self.readers, &self.writers) {
            (Pool::Sqlite(readers), Pool::Sqlite(writers)) => sqlite::drop_caches(readers, writers).await,
            _ => Ok(()),
        }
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
