//! One owner's view of the store.

use super::query::{self, Filter, Sort};
use super::{Change, Store, row};
use crate::db::{Connection, PooledConnection, Sql};
use crate::model::{Bookmark, UrlKey};
use crate::time::Timestamp;
use crate::{Error, Result};

/// One owner's view of the store. Nothing that it offers can read or change another owner's data.
#[derive(Clone)]
pub struct Library {
    pub(crate) store: Store,
    pub(crate) owner: i64,
}

impl Library {
    /// The caller must have checked that it may act for `owner`.
    pub(crate) fn new(store: &Store, owner: i64) -> Self {
        Self { store: store.clone(), owner }
    }

    pub async fn get(&self, id: i64) -> Result<Bookmark> {
        self.load_one(&mut *self.reader().await?, id).await
    }

    pub(crate) fn now(&self) -> Timestamp {
        self.store.now()
    }

    pub(crate) async fn reader(&self) -> sqlx::Result<PooledConnection> {
        self.store.reader().await
    }

    /// Begins a change that holds this owner's lock.
    pub(crate) async fn change(&self) -> Result<Change<'_>> {
        Change::begin(&self.store, &[self.owner]).await
    }

    /// Runs statements in one transaction, and returns the number of rows that they affected.
    pub(crate) async fn execute<const N: usize>(&self, statements: [Sql; N]) -> Result<u64> {
        let (mut change, mut rows) = (self.change().await?, 0);
        for statement in statements {
            rows += statement.execute(change.connection()).await?;
        }
        change.commit().await?;
        Ok(rows)
    }

    /// Returns the bookmarks with these ids, in that order. Ids that are unknown or another owner's are skipped.
    pub(crate) async fn load(&self, connection: &mut Connection, ids: &[i64]) -> Result<Vec<Bookmark>> {
        let mut bookmarks = row::with_ids(connection, &[self.owner], ids).await?;
        bookmarks.sort_by_cached_key(|bookmark| ids.iter().position(|&id| id == bookmark.id));
        Ok(bookmarks)
    }

    pub(crate) async fn load_one(&self, connection: &mut Connection, id: i64) -> Result<Bookmark> {
        self.load(connection, &[id]).await?.pop().ok_or_else(|| Error::no_bookmark(id))
    }

    /// Returns the bookmarks that have any of these URLs.
    pub(crate) async fn load_by_url(&self, connection: &mut Connection, keys: &[UrlKey]) -> Result<Vec<Bookmark>> {
        row::with_urls(connection, &[self.owner], keys).await
    }

    /// Returns the id of every bookmark that `filter` matches, oldest first.
    pub(crate) async fn matching_ids(&self, filter: &Filter) -> Result<Vec<i64>> {
        let mut connection = self.reader().await?;
        let scan = query::scan(&mut connection, self.owner, filter, Sort::Oldest).await?;
        Ok(scan.ids().column(&mut connection).await?)
    }
}
