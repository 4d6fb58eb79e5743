//! Edits one bookmark.

use super::fetch::{current_task, request_page};
use crate::model::{Bookmark, Edit, PageRequest};
use crate::store::{Change, articles};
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
        replace_task(&mut change, &mut bookmark, fetch).await?;
    }
    change.update(&old, &mut bookmark).await?;
    change.commit().await?;
    Ok(bookmark)
}

/// Cancels the task for the bookmark's old URL. Browser HTML that was waiting is still read, whatever `fetch` says.
async fn replace_task(change: &mut Change<'_>, bookmark: &mut Bookmark, fetch: bool) -> Result<()> {
    let mut request = fetch.then_some(PageRequest::Fetch);
    if let Some(task) = current_task(change, bookmark).await? {
        tasks::remove(change.tasks(), &[task.id]).await?;
        if task.kind == Kind::BrowserPage {
            request = articles::browser_html(change.connection(), bookmark.id).await?.map(PageRequest::BrowserHtml);
        }
    }
    match request {
        Some(request) => request_page(change, bookmark, request, Priority::Now).await,
        None => Ok(()),
    }
}
