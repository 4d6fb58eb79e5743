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

/// Returns the tags that no bookmark has, oldest first.
pub(crate) async fn unused(library: &Library) -> Result<Vec<Tag>> {
    let query = sql!(
        "SELECT name FROM tags t WHERE owner_id = ?
         AND NOT EXISTS (SELECT 1 FROM bookmark_tags WHERE owner_id = t.owner_id AND tag_key = t.tag_key) ORDER BY id",
        library.owner,
    );
    Ok(query.column(&mut *library.reader().await?).await?)
}

/// Adds a tag. One that exists already keeps its spelling.
pub(crate) async fn add(library: &Library, tag: &Tag) -> Result<KnownTag> {
    tag.check_depth()?;
    add_all(library, vec![tag.clone()]).await?;
    Ok(select(library).then(sql!(" AND tag_key = ?", tag.key())).one(&mut *library.reader().await?).await?)
}

pub(crate) async fn add_all(library: &Library, tags: Vec<Tag>) -> Result<()> {
    let mut change = library.change().await?;
    let row = |tag: &Tag| [library.owner.into(), tag.key().into(), tag.name().into(), change.now.into()];
    let rows = tags.iter().map(row).collect();
    let insert = "INSERT INTO tags (owner_id, tag_key, name, created)";
    Sql::insert(change.connection(), insert, rows, "ON CONFLICT DO NOTHING").await?;
    change.commit().await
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
