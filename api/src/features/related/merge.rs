//! Merges duplicates into one bookmark.

use crate::features::{bookmarks, trash};
use crate::model::Bookmark;
use crate::store::articles;
use crate::tasks::Priority;
use crate::{Error, Library, Result};

/// The bookmarks are merged in one transaction, with their articles in memory.
const MAX_MERGED: usize = 100;

/// Merges the `others` into a bookmark, and moves them to the trash. After an error, nothing has changed.
pub(crate) async fn merge(library: &Library, id: i64, others: &[i64]) -> Result<Bookmark> {
    if others.len() > MAX_MERGED {
        return Err(Error::invalid("ids", format!("a merge takes at most {MAX_MERGED} ids")));
    }
    let mut change = library.change().await?;
    let old = change.load(id).await?;
    let mut copies = library.load(change.connection(), others).await?;
    if let Some(&missing) = others.iter().find(|&&id| copies.iter().all(|copy| copy.id != id)) {
        return Err(Error::no_bookmark(missing));
    }
    copies.retain(|copy| copy.id != id);
    if copies.is_empty() {
        return Err(Error::invalid("ids", "`ids` must name another bookmark to merge into this one"));
    }

    let mut bookmark = old.clone();
    for copy in articles::load_records(change.connection(), copies.clone()).await? {
        bookmark.created = bookmark.created.min(copy.bookmark.created);
        bookmarks::merge_copy(&mut change, &mut bookmark, copy, Priority::Now).await?;
    }
    let now = change.now;
    trash::move_to_trash(&mut change, &copies, now).await?;
    change.update(&old, &mut bookmark).await?;
    change.commit().await?;
    Ok(bookmark)
}
