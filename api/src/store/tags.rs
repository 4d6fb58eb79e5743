//! Tags: their one spelling, their index, their counts, and renaming them.

use std::collections::{BTreeMap, HashMap};

use super::{Filter, Library};
use crate::Result;
use crate::db::{Connection, Sql, sql};
use crate::model::{Bookmark, Tag};
use crate::search::Query;
use crate::time::Timestamp;

const KEYS_AT_ONCE: usize = 5000;

/// A tag that is in use.
#[derive(Debug, PartialEq, serde::Serialize, utoipa::ToSchema)]
pub struct TagCount {
    pub name: String,
    /// Bookmarks with this tag or one under it.
    pub count: i64,
}

/// Gives the bookmarks' tags the spelling that the owner already uses, and notes those that are new.
pub(super) async fn register(
    connection: &mut Connection,
    owner: i64,
    bookmarks: &mut [&mut Bookmark],
    now: Timestamp,
) -> sqlx::Result<()> {
    let used = Tag::distinct(bookmarks.iter().flat_map(|bookmark| bookmark.tags.iter().cloned()));
    let mut spellings: HashMap<String, Tag> = HashMap::new();
    for tags in used.chunks(KEYS_AT_ONCE) {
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
    Sql::insert(connection, "INSERT INTO tags (owner_id, tag_key, name, created)", rows, "").await
}

pub(super) async fn link(connection: &mut Connection, bookmarks: &[&Bookmark]) -> sqlx::Result<()> {
    let mut rows = Vec::new();
    for bookmark in bookmarks {
        for level in Tag::distinct(bookmark.tags.iter().flat_map(Tag::levels)) {
            rows.push([bookmark.id.into(), level.key().into(), bookmark.owner_id.into(), bookmark.created.into()]);
        }
    }
    Sql::insert(connection, "INSERT INTO bookmark_tags (bookmark_id, tag_key, owner_id, created)", rows, "").await
}

pub(super) async fn unlink(connection: &mut Connection, id: i64) -> sqlx::Result<()> {
    sql!("DELETE FROM bookmark_tags WHERE bookmark_id = ?", id).execute(connection).await.map(drop)
}

impl Library {
    /// The tags in use that start with `prefix`, by name. The levels above a nested tag are among them.
    pub async fn tags(&self, prefix: &str) -> Result<Vec<TagCount>> {
        let mut connection = self.reader().await?;
        let counts =
            sql!("SELECT tag_key, COUNT(*) FROM bookmark_tags WHERE owner_id = ? GROUP BY tag_key", self.owner);
        let counts: BTreeMap<String, i64> = counts.all(&mut connection).await?.into_iter().collect();
        let known: Vec<Tag> =
            sql!("SELECT name FROM tags WHERE owner_id = ? ORDER BY id", self.owner).column(&mut connection).await?;

        // A level that is no tag of its own is spelt as in the tags under it. Later entries win.
        let levels = known.iter().flat_map(Tag::levels).chain(known.iter().cloned());
        let spellings: HashMap<String, Tag> = levels.map(|tag| (tag.key(), tag)).collect();
        let prefix = Tag::key_of(prefix.trim_start());
        let wanted = counts.into_iter().filter(|(key, _)| key.starts_with(&prefix));
        let name = |key: String| spellings.get(&key).map_or(key, |tag| tag.name().to_owned());
        Ok(wanted.map(|(key, count)| TagCount { name: name(key), count }).collect())
    }

    /// Renames a tag with all under it, and gives the number of bookmarks changed. An existing `to` makes it a merge.
    pub async fn rename_tag(&self, from: &Tag, to: &Tag) -> Result<usize> {
        let ids = self.ids(&Filter { queries: vec![Query::Tag(from.key())], ..Filter::default() }).await?;
        // Forgetting the old spellings is what lets a rename change only the case.
        self.forget_tags_under(from).await?;
        self.change_each(&ids, |bookmark| {
            let renamed = bookmark.tags.iter().map(|tag| Ok(tag.renamed(from, to)?.unwrap_or_else(|| tag.clone())));
            bookmark.tags = Tag::distinct(renamed.collect::<Result<Vec<_>>>()?);
            Ok(())
        })
        .await
    }

    async fn forget_tags_under(&self, tag: &Tag) -> Result<()> {
        let mut change = self.change().await?;
        let (key, under) = (tag.key(), format!("{}/", tag.key()));
        let forget = sql!(
            "DELETE FROM tags WHERE owner_id = ? AND (tag_key = ? OR substr(tag_key, 1, length(?)) = ?)",
            self.owner,
            key,
            under.as_str(),
            under.as_str(),
        );
        forget.execute(change.connection()).await?;
        change.commit().await
    }
}
