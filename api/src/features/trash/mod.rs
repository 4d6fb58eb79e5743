//! Deleting bookmarks, and restoring them.

use std::time::Duration;

use crate::db::{Sql, sql};
use crate::features::bookmarks::{self, BATCH_SIZE, Selection};
use crate::model::{Bookmark, Record};
use crate::store::{Change, articles};
use crate::tasks::Priority;
use crate::time::{HOUR, Timestamp};
use crate::{Error, Library, Result, Store};

/// How long a deletion can be undone.
const KEPT_FOR: Duration = HOUR;
/// Articles are read into memory on their way in and out, so only this many are handled at a time.
const RECORDS_PER_STATEMENT: usize = 20;

/// Removes the bookmarks, and keeps a copy of each under the time of their `deletion`.
pub(crate) async fn move_to_trash(change: &mut Change<'_>, bookmarks: &[Bookmark], deletion: Timestamp) -> Result<()> {
    for bookmarks in bookmarks.chunks(RECORDS_PER_STATEMENT) {
        let mut rows = Vec::new();
        for record in articles::load_records(change.connection(), bookmarks.to_vec()).await? {
            let Bookmark { id, owner_id, .. } = record.bookmark;
            let entry = serde_json::to_string(&record.into_entry()).map_err(std::io::Error::from)?;
            rows.push([id.into(), owner_id.into(), deletion.into(), entry.into()]);
        }
        Sql::insert(change.connection(), "INSERT INTO trash (bookmark_id, owner_id, deleted, entry)", rows, "").await?;
    }
    change.remove(bookmarks).await
}

pub(crate) async fn delete(library: &Library, id: i64) -> Result<()> {
    let (count, _) = delete_all(library, Selection::Ids(vec![id])).await?;
    if count == 0 { Err(Error::no_bookmark(id)) } else { Ok(()) }
}

/// Moves bookmarks to the trash. Returns their number, and the time to pass to [`restore_all`].
pub(crate) async fn delete_all(library: &Library, selection: Selection) -> Result<(usize, Timestamp)> {
    let (mut count, deletion) = (0, library.now());
    for ids in bookmarks::selected_ids(library, selection).await?.chunks(BATCH_SIZE) {
        let mut change = library.change().await?;
        let bookmarks = library.load(change.connection(), ids).await?;
        move_to_trash(&mut change, &bookmarks, deletion).await?;
        change.commit().await?;
        count += bookmarks.len();
    }
    Ok((count, deletion))
}

/// Restores a bookmark with its id. If its URL was saved again meanwhile, the two are merged.
pub(crate) async fn restore(library: &Library, id: i64) -> Result<Bookmark> {
    let restored = restore_batch(library, sql!("bookmark_id = ?", id)).await?.pop();
    restored.ok_or_else(|| Error::NotFound(format!("no bookmark with id {id} was deleted in the last hour")))
}

/// Undoes one [`delete_all`], and returns the number of bookmarks restored.
pub(crate) async fn restore_all(library: &Library, deletion: Timestamp) -> Result<usize> {
    let mut count = 0;
    loop {
        match restore_batch(library, sql!("deleted = ?", deletion)).await?.len() {
            0 => return Ok(count),
            restored => count += restored,
        }
    }
}

pub(crate) async fn delete_expired(store: &Store) -> Result<()> {
    store.execute(sql!("DELETE FROM trash WHERE deleted < ?", store.now() - KEPT_FOR)).await
}

async fn restore_batch(library: &Library, condition: Sql) -> Result<Vec<Bookmark>> {
    let mut change = library.change().await?;
    let now = change.now;
    let chosen =
        sql!("SELECT bookmark_id FROM trash WHERE owner_id = ? AND deleted > ? AND ", library.owner, now - KEPT_FOR);
    let chosen = chosen.then(condition).then(sql!(" LIMIT ?", RECORDS_PER_STATEMENT)).bracketed();
    let take = sql!("DELETE FROM trash WHERE bookmark_id IN ").then(chosen).then(" RETURNING bookmark_id, entry");
    let rows: Vec<(i64, String)> = take.all(change.connection()).await?;

    let parse = move |(id, entry): (i64, String)| {
        let mut record = Record::from_entry(serde_json::from_str(&entry).map_err(std::io::Error::from)?, true, now)?;
        record.bookmark.id = id;
        Ok(record)
    };
    let records = tokio::task::spawn_blocking(move || rows.into_iter().map(parse).collect::<Result<_>>()).await??;
    let outcomes = bookmarks::insert_or_merge(&mut change, library.owner, records, Priority::Background).await?;
    let bookmarks = outcomes.into_iter().map(|saved| Ok(saved?.bookmark)).collect::<Result<_>>()?;
    change.commit().await?;
    Ok(bookmarks)
}
