//! What a change has to do for the index of related bookmarks. `features/related` fills that index and reads it.

use crate::db::{Connection, Sql, sql};

/// Notes bookmarks to be indexed later, which keeps saves and imports cheap.
pub(super) async fn queue(connection: &mut Connection, ids: Vec<i64>) -> sqlx::Result<()> {
    if ids.is_empty() {
        return Ok(());
    }
    let insert = sql!("INSERT INTO unindexed (bookmark_id, owner_id) SELECT id, owner_id FROM bookmarks WHERE id IN ");
    insert.then(Sql::list(ids)).then(" AND deleted IS NULL ON CONFLICT DO NOTHING").execute(connection).await.map(drop)
}

/// Removes bookmarks from the index, and from its queue.
pub(crate) async fn remove(connection: &mut Connection, ids: &[i64]) -> sqlx::Result<()> {
    let ids = Sql::list(ids.iter().copied());
    for table in ["unindexed", "terms", "marks", "sketches", "duplicates"] {
        sql!("DELETE FROM ").then(table).then(" WHERE bookmark_id IN ").then(ids.clone()).execute(connection).await?;
    }
    sql!("DELETE FROM duplicates WHERE other_id IN ").then(ids).execute(connection).await.map(drop)
}
