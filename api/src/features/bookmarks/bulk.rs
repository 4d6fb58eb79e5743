//! Changes many bookmarks, in transactions that are short enough for other writers to get their turn.

use std::collections::HashSet;

use super::fetch::refetch;
use crate::model::{Bookmark, Tag};
use crate::store::Filter;
use crate::tasks::Priority;
use crate::{Library, Result};

/// The number of bookmarks in one transaction.
pub(crate) const BATCH_SIZE: usize = 200;

/// Some of a library's bookmarks.
#[derive(Debug, Clone)]
pub enum Selection {
    /// Ids that are unknown or another owner's are skipped.
    Ids(Vec<i64>),
    Matching(Filter),
}

#[derive(Debug, Clone)]
pub enum BulkAction {
    AddTags(Vec<Tag>),
    RemoveTags(Vec<Tag>),
    SetArchived(bool),
    SetUnread(bool),
}

/// Applies an action to each selected bookmark, and returns the number that changed.
pub(crate) async fn change_all(library: &Library, selection: Selection, action: &BulkAction) -> Result<usize> {
    change_each(library, &selected_ids(library, selection).await?, |bookmark| {
        match action {
            BulkAction::AddTags(tags) => bookmark.add_tags(tags),
            BulkAction::RemoveTags(tags) => {
                let keys: HashSet<String> = tags.iter().map(Tag::key).collect();
                bookmark.tags.retain(|tag| !keys.contains(&tag.key()));
            }
            BulkAction::SetArchived(archived) => bookmark.archived = *archived,
            BulkAction::SetUnread(unread) => bookmark.unread = *unread,
        }
        Ok(())
    })
    .await
}

/// Fetches the selected pages again, as background work, and returns their number.
pub(crate) async fn refresh_all(library: &Library, selection: Selection) -> Result<usize> {
    let mut count = 0;
    for ids in selected_ids(library, selection).await?.chunks(BATCH_SIZE) {
        let mut change = library.change().await?;
        for bookmark in library.load(change.connection(), ids).await? {
            refetch(&mut change, &bookmark, Priority::Background).await?;
            count += 1;
        }
        change.commit().await?;
    }
    Ok(count)
}

pub(crate) async fn selected_ids(library: &Library, selection: Selection) -> Result<Vec<i64>> {
    match selection {
        Selection::Ids(mut ids) => {
            ids.sort_unstable();
            ids.dedup();
            Ok(ids)
        }
        Selection::Matching(filter) => library.matching_ids(&filter).await,
    }
}

/// Calls `edit` on each of these bookmarks and stores it. Returns the number that changed.
pub(crate) async fn change_each(
    library: &Library,
    ids: &[i64],
    edit: impl Fn(&mut Bookmark) -> Result<()>,
) -> Result<usize> {
    let mut count = 0;
    for ids in ids.chunks(BATCH_SIZE) {
        let mut change = library.change().await?;
        for old in library.load(change.connection(), ids).await? {
            let mut bookmark = old.clone();
            edit(&mut bookmark)?;
            bookmark.check_limits(&old)?;
            count += usize::from(change.update(&old, &mut bookmark).await?);
        }
        change.commit().await?;
    }
    Ok(count)
}
