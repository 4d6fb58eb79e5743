//! Removes bookmarks from the trash for good.

use super::{KEPT_FOR, not_in_trash, trashed_ids};
use crate::db::{Sql, sql};
use crate::features::bookmarks::BATCH_SIZE;
use crate::{Library, Result, Store};

pub(crate) async fn purge(library: &Library, id: i64) -> Result<()> {
    if purge_batch(library, &[id]).await? == 0 { Err(not_in_trash(id)) } else { Ok(()) }
}

/// Empties the trash, and returns the number of bookmarks that were in it.
pub(crate) async fn empty(library: &Library) -> Result<usize> {
    let ids = trashed_ids(&mut *library.reader().await?, library, Sql::default()).await?;
    purge_all(library, &ids).await
}

/// Purges what has been in any account's trash for too long.
pub(crate) async fn delete_expired(store: &Store) -> Result<()> {
    let cutoff = store.now() - KEPT_FOR;
    let expired = sql!(
        "SELECT owner_id, id FROM bookmarks WHERE owner_id IN (SELECT id FROM users) AND deleted < ? ORDER BY owner_id",
        cutoff,
    );
    let expired: Vec<(i64, i64)> = expired.all(&mut *store.reader().await?).await?;
    for of_one_owner in expired.chunk_by(|a, b| a.0 == b.0) {
        let ids: Vec<i64> = of_one_owner.iter().map(|&(_, id)| id).collect();
        purge_all(&Library::new(store, of_one_owner[0].0), &ids).await?;
    }
    store.execute(sql!("DELETE FROM merges WHERE deletion < ?", cutoff)).await
}

async fn purge_all(library: &Library, ids: &[i64]) -> Result<usize> {
    let mut count = 0;
    for ids in ids.chunks(BATCH_SIZE) {
        count += purge_batch(library, ids).await?;
    }
    Ok(count)
}

async fn purge_batch(library: &Library, ids: &[i64]) -> Result<usize> {
    let mut change = library.change().await?;
    let count = change.purge(library.owner, ids).await?;
    change.announce_reload(library.owner);
    change.commit().await?;
    Ok(count)
}
