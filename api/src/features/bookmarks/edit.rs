//! Edits one bookmark.

use super::fetch::request_page;
use crate::model::{Bookmark, Edit, PageRequest};
use crate::tasks::{self, Kind, Priority};
use crate::{Error, Library, Result};

/// Changes the fields that `edit` has. With `fetch`, a changed URL is fetched.
pub(crate) async fn edit(library: &Library, id: i64, edit: Edit, fetch: bool) -> Result<Bookmark> {
    let mut change = library.change().await?;
    let old = change.load(id).await?;
    let mut bookmark = old.clone();
    bookmark.apply(edit)?;
    let key = bookmark.url_key()?;
    if key != old.url_key()? {
        if let Some(other) = library.load_by_url(change.connection(), &[key]).await?.pop() {
            return Err(Error::Conflict(format!("bookmark {} already has this url", other.id)));
        }
        tasks::cancel(change.tasks(), &Kind::PAGE_READS, &[id]).await?;
        if fetch {
            request_page(&mut change, &mut bookmark, PageRequest::Fetch, Priority::Now).await?;
        }
    }
    change.update(&old, &mut bookmark).await?;
    change.commit().await?;
    Ok(bookmark)
}
