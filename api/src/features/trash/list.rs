//! Lists the trash.

use super::{KEPT_FOR, in_trash};
use crate::db::{Sql, columns, sql};
use crate::features::search::Cursor;
use crate::model::Bookmark;
use crate::store::row;
use crate::time::Timestamp;
use crate::{Library, Result};

/// A bookmark in the trash.
pub(crate) struct Trashed {
    pub bookmark: Bookmark,
    pub deleted: Timestamp,
    /// The bookmark that it was merged into, if that is why it is here.
    pub merged_into: Option<i64>,
}

columns!(Trashed { bookmark, deleted, merged_into });

impl Trashed {
    pub fn expires(&self) -> Timestamp {
        self.deleted + KEPT_FOR
    }
}

/// Returns up to `size` bookmarks, latest deleted first, and a cursor if there are more.
pub(crate) async fn list(
    library: &Library,
    after: Option<&Cursor>,
    size: usize,
) -> Result<(Vec<Trashed>, Option<Cursor>)> {
    let merged_into = "(SELECT MAX(m.bookmark_id) FROM merges m JOIN bookmarks kept ON kept.id = m.bookmark_id
                        WHERE m.deletion = b.deleted AND kept.owner_id = b.owner_id AND kept.deleted IS NULL)";
    let mut query = sql!("SELECT b.deleted, ").then(merged_into).then(" AS merged_into, ").then(row::column_names());
    query = query.then(" FROM bookmarks b WHERE ").then(in_trash(library));
    if let Some(cursor) = after {
        query = query.then(" AND (b.deleted, b.id) < ").then(Sql::list(cursor.time_and_id()?));
    }
    let query = query.then(sql!(" ORDER BY b.deleted DESC, b.id DESC LIMIT ?", size + 1));
    let mut entries: Vec<Trashed> = query.all(&mut *library.reader().await?).await?;

    let has_more = entries.len() > size;
    entries.truncate(size);
    let next = entries.last().filter(|_| has_more).map(|last| Cursor::at_time(last.deleted, last.bookmark.id));
    Ok((entries, next))
}
