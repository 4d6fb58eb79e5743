//! Merges duplicates into one bookmark, and undoes that.

use super::restore::restore_some;
use super::{KEPT_FOR, trashed_ids};
use crate::db::sql;
use crate::features::bookmarks;
use crate::model::{Bookmark, Record, Status};
use crate::store::{Change, articles};
use crate::tasks::{self, Kind, Priority};
use crate::time::Timestamp;
use crate::{Error, Library, Result};

/// The bookmarks are merged in one transaction.
const MAX_MERGED: usize = 100;

/// Merges the `others` into a bookmark, and moves them to the trash. After an error, nothing has changed.
pub(crate) async fn merge(library: &Library, id: i64, others: &[i64]) -> Result<Bookmark> {
    if others.len() > MAX_MERGED {
        return Err(Error::invalid("ids", format!("a merge takes at most {MAX_MERGED} ids")));
    }
    let mut change = library.change().await?;
    let old = change.load(id).await?;
    let mut copies = library.load(change.connection(), others).await?;
    if let Some(&missing) = others.iter().find(|&&id| copies.iter().all(|copy| copy.id != id)) {
        return Err(Error::no_bookmark(missing));
    }
    copies.retain(|copy| copy.id != id);
    if copies.is_empty() {
        return Err(Error::invalid("ids", "`ids` must name another bookmark to merge into this one"));
    }

    let before = articles::load_record(change.connection(), &old).await?;
    let mut bookmark = old.clone();
    for copy in &copies {
        let copy = articles::load_record(change.connection(), copy).await?;
        bookmark.created = bookmark.created.min(copy.bookmark.created);
        bookmarks::merge_copy(&mut change, &mut bookmark, copy, Priority::Now).await?;
    }
    let deletion = change.now;
    change.trash(&copies, deletion).await?;
    change.update(&old, &mut bookmark).await?;

    let after = articles::load_record(change.connection(), &bookmark).await?;
    let insert = sql!(
        "INSERT INTO merges (bookmark_id, deletion, merged_ids, entry_before, entry_after) VALUES (?, ?, ?, ?, ?)",
        id,
        deletion,
        copies.iter().map(|copy| copy.id).collect::<serde_json::Value>().to_string(),
        to_json(before)?,
        to_json(after)?,
    );
    insert.execute(change.connection()).await?;
    change.commit().await?;
    Ok(bookmark)
}

/// Undoes the latest merge into a bookmark: takes back what it added, and restores the other bookmarks.
pub(crate) async fn unmerge(library: &Library, id: i64) -> Result<Bookmark> {
    let mut change = library.change().await?;
    let old = change.load(id).await?;
    let take_latest = sql!(
        "DELETE FROM merges WHERE bookmark_id = ? AND deletion > ?
         AND deletion = (SELECT MAX(deletion) FROM merges WHERE bookmark_id = ?)
         RETURNING deletion, merged_ids, entry_before, entry_after",
        id,
        change.now - KEPT_FOR,
        id,
    );
    let latest: Option<(Timestamp, String, String, String)> = take_latest.optional(change.connection()).await?;
    let (deletion, others, before, after) =
        latest.ok_or_else(|| Error::NotFound(format!("there is no merge into bookmark {id} to undo")))?;
    let now = change.now;
    let (before, after) =
        tokio::task::spawn_blocking(move || (from_json(&before, now), from_json(&after, now))).await?;

    let others: Vec<i64> = serde_json::from_str(&others).map_err(std::io::Error::from)?;
    if trashed_ids(change.connection(), library, sql!(" AND b.deleted = ?", deletion)).await?.len() < others.len() {
        // What the merge took from that bookmark may now be the only copy of it.
        let message = "a bookmark that was merged into this one has since been restored or removed for good";
        return Err(Error::Conflict(message.to_owned()));
    }
    take_back(&mut change, &old, before?, &after?).await?;
    restore_some(&mut change, library, &others).await?.into_iter().collect::<Result<Vec<_>>>()?;
    let bookmark = change.load(id).await?;
    change.commit().await?;
    Ok(bookmark)
}

async fn take_back(change: &mut Change<'_>, old: &Bookmark, before: Record, after: &Record) -> Result<()> {
    let current = articles::load_record(change.connection(), old).await?;
    let Record { mut bookmark, content, unread_html } = current.clone().undo_merge(before, after);
    if let Some(content) = content {
        change.set_article(bookmark.id, content).await?;
    }
    if unread_html != current.unread_html || bookmark.status != old.status {
        tasks::cancel(change.tasks(), &Kind::PAGE_READS, &[bookmark.id]).await?;
        articles::set_browser_html(change.connection(), bookmark.id, unread_html.as_deref()).await?;
        if bookmark.status == Status::Pending {
            change.queue_page_reads(vec![(&bookmark, unread_html)], Priority::Now).await?;
        }
    }
    change.update(old, &mut bookmark).await.map(drop)
}

fn to_json(record: Record) -> Result<String> {
    Ok(serde_json::to_string(&record.into_entry()).map_err(std::io::Error::from)?)
}

fn from_json(json: &str, now: Timestamp) -> Result<Record> {
    Record::from_entry(serde_json::from_str(json).map_err(std::io::Error::from)?, true, now)
}
