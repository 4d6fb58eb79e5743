//! A pool of connections to either database.

use std::time::Duration;

use sqlx::pool::PoolOptions;
use sqlx::{PgPool, SqlitePool};

use super::connection::{Borrowed, Driver};
use super::postgres::{KnownRoute, Route};
use super::{Connection, Transaction};

const IDLE_TIMEOUT: Duration = Duration::from_secs(60);

pub(super) enum Pool {
    Sqlite(SqlitePool),
    Postgres(PgPool, KnownRoute),
}

/// Returns the options that the pools of both databases share. `deadline` limits the wait for a connection.
pub(super) fn options<DB: sqlx::Database>(size: u32, deadline: Duration) -> PoolOptions<DB> {
    PoolOptions::new()
        .max_connections(size)
        .acquire_timeout(deadline)
        .acquire_slow_threshold(deadline)
        .idle_timeout(IDLE_TIMEOUT)
        .test_before_acquire(false)
}

impl Pool {
    pub async fn acquire(&self) -> sqlx::Result<Connection> {
        Ok(Connection(match self {
            Self::Sqlite(pool) => Driver::Sqlite(Borrowed::Plain(pool.acquire().await?)),
            Self::Postgres(pool, route) => match route.get(pool).await? {
                Route::Direct => Driver::Postgres(Borrowed::Plain(pool.acquire().await?), Route::Direct),
                // A statement is prepared and run in two steps. Only a transaction keeps both on one server connection.
                Route::Pooler => return Ok(self.begin("BEGIN").await?.0),
            },
        }))
    }

    /// Begins a transaction. `on_sqlite` is the statement that begins it there.
    pub async fn begin(&self, on_sqlite: &'static str) -> sqlx::Result<Transaction> {
        Ok(Transaction(Connection(match self {
            Self::Sqlite(pool) => Driver::Sqlite(Borrowed::InTransaction(pool.begin_with(on_sqlite).await?)),
            Self::Postgres(pool, route) => {
                let route = route.get(pool).await?;
                Driver::Postgres(Borrowed::InTransaction(pool.begin_with(route.begin()).await?), route)
            }
        })))
    }

    /// Whether every connection is back in the pool.
    pub fn is_idle(&self) -> bool {
        match self {
            Self::Sqlite(pool) => pool.num_idle() >= pool.size() as usize,
            Self::Postgres(pool, _) => pool.num_idle() >= pool.size() as usize,
        }
    }

    pub fn drop_idle_connections(&self) {
        fn drop_idle<DB: sqlx::Database>(pool: &sqlx::Pool<DB>) {
            while let Some(connection) = pool.try_acquire() {
                drop(connection.detach());
            }
        }
        match self {
            Self::Sqlite(pool) => drop_idle(pool),
            Self::Postgres(pool, _) => drop_idle(pool),
        }
    }

    pub async fn close(&self) {
        match self {
            Self::Sqlite(pool) => pool.close().await,
            Self::Postgres(pool, _) => pool.close().await,
        }
    }
}
