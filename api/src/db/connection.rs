//! A connection to either database.
//!
//! sqlx's `AnyConnection` is not used, because it is configured by a URL alone, and a URL cannot turn off a start-up
//! parameter that connection poolers refuse. Rows are still converted to `AnyRow`, so that one decoder serves both.

use std::ops::{Deref, DerefMut};

use sqlx::any::AnyRow;
use sqlx::pool::PoolConnection;
use sqlx::query::Query;
use sqlx::{AssertSqlSafe, Encode, Postgres, Sqlite, Type};

use super::postgres::Route;
use super::{Engine, Value};

/// Long lists come in every length, so caching their statements would push the common ones out of the cache.
const MAX_VALUES_IF_CACHED: usize = 64;

/// A connection from a pool. Dropping it rolls back any transaction and returns it to the pool.
pub(crate) struct Connection(pub(super) Driver);

pub(super) enum Driver {
    Sqlite(Borrowed<Sqlite>),
    Postgres(Borrowed<Postgres>, Route),
}

pub(super) enum Borrowed<DB: sqlx::Database> {
    Plain(PoolConnection<DB>),
    InTransaction(sqlx::Transaction<'static, DB>),
}

impl<DB: sqlx::Database> Borrowed<DB> {
    fn get(&mut self) -> &mut DB::Connection {
        match self {
            Self::Plain(connection) => connection,
            Self::InTransaction(transaction) => transaction,
        }
    }

    async fn commit(self) -> sqlx::Result<()> {
        match self {
            Self::Plain(_) => Ok(()),
            Self::InTransaction(transaction) => transaction.commit().await,
        }
    }

    async fn release(self) -> sqlx::Result<()> {
        match self {
            Self::Plain(mut connection) => connection.return_to_pool().await,
            Self::InTransaction(transaction) => transaction.rollback().await?,
        }
        Ok(())
    }
}

impl Connection {
    /// Like dropping the connection, which does the same in the background, but waits until it is done.
    pub(super) async fn release(self) -> sqlx::Result<()> {
        match self.0 {
            Driver::Sqlite(connection) => connection.release().await,
            Driver::Postgres(connection, _) => connection.release().await,
        }
    }

    pub(super) fn engine(&self) -> Engine {
        match self.0 {
            Driver::Sqlite(_) => Engine::Sqlite,
            Driver::Postgres(..) => Engine::Postgres,
        }
    }

    /// Returns the number of rows affected.
    pub(super) async fn execute(&mut self, text: String, values: Vec<Value>) -> sqlx::Result<u64> {
        Ok(match &mut self.0 {
            Driver::Sqlite(connection) => query(text, values, true).execute(connection.get()).await?.rows_affected(),
            Driver::Postgres(connection, route) => {
                query(text, values, *route == Route::Direct).execute(connection.get()).await?.rows_affected()
            }
        })
    }

    pub(super) async fn fetch(&mut self, text: String, values: Vec<Value>) -> sqlx::Result<Vec<AnyRow>> {
        match &mut self.0 {
            Driver::Sqlite(connection) => {
                let rows = query(text, values, true).try_map(|row| AnyRow::try_from(&row));
                rows.fetch_all(connection.get()).await
            }
            Driver::Postgres(connection, route) => {
                let rows = query(text, values, *route == Route::Direct).try_map(|row| AnyRow::try_from(&row));
                rows.fetch_all(connection.get()).await
            }
        }
    }
}

fn query<DB>(text: String, values: Vec<Value>, may_cache: bool) -> Query<'static, DB, DB::Arguments>
where
    DB: sqlx::Database + sqlx::database::HasStatementCache,
    Option<i64>: Type<DB> + Encode<'static, DB>,
    Option<String>: Type<DB> + Encode<'static, DB>,
    Vec<u8>: Type<DB> + Encode<'static, DB>,
{
    let query = sqlx::query(AssertSqlSafe(text)).persistent(may_cache && values.len() <= MAX_VALUES_IF_CACHED);
    values.into_iter().fold(query, |query, value| match value {
        Value::Integer(number) => query.bind(number),
        // Postgres refuses NUL in text.
        Value::Text(Some(text)) if text.contains('\0') => query.bind(Some(text.replace('\0', ""))),
        Value::Text(text) => query.bind(text),
        Value::Bytes(bytes) => query.bind(bytes),
    })
}

/// A connection with an open transaction, which is rolled back unless it is committed.
pub(crate) struct Transaction(pub(super) Connection);

impl Transaction {
    pub async fn commit(self) -> sqlx::Result<()> {
        match self.0.0 {
            Driver::Sqlite(connection) => connection.commit().await,
            Driver::Postgres(connection, _) => connection.commit().await,
        }
    }
}

impl Deref for Transaction {
    type Target = Connection;

    fn deref(&self) -> &Connection {
        &self.0
    }
}

impl DerefMut for Transaction {
    fn deref_mut(&mut self) -> &mut Connection {
        &mut self.0
    }
}
