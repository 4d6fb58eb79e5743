//! Changing many bookmarks, in transactions short enough for other writers to get their turn.

use std::collections::HashSet;

use super::tasks::Priority;
use super::{Filter, Library};
use crate::Result;
use crate::model::{Bookmark, Tag};

/// Bookmarks in one transaction.
pub(super) const BATCH: usize = 200;

/// Some of a library's bookmarks.
#[derive(Debug, Clone)]
pub enum Selection {
    /// Ids that are unknown, or another owner's, are passed over.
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

impl Library {
    /// Gives the number of bookmarks that changed.
    pub async fn change_all(&self, selection: Selection, action: &BulkAction) -> Result<usize> {
        self.change_each(&self.select(selection).await?, |bookmark| {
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

    /// Fetches the pages again, behind any link that is saved meanwhile. Gives their number.
    pub async fn refresh_all(&self, selection: Selection) -> Result<usize> {
        let mut count = 0;
        for ids in self.select(selection).await?.chunks(BATCH) {
            let mut change = self.change().await?;
            for old in self.load(change.connection(), ids).await? {
                let mut bookmark = old.clone();
                change.fetch(&mut bookmark, Priority::Background).await?;
                change.update(&old, &mut bookmark).await?;
                count += 1;
            }
            change.commit().await?;
        }
        Ok(count)
    }

    pub(super) async fn select(&self, selection: Selection) -> Result<Vec<i64>> {
        match selection {
            Selection::Ids(mut ids) => {
                ids.sort_unstable();
                ids.dedup();
                Ok(ids)
            }
            Selection::Matching(filter) => self.ids(&filter).await,
        }
    }

    pub(super) async fn change_each(&self, ids: &[i64], edit: impl Fn(&mut Bookmark) -> Result<()>) -> Result<usize> {
        let mut count = 0;
        for ids in ids.chunks(BATCH) {
            let mut change = self.change().await?;
            for old in self.load(change.connection(), ids).await? {
                let mut bookmark = old.clone();
                edit(&mut bookmark)?;
                count += usize::from(change.update(&old, &mut bookmark).await?);
            }
            change.commit().await?;
        }
        Ok(count)
    }
}
