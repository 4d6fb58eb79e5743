//! What a change has to do for the vectors of search by meaning. `features/meaning` makes them and reads them.
//!
//! Nothing is written for a new bookmark, which is found by its id, or for an account that has never had vectors.

use crate::db::{Connection, Sql, sql};
use crate::model::Bookmark;

/// Notes bookmarks whose text may have changed, or that were restored.
pub(super) async fn add(connection: &mut Connection, ids: Vec<i64>) -> sqlx::Result<()> {
    if ids.is_empty() {
        return Ok(());
    }
    let insert = sql!(
        "INSERT INTO vector_queue (bookmark_id, owner_id) SELECT id, owner_id FROM bookmarks b
         WHERE id <= (SELECT last_queued FROM vector_sets WHERE owner_id = b.owner_id) AND id IN "
    );
    insert.then(Sql::list(ids)).then(" AND deleted IS NULL ON CONFLICT DO NOTHING").execute(connection).await.map(drop)
}

/// Empties the vectors of bookmarks that go to the trash, and takes the bookmarks out of the queue.
pub(super) async fn remove(connection: &mut Connection, bookmarks: &[Bookmark]) -> sqlx::Result<()> {
    let owners = Sql::list(bookmarks.iter().map(|one| one.owner_id).collect::<std::collections::BTreeSet<_>>());
    let next_version = sql!("UPDATE vector_sets SET version = version + 1 WHERE owner_id IN ").then(owners);
    if next_version.execute(connection).await? == 0 {
        return Ok(());
    }
    let ids = Sql::list(bookmarks.iter().map(|bookmark| bookmark.id));
    let empty = sql!(
        "UPDATE vectors SET vector = ?, text_hash = 0,
            version = (SELECT version FROM vector_sets WHERE owner_id = vectors.owner_id)
         WHERE bookmark_id IN ",
        b"".as_slice(),
    );
    empty.then(ids.clone()).execute(connection).await?;
    sql!("DELETE FROM vector_queue WHERE bookmark_id IN ").then(ids).execute(connection).await.map(drop)
}
