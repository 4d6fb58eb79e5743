//! Lists likely duplicates.

use std::collections::BTreeSet;

use super::index::updated_index;
use crate::db::sql;
use crate::model::Bookmark;
use crate::{Library, Result};

const MAX_GROUPS: usize = 50;
/// Enough for that many groups of three, with each pair stored twice.
const PAIRS_READ: usize = 300;

/// Returns the bookmarks that are probably the same page as this one, in the order they were stored.
pub(crate) async fn duplicates_of(library: &Library, id: i64) -> Result<Vec<Bookmark>> {
    let mut connection = updated_index(library, Some(id)).await?;
    library.load_one(&mut connection, id).await?;
    let others = sql!("SELECT other_id FROM duplicates WHERE bookmark_id = ? ORDER BY other_id", id);
    let others: Vec<i64> = others.column(&mut connection).await?;
    library.load(&mut connection, &others).await
}

/// Returns the latest groups of likely duplicates, newest first. Older groups appear once these are merged.
pub(crate) async fn duplicate_groups(library: &Library) -> Result<Vec<Vec<Bookmark>>> {
    let mut connection = updated_index(library, None).await?;
    let pairs = sql!(
        "SELECT bookmark_id, other_id FROM duplicates WHERE owner_id = ? ORDER BY bookmark_id DESC, other_id DESC LIMIT ?",
        library.owner,
        PAIRS_READ,
    );
    let mut groups = grouped(pairs.all(&mut connection).await?);
    groups.truncate(MAX_GROUPS);

    let ids: Vec<i64> = groups.iter().flatten().copied().collect();
    let mut bookmarks = library.load(&mut connection, &ids).await?.into_iter().peekable();
    let filled = groups
        .iter()
        .map(|ids| Vec::from_iter(std::iter::from_fn(|| bookmarks.next_if(|next| ids.contains(&next.id)))));
    // One of two may have been deleted since the pairs were read.
    Ok(filled.filter(|group| group.len() > 1).collect())
}

/// Joins pairs that have a member in common. The group with the highest id comes first.
fn grouped(pairs: Vec<(i64, i64)>) -> Vec<BTreeSet<i64>> {
    let mut groups: Vec<BTreeSet<i64>> = Vec::new();
    for (a, b) in pairs {
        let touched = groups.extract_if(.., |group| group.contains(&a) || group.contains(&b));
        let joined = touched.flatten().chain([a, b]).collect();
        groups.push(joined);
    }
    groups.sort_by(|a, b| b.last().cmp(&a.last()));
    groups
}
