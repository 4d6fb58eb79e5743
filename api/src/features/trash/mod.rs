//! Deleting bookmarks, the trash, and merges, which move bookmarks to the trash and can be undone from it.
//!
//! A deleted bookmark keeps its row, so whatever refers to it is kept too until it is purged.

mod list;
mod merge;
mod purge;
mod restore;

use std::time::Duration;

pub(crate) use list::{Trashed, list};
pub(crate) use merge::{merge, unmerge};
pub(crate) use purge::{delete_expired, empty, purge};
pub(crate) use restore::{restore, restore_all};

use crate::db::{Connection, Sql, sql};
use crate::features::bookmarks::{self, BATCH_SIZE, Selection};
use crate::time::{DAY, Timestamp};
use crate::{Error, Library, Result};

/// How long a bookmark stays in the trash.
const KEPT_FOR: Duration = DAY.saturating_mul(30);

/// Moves a bookmark to the trash.
pub(crate) async fn delete(library: &Library, id: i64) -> Result<()> {
    let (count, _) = delete_all(library, Selection::Ids(vec![id])).await?;
    if count == 0 { Err(Error::no_bookmark(id)) } else { Ok(()) }
}

/// Moves bookmarks to the trash. Returns their number, and the time to pass to [`restore_all`].
pub(crate) async fn delete_all(library: &Library, selection: Selection) -> Result<(usize, Timestamp)> {
    let (mut count, deletion) = (0, library.now());
    for ids in bookmarks::selected_ids(library, selection).await?.chunks(BATCH_SIZE) {
        let mut change = library.change().await?;
        let bookmarks = library.load(change.connection(), ids).await?;
        change.trash(&bookmarks, deletion).await?;
        change.commit().await?;
        count += bookmarks.len();
    }
    Ok((count, deletion))
}

/// Returns a condition for the owner's bookmarks that are in the trash and have not expired.
fn in_trash(library: &Library) -> Sql {
    sql!("b.owner_id = ? AND b.deleted > ?", library.owner, library.now() - KEPT_FOR)
}

/// Returns the ids of the owner's bookmarks in the trash that meet `condition`, which is empty or starts with `AND`.
async fn trashed_ids(connection: &mut Connection, library: &Library, condition: Sql) -> Result<Vec<i64>> {
    let query = sql!("SELECT b.id FROM bookmarks b WHERE ").then(in_trash(library)).then(condition);
    Ok(query.then(" ORDER BY b.deleted, b.id").column(connection).await?)
}

fn not_in_trash(id: i64) -> Error {
    Error::NotFound(format!("no bookmark with id {id} is in the trash"))
}
