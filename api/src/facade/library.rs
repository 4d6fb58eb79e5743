//! What other programs can do with a [`Library`].

use std::collections::HashMap;
use std::io::{Read, Seek};

use futures_util::Stream;

use super::feature_types::*;
use crate::features::{accounts, bookmarks, related, search, tags, transfer, trash};
use crate::model::{Bookmark, BookmarkUrl, Content, Edit, SavedSearch, Tag};
use crate::store::{Filter, Sort};
use crate::text::Piece;
use crate::{ExportFormat, Library, Result, Timestamp};

/// Bookmarks.
impl Library {
    /// Saves a link. If it was saved before, `details` is added to that bookmark and nothing is lost.
    pub async fn save(&self, url: &BookmarkUrl, details: Edit, source: Source) -> Result<Saved> {
        bookmarks::save(self, url, details, source).await
    }

    /// Returns a bookmark's article, if it has one.
    pub async fn content(&self, id: i64) -> Result<Option<Content>> {
        bookmarks::content(self, id).await
    }

    /// Changes the fields that `edit` has. With `fetch`, a changed URL is fetched.
    pub async fn edit(&self, id: i64, edit: Edit, fetch: bool) -> Result<Bookmark> {
        bookmarks::edit(self, id, edit, fetch).await
    }

    /// Fetches a bookmark's page again.
    pub async fn refresh(&self, id: i64) -> Result<Bookmark> {
        bookmarks::refresh(self, id).await
    }

    /// Applies an action to each selected bookmark, and returns the number that changed.
    pub async fn change_all(&self, selection: Selection, action: &BulkAction) -> Result<usize> {
        bookmarks::change_all(self, selection, action).await
    }

    /// Fetches the selected pages again, as background work, and returns their number.
    pub async fn refresh_all(&self, selection: Selection) -> Result<usize> {
        bookmarks::refresh_all(self, selection).await
    }

    pub async fn stats(&self) -> Result<Stats> {
        bookmarks::stats(self).await
    }

    /// Moves a bookmark to the trash.
    pub async fn delete(&self, id: i64) -> Result<()> {
        trash::delete(self, id).await
    }

    /// Moves bookmarks to the trash. Returns their number, and the time to pass to [`Library::restore_all`].
    pub async fn delete_all(&self, selection: Selection) -> Result<(usize, Timestamp)> {
        trash::delete_all(self, selection).await
    }

    /// Restores a bookmark from the trash. If its URL was saved again meanwhile, the two are merged.
    pub async fn restore(&self, id: i64) -> Result<Bookmark> {
        trash::restore(self, id).await
    }

    /// Undoes one [`Library::delete_all`], and returns the number of bookmarks restored.
    pub async fn restore_all(&self, deletion: Timestamp) -> Result<usize> {
        trash::restore_all(self, deletion).await
    }

    /// Imports a file of any known format. With `fetch`, the pages are fetched in the background afterwards.
    pub async fn import(&self, file: impl Read + Seek + Send + 'static, fetch: bool) -> Result<ImportReport> {
        transfer::import(self, file, fetch).await
    }

    /// Streams the whole library as a file, oldest first.
    pub fn export(&self, format: ExportFormat) -> impl Stream<Item = Result<ExportChunk>> + Send + use<> {
        transfer::export(self, format)
    }
}

/// Searches, tags and related bookmarks.
impl Library {
    /// Returns up to `size` bookmarks, from the start of the list or from `after`.
    pub async fn list(&self, filter: &Filter, sort: Sort, after: Option<&Cursor>, size: usize) -> Result<Listing> {
        search::list(self, filter, sort, after, size).await
    }

    /// Returns, by bookmark id, a passage that holds words which `filter` searches for.
    pub async fn excerpts(&self, filter: &Filter, bookmarks: &[Bookmark]) -> Result<HashMap<i64, Vec<Piece>>> {
        search::excerpts(self, filter, bookmarks).await
    }

    /// Returns the saved searches, in the order that the owner gave them.
    pub async fn searches(&self) -> Result<Vec<SavedSearch>> {
        search::saved::all(self).await
    }

    /// Returns one saved search.
    pub async fn search(&self, id: i64) -> Result<SavedSearch> {
        search::saved::get(self, id).await
    }

    /// Saves a search that `fill` fills in. It comes last in the list, unless `fill` sets its position.
    pub async fn add_search(&self, fill: impl FnOnce(&mut SavedSearch)) -> Result<SavedSearch> {
        search::saved::add(self, fill).await
    }

    pub async fn edit_search(&self, id: i64, edit: impl FnOnce(&mut SavedSearch)) -> Result<SavedSearch> {
        search::saved::edit(self, id, edit).await
    }

    pub async fn delete_search(&self, id: i64) -> Result<()> {
        search::saved::delete(self, id).await
    }

    /// Returns the tags in use that start with `prefix`, by name, including the levels above a nested tag.
    pub async fn tags(&self, prefix: &str) -> Result<Vec<TagCount>> {
        tags::counts(self, prefix).await
    }

    /// Renames a tag and those nested under it, and returns the number of bookmarks changed.
    pub async fn rename_tag(&self, from: &Tag, to: &Tag) -> Result<usize> {
        tags::rename(self, from, to).await
    }

    /// Returns the bookmarks that are most like this one, best first.
    pub async fn related(&self, id: i64) -> Result<Vec<Bookmark>> {
        related::related(self, id).await
    }

    /// Returns tags that may fit a bookmark, best first.
    pub async fn suggested_tags(&self, id: i64) -> Result<Vec<Tag>> {
        related::suggested_tags(self, id).await
    }

    /// Returns the bookmarks that are probably the same page as this one.
    pub async fn duplicates_of(&self, id: i64) -> Result<Vec<Bookmark>> {
        related::duplicates_of(self, id).await
    }

    /// Returns the latest groups of likely duplicates.
    pub async fn duplicate_groups(&self) -> Result<Vec<Vec<Bookmark>>> {
        related::duplicate_groups(self).await
    }

    /// Merges the `others` into a bookmark, and moves them to the trash.
    pub async fn merge(&self, id: i64, others: &[i64]) -> Result<Bookmark> {
        trash::merge(self, id, others).await
    }
}

/// The owner's account.
impl Library {
    pub async fn account(&self) -> Result<Account> {
        accounts::get(self).await
    }

    /// Sets whether bookmarks that are marked as shared are public.
    pub async fn set_sharing(&self, sharing: bool) -> Result<()> {
        accounts::set_sharing(self, sharing).await
    }

    /// Makes a new feed key, or revokes the key. Either way the old key stops working.
    pub async fn set_feeds(&self, enabled: bool) -> Result<()> {
        accounts::set_feeds(self, enabled).await
    }

    /// Sets the password, and ends every login except the one whose cookie is `kept`.
    pub async fn set_password(&self, password: String, kept: Option<&str>) -> Result<()> {
        accounts::set_password(self, password, kept).await
    }

    /// Permanently removes the account and all of its data.
    pub async fn remove_account(self) -> Result<()> {
        accounts::remove(&self).await
    }

    /// Creates an API token, and returns it with its secret, which cannot be read again.
    pub async fn create_token(&self, label: &str) -> Result<(Token, String)> {
        accounts::create_token(self, label).await
    }

    pub async fn tokens(&self) -> Result<Vec<Token>> {
        accounts::tokens(self).await
    }

    pub async fn revoke_token(&self, id: i64) -> Result<()> {
        accounts::revoke_token(self, id).await
    }
}
