//! Counts of a library's bookmarks.

use crate::db::{columns, sql};
use crate::{Library, Result};

#[derive(Debug, serde::Serialize, utoipa::ToSchema)]
pub struct Stats {
    pub total: i64,
    pub pending: i64,
    pub done: i64,
    pub failed: i64,
    pub unfetched: i64,
    pub unread: i64,
    pub archived: i64,
    /// Bookmarks whose link is dead.
    pub dead: i64,
    /// Bookmarks whose link has moved.
    pub moved: i64,
    /// Deleted bookmarks, which no other count includes.
    pub trash: i64,
}

columns!(Stats { total, pending, done, failed, unfetched, unread, archived, dead, moved, trash });

pub(crate) async fn stats(library: &Library) -> Result<Stats> {
    // One statement keeps the counts consistent. Each has its own subquery, which reads only its part of an index.
    let query = sql!(
        "WITH live AS NOT MATERIALIZED (SELECT * FROM bookmarks WHERE owner_id = ? AND deleted IS NULL)
         SELECT pending + done + failed + unfetched AS total, counts.* FROM (SELECT
            (SELECT COUNT(*) FROM live WHERE status = 'pending') AS pending,
            (SELECT COUNT(*) FROM live WHERE status = 'done') AS done,
            (SELECT COUNT(*) FROM live WHERE status = 'failed') AS failed,
            (SELECT COUNT(*) FROM live WHERE status = 'unfetched') AS unfetched,
            (SELECT COUNT(*) FROM live WHERE unread = 1) AS unread,
            (SELECT COUNT(*) FROM live WHERE archived = 1) AS archived,
            (SELECT COUNT(*) FROM live WHERE link_state = 'dead') AS dead,
            (SELECT COUNT(*) FROM live WHERE link_state = 'moved') AS moved,
            (SELECT COUNT(*) FROM bookmarks WHERE owner_id = ? AND deleted IS NOT NULL) AS trash
         LIMIT 1 OFFSET 0) counts",
        library.owner,
        library.owner,
    );
    Ok(query.one(&mut *library.reader().await?).await?)
}
