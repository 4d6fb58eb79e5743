//! Saving, editing and fetching bookmarks.

mod bulk;
mod edit;
mod fetch;
mod results;
mod save;
mod stats;

pub(crate) use bulk::{BATCH_SIZE, change_all, change_each, refresh_all, selected_ids};
pub use bulk::{BulkAction, Selection};
pub(crate) use edit::edit;
pub(crate) use fetch::refresh;
pub(crate) use results::{handle_result, handle_unrequested_result};
pub use save::{Saved, Source};
pub(crate) use save::{insert_or_merge, merge_copy, save, save_with};
pub use stats::Stats;
pub(crate) use stats::stats;

use crate::model::{Bookmark, Content, UrlKey};
use crate::store::articles;
use crate::{Library, Result};

/// Tries the URLs in order, and returns the first bookmark found.
pub(crate) async fn find_by_url(library: &Library, keys: &[UrlKey]) -> Result<Option<Bookmark>> {
    let found = library.load_by_url(&mut *library.reader().await?, keys).await?;
    let position = |bookmark: &Bookmark| keys.iter().position(|&key| bookmark.url_key().is_ok_and(|own| own == key));
    Ok(found.into_iter().min_by_key(position))
}

/// Returns a bookmark's article, if it has one.
pub(crate) async fn content(library: &Library, id: i64) -> Result<Option<Content>> {
    let mut connection = library.reader().await?;
    let bookmark = library.load_one(&mut connection, id).await?;
    Ok(articles::load(&mut connection, &[bookmark]).await?.remove(&id))
}
