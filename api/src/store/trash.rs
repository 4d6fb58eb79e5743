//! Deleting, and undoing it.

use std::time::Duration;

use super::bulk::BATCH;
use super::change::Change;
use super::export::with_belongings;
use super::tasks::Priority;
use super::{Library, Selection};
use crate::db::{Sql, sql};
use crate::model::{Bookmark, Record};
use crate::time::{HOUR, Timestamp};
use crate::{Error, Result};

/// How long a deletion can be undone.
pub(super) const KEPT_FOR: Duration = HOUR;
/// Articles are read into memory on their way in and out.
const RECORDS_AT_ONCE: usize = 20;

impl Change<'_> {
    /// Removes the bookmarks, and keeps a copy of each under `deletion`.
    pub async fn trash(&mut self, bookmarks: &[Bookmark], deletion: Timestamp) -> Result<()> {
        for bookmarks in bookmarks.chunks(RECORDS_AT_ONCE) {
            let mut rows = Vec::new();
            for record in with_belongings(self.connection(), bookmarks.to_vec()).await? {
                let Bookmark { id, owner_id, .. } = record.bookmark;
                let entry = serde_json::to_string(&record.into_entry()).map_err(std::io::Error::from)?;
                rows.push([id.into(), owner_id.into(), deletion.into(), entry.into()]);
            }
            Sql::insert(self.connection(), "INSERT INTO trash (bookmark_id, owner_id, deleted, entry)", rows, "")
                .await?;
        }
        self.remove(bookmarks).await
    }
}

impl Library {
    pub async fn delete(&self, id: i64) -> Result<()> {
        let (count, _) = self.delete_all(Selection::Ids(vec![id])).await?;
        if count == 0 { Err(Error::no_bookmark(id)) } else { Ok(()) }
    }

    /// Gives the number of bookmarks deleted, and the time by which [`Library::restore_all`] finds them.
    pub async fn delete_all(&self, selection: Selection) -> Result<(usize, Timestamp)> {
        let (mut count, deletion) = (0, self.store.now());
        for ids in self.select(selection).await?.chunks(BATCH) {
            let mut change = self.change().await?;
            let bookmarks = self.load(change.connection(), ids).await?;
            change.trash(&bookmarks, deletion).await?;
            change.commit().await?;
            count += bookmarks.len();
        }
        Ok((count, deletion))
    }

    /// Brings a deleted bookmark back with its id. If its URL was saved again meanwhile, the two become one.
    pub async fn restore(&self, id: i64) -> Result<Bookmark> {
        let restored = self.restore_some(sql!("bookmark_id = ?", id)).await?.pop();
        restored.ok_or_else(|| Error::NotFound(format!("no bookmark with id {id} was deleted in the last hour")))
    }

    /// Undoes one [`Library::delete_all`], and gives the number of bookmarks that came back.
    pub async fn restore_all(&self, deletion: Timestamp) -> Result<usize> {
        let mut count = 0;
        loop {
            match self.restore_some(sql!("deleted = ?", deletion)).await?.len() {
                0 => return Ok(count),
                restored => count += restored,
            }
        }
    }

    async fn restore_some(&self, condition: Sql) -> Result<Vec<Bookmark>> {
        let mut change = self.change().await?;
        let now = change.now;
        let chosen =
            sql!("SELECT bookmark_id FROM trash WHERE owner_id = ? AND deleted > ? AND ", self.owner, now - KEPT_FOR);
        let chosen = chosen.then(condition).then(sql!(" LIMIT ?", RECORDS_AT_ONCE)).bracketed();
        let take = sql!("DELETE FROM trash WHERE bookmark_id IN ").then(chosen).then(" RETURNING bookmark_id, entry");
        let rows: Vec<(i64, String)> = take.all(change.connection()).await?;

        let parse = move |(id, entry): (i64, String)| {
            let mut record =
                Record::from_entry(serde_json::from_str(&entry).map_err(std::io::Error::from)?, true, now)?;
            record.bookmark.id = id;
            Ok(record)
        };
        let records = tokio::task::spawn_blocking(move || rows.into_iter().map(parse).collect::<Result<_>>()).await??;
        let outcomes = change.merge_in(self.owner, records, Priority::Background).await?;
        let bookmarks = outcomes.into_iter().map(|saved| Ok(saved?.bookmark)).collect::<Result<_>>()?;
        change.commit().await?;
        Ok(bookmarks)
    }
}
