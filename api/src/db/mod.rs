//! Connections to SQLite or Postgres, behind one interface.

mod backup;
mod location;
mod open;
mod row;
mod sql;

use sqlx::pool::PoolConnection;
use sqlx::{Any, AnyPool, Executor, Transaction};

pub use location::Location;
pub use open::OpenError;
pub(crate) use row::{Columns, columns};
pub(crate) use sql::{Sql, Value, sql};

pub(crate) type Connection = sqlx::AnyConnection;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Engine {
    Sqlite,
    Postgres,
}

impl Engine {
    pub fn of(connection: &Connection) -> Self {
        if connection.backend_name() == "SQLite" { Self::Sqlite } else { Self::Postgres }
    }

    /// Ends a `SELECT` that claims its rows and passes over those that others hold. SQLite has one writer anyway.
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

    pub async fn reader(&self) -> sqlx::Result<PoolConnection<Any>> {
        self.readers.acquire().await
    }

    /// A reader whose local settings end when it is dropped.
    pub async fn begin_reading(&self) -> sqlx::Result<Transaction<'static, Any>> {
        self.readers.begin().await
    }

    pub async fn begin(&self) -> sqlx::Result<Transaction<'static, Any>> {
        match self.engine() {
            // A transaction that reads first would fail at once, not wait, if another process wrote meanwhile.
            Engine::Sqlite => self.writers.begin_with("BEGIN IMMEDIATE").await,
            Engine::Postgres => self.writers.begin().await,
        }
    }

    /// Whether no connection is in use, or on its way back to its pool.
    pub fn is_at_rest(&self) -> bool {
        [&self.readers, &self.writers].iter().all(|pool| pool.num_idle() >= pool.size() as usize)
    }

    pub fn drop_idle_connections(&self) {
        for pool in [&self.readers, &self.writers] {
            while let Some(connection) = pool.try_acquire() {
                drop(connection.detach());
            }
        }
    }

    /// Only closing a SQLite connection frees its statements, and a new one takes about a millisecond.
    pub async fn drop_caches(&self) -> sqlx::Result<()> {
        if self.engine() == Engine::Postgres {
            return Ok(());
        }
        // One stays open. The last to close would remove the log's files, which a full disk could not make again.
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

/// Gives a SQLite connection, for as long as it stays open, a cache that holds the index pages of a large transaction.
pub(crate) async fn make_room_for_bulk_writes(connection: &mut Connection) -> sqlx::Result<()> {
    if Engine::of(connection) == Engine::Sqlite {
        sql!("PRAGMA cache_size = -24576").execute(connection).await?;
    }
    Ok(())
}

/// A fault of the database's machine, or of the way to it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outage {
    Unreachable,
    Busy,
    DiskFull,
    DiskFault,
}

/// `None` where the statement itself is at fault.
pub(crate) fn outage(error: &sqlx::Error) -> Option<Outage> {
    use sqlx::Error::{Database, Io, PoolClosed, PoolTimedOut, Protocol, Tls};
    let error = match error {
        Io(_) | Tls(_) | Protocol(_) | PoolTimedOut | PoolClosed => return Some(Outage::Unreachable),
        Database(error) => error,
        _ => return None,
    };
    let code = error.code()?;
    if error.try_downcast_ref::<sqlx::sqlite::SqliteError>().is_some() {
        // The low byte of an extended result code is the primary one.
        return match code.parse::<u32>().ok()? & 0xff {
            5 | 6 => Some(Outage::Busy),
            13 => Some(Outage::DiskFull),
            8 | 10 | 14 => Some(Outage::DiskFault),
            _ => None,
        };
    }
    match (code.get(..2)?, &*code) {
        (_, "53100") => Some(Outage::DiskFull),
        ("40" | "53" | "55", _) => Some(Outage::Busy),
        ("08" | "57", _) | (_, "25006" | "25P03") => Some(Outage::Unreachable),
        ("58", _) => Some(Outage::DiskFault),
        _ => None,
    }
}
