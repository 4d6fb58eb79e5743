//! Counting and renaming tags.

pub(crate) mod known;

use std::collections::{BTreeMap, HashMap};

use crate::db::sql;
use crate::features::bookmarks;
use crate::model::Tag;
use crate::store::Filter;
use crate::text::Query;
use crate::{Library, Result};

/// A tag that is in use.
#[derive(Debug, PartialEq, serde::Serialize, utoipa::ToSchema)]
pub struct TagCount {
    pub name: String,
    /// Bookmarks with this tag or one under it.
    pub count: i64,
}

/// Returns the tags in use that start with `prefix`, by name, including the levels above a nested tag.
pub(crate) async fn counts(library: &Library, prefix: &str) -> Result<Vec<TagCount>> {
    let mut connection = library.reader().await?;
    let counts = sql!("SELECT tag_key, COUNT(*) FROM bookmark_tags WHERE owner_id = ? GROUP BY tag_key", library.owner);
    let counts: BTreeMap<String, i64> = counts.all(&mut connection).await?.into_iter().collect();
    let known: Vec<Tag> =
        sql!("SELECT name FROM tags WHERE owner_id = ? ORDER BY id", library.owner).column(&mut connection).await?;

    // A level that is not a tag by itself takes its spelling from the tags under it. Later entries win.
    let levels = known.iter().flat_map(Tag::levels).chain(known.iter().cloned());
    let spellings: HashMap<String, Tag> = levels.map(|tag| (tag.key(), tag)).collect();
    let prefix = Tag::key_of(prefix.trim_start());
    let wanted = counts.into_iter().filter(|(key, _)| key.starts_with(&prefix));
    let name = |key: String| spellings.get(&key).map_or(key, |tag| tag.name().to_owned());
    Ok(wanted.map(|(key, count)| TagCount { name: name(key), count }).collect())
}

/// Renames a tag and those nested under it, and returns the number of bookmarks changed. If `to` exists, the two merge.
pub(crate) async fn rename(library: &Library, from: &Tag, to: &Tag) -> Result<usize> {
    to.check_depth()?;
    let ids = library.matching_ids(&tagged(from)).await?;
    // The old spellings are deleted first, so that a rename can change only the case.
    let (key, under) = (from.key(), format!("{}/", from.key()));
    let delete_spellings = sql!(
        "DELETE FROM tags WHERE owner_id = ? AND (tag_key = ? OR substr(tag_key, 1, length(?)) = ?)",
        library.owner,
        key,
        under.as_str(),
        under.as_str(),
    );
    library.execute([delete_spellings]).await?;
    bookmarks::change_each(library, &ids, |bookmark| {
        let renamed = bookmark.tags.iter().map(|tag| Ok(tag.renamed(from, to)?.unwrap_or_else(|| tag.clone())));
        bookmark.tags = Tag::distinct(renamed.collect::<Result<Vec<_>>>()?);
        Ok(())
    })
    .await
}

/// Returns a filter for the bookmarks that have this tag or one nested under it.
fn tagged(tag: &Tag) -> Filter {
    Filter { queries: vec![Query::Tag(tag.key())], ..Filter::default() }
}
