//! Takes bookmarks back out of the trash.

use super::{in_trash, not_in_trash, trashed_ids};
use crate::db::{Sql, sql};
use crate::features::bookmarks;
use crate::model::Bookmark;
use crate::store::{Change, articles, row};
use crate::tasks::Priority;
use crate::time::Timestamp;
use crate::{Error, Library, Result};

/// Articles are read into memory to be indexed again, so only this many bookmarks are restored in one transaction.
const BATCH_SIZE: usize = 40;

/// Restores a bookmark with its id. If its URL was saved again meanwhile, it is merged into that bookmark.
pub(crate) async fn restore(library: &Library, id: i64) -> Result<Bookmark> {
    let mut change = library.change().await?;
    let bookmark = restore_some(&mut change, library, &[id]).await?.pop().ok_or_else(|| not_in_trash(id))??;
    change.commit().await?;
    Ok(bookmark)
}

/// Restores the bookmarks that were deleted at this time, and returns their number.
///
/// One that cannot be merged into a newer bookmark with its URL stays in the trash.
pub(crate) async fn restore_all(library: &Library, deletion: Timestamp) -> Result<usize> {
    let ids = trashed_ids(&mut *library.reader().await?, library, sql!(" AND b.deleted = ?", deletion)).await?;
    let mut count = 0;
    for ids in ids.chunks(BATCH_SIZE) {
        let mut change = library.change().await?;
        count += restore_some(&mut change, library, ids).await?.iter().flatten().count();
        change.commit().await?;
    }
    Ok(count)
}

/// Returns an outcome for each of these bookmarks that is in the trash. The inner error is a limit that a merge would pass.
pub(super) async fn restore_some(
    change: &mut Change<'_>,
    library: &Library,
    ids: &[i64],
) -> Result<Vec<Result<Bookmark>>> {
    let query = sql!("SELECT ").then(row::column_names()).then(" FROM bookmarks b WHERE ").then(in_trash(library));
    let query = query.then(" AND b.id IN ").then(Sql::list(ids.iter().copied())).then(" ORDER BY b.id");
    let trashed: Vec<Bookmark> = query.all(change.connection()).await?;

    let mut outcomes = Vec::with_capacity(trashed.len());
    for record in articles::load_records(change.connection(), trashed).await? {
        let Some(newer) = library.load_by_url(change.connection(), &[record.bookmark.url_key()?]).await?.pop() else {
            outcomes.push(Ok(change.restore(record).await?));
            continue;
        };
        let (mut merged, id) = (newer.clone(), record.bookmark.id);
        // Only one page from the browser can stay, so the other remains in the trash.
        let stays_in_trash =
            record.has_other_browser_page_than(&articles::load_record(change.connection(), &newer).await?);
        let mut copy = record;
        copy.bookmark.move_conflicts_to_note(&newer);
        match bookmarks::merge_copy(change, &mut merged, copy, Priority::Background).await {
            Err(error @ Error::Invalid { .. }) => outcomes.push(Err(error)),
            outcome => {
                outcome?;
                change.update(&newer, &mut merged).await?;
                if !stays_in_trash {
                    change.purge(library.owner, &[id]).await?;
                }
                change.announce_reload(library.owner);
                outcomes.push(Ok(merged));
            }
        }
    }
    Ok(outcomes)
}
