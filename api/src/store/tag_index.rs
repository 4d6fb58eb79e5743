//! Keeps the tables `tags` and `bookmark_tags` in step with the tags in bookmarks' rows.

use std::collections::HashMap;

use crate::db::{Connection, Sql, sql};
use crate::model::{Bookmark, MAX_TAGS, Tag};
use crate::time::Timestamp;

const KEYS_PER_QUERY: usize = 5000;

/// Gives the bookmarks' tags the spelling that the owner already uses, and stores the tags that are new.
pub(super) async fn register(
    connection: &mut Connection,
    owner: i64,
    bookmarks: &mut [&mut Bookmark],
    now: Timestamp,
) -> sqlx::Result<()> {
    let used = Tag::distinct(bookmarks.iter().flat_map(|bookmark| bookmark.tags.iter().cloned()));
    let mut spellings: HashMap<String, Tag> = HashMap::new();
    for tags in used.chunks(KEYS_PER_QUERY) {
        let query = sql!("SELECT tag_key, name FROM tags WHERE owner_id = ? AND tag_key IN ", owner);
        spellings.extend(query.then(Sql::list(tags.iter().map(Tag::key))).all::<(String, Tag)>(connection).await?);
    }
    let mut rows = Vec::new();
    for tag in used {
        spellings.entry(tag.key()).or_insert_with_key(|key| {
            rows.push([owner.into(), key.as_str().into(), tag.name().into(), now.into()]);
            tag
        });
    }
    for tag in bookmarks.iter_mut().flat_map(|bookmark| &mut bookmark.tags) {
        if let Some(spelling) = spellings.get(&tag.key()) {
            tag.clone_from(spelling);
        }
    }
    // An earlier release told `#a` from `a`, so a bookmark may have had both.
    bookmarks.iter_mut().for_each(|bookmark| bookmark.tags = Tag::distinct(std::mem::take(&mut bookmark.tags)));
    Sql::insert(connection, "INSERT INTO tags (owner_id, tag_key, name, created)", rows, "").await
}

/// Adds a row for each level of each of the bookmarks' tags.
pub(super) async fn link(connection: &mut Connection, bookmarks: &[&Bookmark]) -> sqlx::Result<()> {
    let mut rows = Vec::new();
    for bookmark in bookmarks {
        // An export of an earlier release may have any number of tags. Those past the limit get no rows for their parents.
        let (usual, excess) = bookmark.tags.split_at(bookmark.tags.len().min(MAX_TAGS));
        for level in Tag::distinct(usual.iter().flat_map(Tag::levels).chain(excess.iter().cloned())) {
            rows.push([bookmark.id.into(), level.key().into(), bookmark.owner_id.into(), bookmark.created.into()]);
        }
    }
    Sql::insert(connection, "INSERT INTO bookmark_tags (bookmark_id, tag_key, owner_id, created)", rows, "").await
}

pub(super) async fn unlink(connection: &mut Connection, ids: &[i64]) -> sqlx::Result<()> {
    let delete = sql!("DELETE FROM bookmark_tags WHERE bookmark_id IN ").then(Sql::list(ids.iter().copied()));
    delete.execute(connection).await.map(drop)
}
