//! Tags as things of their own, with ids, whether or not a bookmark has them.

use super::{BulkAction, Filter, Library, Selection};
use crate::db::{Sql, sql};
use crate::model::Tag;
use crate::search::Query;
use crate::time::Timestamp;
use crate::{Error, Result};

#[derive(Debug)]
pub(crate) struct KnownTag {
    pub id: i64,
    pub name: Tag,
    pub created: Timestamp,
}

impl Library {
    /// Oldest first.
    pub(crate) async fn known_tags(&self) -> Result<Vec<KnownTag>> {
        Ok(self.select_tags().then(" ORDER BY id").all(&mut *self.reader().await?).await?)
    }

    pub(crate) async fn known_tag(&self, id: i64) -> Result<KnownTag> {
        let tag = self.select_tags().then(sql!(" AND id = ?", id)).optional(&mut *self.reader().await?).await?;
        tag.ok_or_else(|| Error::NotFound(format!("there is no tag with id {id}")))
    }

    /// A tag that is known already keeps its spelling.
    pub(crate) async fn add_tag(&self, tag: &Tag) -> Result<KnownTag> {
        let mut change = self.change().await?;
        let insert = sql!(
            "INSERT INTO tags (owner_id, tag_key, name, created) VALUES (?, ?, ?, ?) ON CONFLICT DO NOTHING",
            self.owner,
            tag.key(),
            tag.name(),
            change.now,
        );
        insert.execute(change.connection()).await?;
        let known = self.select_tags().then(sql!(" AND tag_key = ?", tag.key())).one(change.connection()).await?;
        change.commit().await?;
        Ok(known)
    }

    /// Takes the tag off every bookmark, and forgets it. Those nested under it stay.
    pub(crate) async fn delete_tag(&self, id: i64) -> Result<()> {
        let tag = self.known_tag(id).await?.name;
        let tagged = Filter { queries: vec![Query::Tag(tag.key())], ..Filter::default() };
        self.change_all(Selection::Matching(tagged), &BulkAction::RemoveTags(vec![tag])).await?;
        self.write([sql!("DELETE FROM tags WHERE owner_id = ? AND id = ?", self.owner, id)]).await.map(drop)
    }

    fn select_tags(&self) -> Sql {
        sql!("SELECT id, name, created FROM tags WHERE owner_id = ?", self.owner)
    }
}

crate::db::columns!(KnownTag { id, name, created });
