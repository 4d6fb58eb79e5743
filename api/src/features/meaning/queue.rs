//! Finds the bookmarks that need a vector: those in `vector_queue`, and those that are newer than the last one queued.

use std::time::Duration;

use super::state::Loaded;
use crate::db::{Connection, columns, sql};
use crate::time::Timestamp;
use crate::{Library, Result, Store};

/// Saves wait while bookmarks are queued, so one transaction looks at no more ids than this.
const IDS_PER_STEP: i64 = 5000;
/// While processes with different models overlap, as in a deployment, the newer model keeps the vectors for this long.
const TAKEOVER_PAUSE: Duration = Duration::from_secs(600);

/// An account's row in `vector_sets`.
#[derive(Default)]
pub(super) struct SetRow {
    pub model: i64,
    started: Timestamp,
    pub version: i64,
    pub first_version: i64,
    last_queued: i64,
}

columns!(SetRow { model, started, version, first_version, last_queued });

impl SetRow {
    pub async fn read(connection: &mut Connection, owner: i64) -> Result<Option<Self>> {
        Ok(sql!("SELECT * FROM vector_sets WHERE owner_id = ?", owner).optional(connection).await?)
    }
}

/// Returns every account, and whether it may have bookmarks to embed.
pub(super) async fn accounts(store: &Store, loaded: &Loaded) -> Result<Vec<(i64, bool)>> {
    // An account also catches up after others have saved much, which keeps the search for its own new bookmarks short.
    let query = sql!(
        "SELECT u.id, CAST(CASE
            WHEN s.model IS NULL OR s.model <> ? THEN 1
            WHEN (SELECT MIN(bookmark_id) FROM vector_queue WHERE owner_id = u.id) IS NOT NULL THEN 1
            WHEN s.last_queued + ? < (SELECT MAX(id) FROM bookmarks) THEN 1
            WHEN EXISTS (SELECT 1 FROM bookmarks WHERE id > s.last_queued AND owner_id + 0 = u.id) THEN 1
            ELSE 0 END AS BIGINT)
         FROM users u LEFT JOIN vector_sets s ON s.owner_id = u.id ORDER BY u.id",
        loaded.id,
        IDS_PER_STEP / 10,
    );
    let rows: Vec<(i64, i64)> = query.all(&mut *store.reader().await?).await?;
    Ok(rows.into_iter().map(|(owner, has_work)| (owner, has_work != 0)).collect())
}

/// Queues the account's new bookmarks, or all of them if the model is new. Returns false if another model has the account.
pub(super) async fn fill(library: &Library, loaded: &Loaded) -> Result<bool> {
    let newest = sql!("SELECT COALESCE(MAX(id), 0) FROM bookmarks");
    loop {
        let mut reader = library.reader().await?;
        let is_due = match SetRow::read(&mut reader, library.owner).await? {
            Some(set) if set.model == loaded.id => set.last_queued < newest.clone().one::<(i64,)>(&mut reader).await?.0,
            Some(set) if set.started > loaded.since && library.now().since(set.started) < TAKEOVER_PAUSE => {
                return Ok(false);
            }
            _ => true,
        };
        drop(reader);
        if !is_due {
            return Ok(true);
        }

        // With the owner locked, none of its bookmarks can appear later with a lower id than the newest.
        let mut change = library.change().await?;
        let (now, connection) = (change.now, change.connection());
        let Some(set) = take_over(connection, library.owner, loaded, now).await? else { return Ok(false) };
        let (newest,): (i64,) = newest.clone().one(connection).await?;
        let last = newest.min(set.last_queued + IDS_PER_STEP);
        let queue = sql!(
            "INSERT INTO vector_queue (bookmark_id, owner_id) SELECT id, owner_id FROM bookmarks
             WHERE id > ? AND id <= ? AND owner_id + 0 = ? AND deleted IS NULL ON CONFLICT DO NOTHING",
            set.last_queued,
            last,
            library.owner,
        );
        queue.execute(connection).await?;
        sql!("UPDATE vector_sets SET last_queued = ? WHERE owner_id = ?", last, library.owner)
            .execute(connection)
            .await?;
        change.commit().await?;
        if last == newest {
            return Ok(true);
        }
    }
}

/// Makes this model the account's, unless it already is. Returns `None` if the account has been removed.
async fn take_over(connection: &mut Connection, owner: i64, loaded: &Loaded, now: Timestamp) -> Result<Option<SetRow>> {
    let upsert = sql!(
        "INSERT INTO vector_sets (owner_id, model, started, version, first_version, last_queued)
         SELECT id, ?, ?, 1, 1, 0 FROM users WHERE id = ?
         ON CONFLICT (owner_id) DO UPDATE SET model = excluded.model, started = excluded.started, last_queued = 0,
            version = vector_sets.version + 1, first_version = vector_sets.version + 1
         WHERE vector_sets.model <> excluded.model",
        loaded.id,
        now,
        owner,
    );
    upsert.execute(connection).await?;
    SetRow::read(connection, owner).await
}

/// Returns the ids to embed next. The newest go first, so that a link saved now does not wait for an import.
pub(super) async fn next(connection: &mut Connection, owner: i64, limit: usize) -> Result<Vec<i64>> {
    let query = sql!("SELECT bookmark_id FROM vector_queue WHERE owner_id = ?", owner);
    Ok(query.then(sql!(" ORDER BY bookmark_id DESC LIMIT ?", limit)).column(connection).await?)
}

pub(super) async fn count_bookmarks(library: &Library) -> Result<i64> {
    let query = sql!("SELECT COUNT(*) FROM bookmarks WHERE owner_id = ? AND deleted IS NULL", library.owner);
    Ok(query.one::<(i64,)>(&mut *library.reader().await?).await?.0)
}

/// Returns how many bookmarks have no current vector from this model.
pub(super) async fn count_waiting(library: &Library, loaded: &Loaded) -> Result<i64> {
    let query = sql!(
        "SELECT (SELECT COUNT(*) FROM vector_queue WHERE owner_id = s.owner_id AND bookmark_id <= s.last_queued)
              + (SELECT COUNT(*) FROM bookmarks WHERE id > s.last_queued AND owner_id + 0 = s.owner_id AND deleted IS NULL)
         FROM vector_sets s WHERE owner_id = ? AND model = ?",
        library.owner,
        loaded.id,
    );
    let count = query.column(&mut *library.reader().await?).await?.pop();
    match count {
        Some(count) => Ok(count),
        None => count_bookmarks(library).await,
    }
}
