//! Lists that are paged by offset and counted, as linkding's clients and feeds want them.

use crate::db::{Connection, sql};
use crate::model::Bookmark;
use crate::store::query::{self, Scan, order_by_sort};
use crate::store::{Filter, Sort, row};
use crate::time::Timestamp;
use crate::{Library, Result};

/// The most bookmarks in one slice, whatever limit is asked for.
pub(crate) const MAX_SLICE: usize = 10_000;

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

pub(crate) async fn slice(library: &Library, filter: &Filter, window: Window) -> Result<Slice> {
    let mut connection = library.reader().await?;
    let scan = query::scan(&mut connection, library.owner, filter, window.sort).await?;
    Slice::read(&mut connection, scan, window).await
}

impl Slice {
    pub async fn read(connection: &mut Connection, scan: Scan, window: Window) -> Result<Self> {
        let window = Window { limit: window.limit.min(MAX_SLICE), ..window };
        let created = window.created_after.map(|time| sql!("b.created > ?", time));
        let updated = window.updated_after.map(|time| sql!("b.updated > ?", time));
        let scan = created.into_iter().chain(updated).fold(scan, Scan::and);

        // The ids are selected first, so that the rows before the offset are skipped in an index and never read.
        let ids = scan.ids().then(sql!(" LIMIT ? OFFSET ?", window.limit, window.offset));
        let page = row::select("b.id IN ").then(ids.bracketed());
        let bookmarks: Vec<Bookmark> = page.then(order_by_sort(window.sort)).all(connection).await?;

        let is_last_page = bookmarks.len() < window.limit && (window.offset == 0 || !bookmarks.is_empty());
        if is_last_page {
            return Ok(Self { count: window.offset + bookmarks.len(), bookmarks });
        }
        let (count,): (i64,) = scan.count().one(connection).await?;
        Ok(Self { count: count.try_into().unwrap_or_default(), bookmarks })
    }
}
