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
}

columns!(Stats { total, pending, done, failed, unfetched, unread, archived, dead, moved });

pub(crate) async fn stats(library: &Library) -> Result<Stats> {
    // One statement keeps the counts consistent. Each has its own subquery, which reads only its part of an index.
    let query = sql!(
        "SELECT pending + done + failed + unfetched AS total, counts.* FROM (SELECT
            (SELECT COUNT(*) FROM bookmarks WHERE owner_id = u.id AND status = 'pending') AS pending,
            (SELECT COUNT(*) FROM bookmarks WHERE owner_id = u.id AND status = 'done') AS done,
            (SELECT COUNT(*) FROM bookmarks WHERE owner_id = u.id AND status = 'failed') AS failed,
            (SELECT COUNT(*) FROM bookmarks WHERE owner_id = u.id AND status = 'unfetched') AS unfetched,
            (SELECT COUNT(*) FROM bookmarks WHERE owner_id = u.id AND unread = 1) AS unread,
            (SELECT COUNT(*) FROM bookmarks WHERE owner_id = u.id AND archived = 1) AS archived,
            (SELECT COUNT(*) FROM bookmarks WHERE owner_id = u.id AND link_state = 'dead') AS dead,
            (SELECT COUNT(*) FROM bookmarks WHERE owner_id = u.id AND link_state = 'moved') AS moved
         FROM (SELECT ? AS id) u LIMIT 1 OFFSET 0) counts",
        library.owner,
    );
    Ok(query.one(&mut *library.reader().await?).await?)
}
