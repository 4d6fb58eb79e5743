//! The bookmarks that wait to be indexed. `store::word_queue` adds to them.

use crate::db::{Connection, Sql, sql};
use crate::{Library, Result, Store};

const MAX_BOOKMARKS_PER_BATCH: usize = 1000;
const MAX_BYTES_PER_BATCH: i64 = 4 << 20;

/// A bookmark's id, and the version of its entry in the queue.
pub(super) type Entry = (i64, i64);

/// Returns the number of bookmarks that best matching does not see as they are now.
pub(crate) async fn backlog(library: &Library) -> Result<i64> {
    let query = sql!("SELECT COUNT(*) FROM search_queue WHERE owner_id = ?", library.owner);
    Ok(query.one::<(i64,)>(&mut *library.reader().await?).await?.0)
}

pub(super) async fn waiting_owners(store: &Store) -> Result<Vec<i64>> {
    let query = sql!("SELECT id FROM users WHERE EXISTS (SELECT 1 FROM search_queue WHERE owner_id = users.id)");
    Ok(query.column(&mut *store.reader().await?).await?)
}

/// Returns the entries to index next. The newest go first, since they are the most likely to be looked for.
pub(super) async fn next_batch(connection: &mut Connection, owner: i64) -> Result<Vec<Entry>> {
    let query = sql!(
        "SELECT q.bookmark_id, q.version,
                (SELECT CAST(octet_length(text) AS BIGINT) FROM contents WHERE bookmark_id = q.bookmark_id)
         FROM search_queue q WHERE q.owner_id = ? ORDER BY q.bookmark_id DESC LIMIT ?",
        owner,
        MAX_BOOKMARKS_PER_BATCH,
    );
    let mut room = MAX_BYTES_PER_BATCH;
    let rows = query.all::<(i64, i64, Option<i64>)>(connection).await?.into_iter().take_while(|&(_, _, bytes)| {
        let has_room = room > 0;
        room -= bytes.unwrap_or(0);
        has_room
    });
    Ok(rows.map(|(id, version, _)| (id, version)).collect())
}

/// Removes entries, but not those whose bookmark has changed again.
pub(super) async fn remove(connection: &mut Connection, owner: i64, mut entries: Vec<Entry>) -> Result<()> {
    entries.sort_unstable_by_key(|&(_, version)| version);
    for group in entries.chunk_by(|one, other| one.1 == other.1) {
        let delete = sql!("DELETE FROM search_queue WHERE owner_id = ? AND version = ?", owner, group[0].1);
        delete
            .then(" AND bookmark_id IN ")
            .then(Sql::list(group.iter().map(|&(id, _)| id)))
            .execute(connection)
            .await?;
    }
    Ok(())
}
