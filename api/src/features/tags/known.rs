//! Tags as rows with ids, whether or not a bookmark has them. linkding's API treats tags this way.

use super::tagged;
use crate::db::{Sql, columns, sql};
use crate::features::bookmarks::{self, BulkAction, Selection};
use crate::model::Tag;
use crate::time::Timestamp;
use crate::{Error, Library, Result};

#[derive(Debug)]
pub(crate) struct KnownTag {
    pub id: i64,
    pub name: Tag,
    pub created: Timestamp,
}

columns!(KnownTag { id, name, created });

/// Returns every tag, oldest first.
pub(crate) async fn all(library: &Library) -> Result<Vec<KnownTag>> {
    Ok(select(library).then(" ORDER BY id").all(&mut *library.reader().await?).await?)
}

pub(crate) async fn get(library: &Library, id: i64) -> Result<KnownTag> {
    let tag = select(library).then(sql!(" AND id = ?", id)).optional(&mut *library.reader().await?).await?;
    tag.ok_or_else(|| Error::NotFound(format!("there is no tag with id {id}")))
}

/// Adds a tag. One that exists already keeps its spelling.
pub(crate) async fn add(library: &Library, tag: &Tag) -> Result<KnownTag> {
    let mut change = library.change().await?;
    let insert = sql!(
        "INSERT INTO tags (owner_id, tag_key, name, created) VALUES (?, ?, ?, ?) ON CONFLICT DO NOTHING",
        library.owner,
        tag.key(),
        tag.name(),
        change.now,
    );
    insert.execute(change.connection()).await?;
    let known = select(library).then(sql!(" AND tag_key = ?", tag.key())).one(change.connection()).await?;
    change.commit().await?;
    Ok(known)
}

/// Removes a tag from every bookmark and deletes it. Tags that are nested under it stay.
pub(crate) async fn delete(library: &Library, id: i64) -> Result<()> {
    let tag = get(library, id).await?.name;
    bookmarks::change_all(library, Selection::Matching(tagged(&tag)), &BulkAction::RemoveTags(vec![tag])).await?;
    library.execute([sql!("DELETE FROM tags WHERE owner_id = ? AND id = ?", library.owner, id)]).await.map(drop)
}

fn select(library: &Library) -> Sql {
    sql!("SELECT id, name, created FROM tags WHERE owner_id = ?", library.owner)
}
