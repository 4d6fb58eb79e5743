//! What a change has to do for the word index. `features/search` fills that index and reads it.

use crate::db::{Connection, Sql, sql};

/// Notes bookmarks to be indexed again, or taken out of the index, later. This keeps saves and imports cheap.
pub(super) async fn add(connection: &mut Connection, ids: &[i64]) -> sqlx::Result<()> {
    if ids.is_empty() {
        return Ok(());
    }
    let insert =
        sql!("INSERT INTO search_queue (owner_id, bookmark_id) SELECT owner_id, id FROM bookmarks WHERE id IN ")
            .then(Sql::list(ids.iter().copied()))
            .then(" ON CONFLICT (owner_id, bookmark_id) DO UPDATE SET version = search_queue.version + 1");
    insert.execute(connection).await.map(drop)
}
