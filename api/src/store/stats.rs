//! Counts of a library's bookmarks.

use super::Library;
use crate::Result;
use crate::db::sql;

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

impl Library {
    pub async fn stats(&self) -> Result<Stats> {
        // One statement, so that the counts agree; a subquery each, so that each reads only its part of an index.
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
            self.owner,
        );
        Ok(query.one(&mut *self.reader().await?).await?)
    }
}

crate::db::columns!(Stats { total, pending, done, failed, unfetched, unread, archived, dead, moved });
