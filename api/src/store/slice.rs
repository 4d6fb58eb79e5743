//! Lists that are paged by offset and counted, as linkding's clients and feeds want them.

use super::filter::EVERY_FIELD;
use super::{Filter, Library, Sort, Store, row};
use crate::Result;
use crate::db::{Connection, Sql, sql};
use crate::model::Bookmark;
use crate::time::Timestamp;

/// Which part of a list is wanted.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Window {
    pub sort: Sort,
    pub offset: usize,
    pub limit: usize,
    pub created_after: Option<Timestamp>,
    pub updated_after: Option<Timestamp>,
}

#[derive(Debug)]
pub(crate) struct Slice {
    /// The length of the whole list.
    pub count: usize,
    pub bookmarks: Vec<Bookmark>,
}

impl Library {
    pub(crate) async fn slice(&self, filter: &Filter, window: Window) -> Result<Slice> {
        // The plus hides the owner's indexes, which leaves the planner the ids from the search index.
        let owner = if filter.needs_words() { "+b.owner_id = ? AND " } else { "b.owner_id = ? AND " };
        let condition = sql!(owner, self.owner).then(filter.condition(self.store.db.engine(), EVERY_FIELD));
        self.store.slice_where(condition, window).await
    }
}

impl Store {
    pub(super) async fn slice_where(&self, condition: Sql, window: Window) -> Result<Slice> {
        let mut connection = self.db.reader().await?;
        let created = window.created_after.map(|time| sql!("b.created > ?", time));
        let updated = window.updated_after.map(|time| sql!("b.updated > ?", time));
        let condition = Sql::join([condition].into_iter().chain(created).chain(updated), " AND ");

        // Ids first, so that the rows before the offset are skipped in an index and never read.
        let ids = sql!("SELECT b.id FROM bookmarks b WHERE ").then(condition.clone()).then(order(window.sort));
        let ids = ids.then(sql!(" LIMIT ? OFFSET ?", window.limit, window.offset));
        let page = Sql::from(row::SELECT).then("WHERE b.id IN ").then(ids.bracketed()).then(order(window.sort));
        let bookmarks: Vec<Bookmark> = page.all(&mut connection).await?;

        let shows_the_end = bookmarks.len() < window.limit && (window.offset == 0 || !bookmarks.is_empty());
        let count =
            if shows_the_end { window.offset + bookmarks.len() } else { count(&mut connection, condition).await? };
        Ok(Slice { count, bookmarks })
    }
}

fn order(sort: Sort) -> Sql {
    let direction = if sort.is_ascending() { "" } else { " DESC" };
    sql!(" ORDER BY ").then(sort.column()).then(direction).then(", b.id").then(direction)
}

async fn count(connection: &mut Connection, condition: Sql) -> Result<usize> {
    let (count,): (i64,) = sql!("SELECT COUNT(*) FROM bookmarks b WHERE ").then(condition).one(connection).await?;
    Ok(count.try_into().unwrap_or_default())
}
