//! Asks a worker to read a bookmark's page.

use crate::model::{Bookmark, PageRequest, Status};
use crate::store::Change;
use crate::tasks::{self, Kind, NewTask, Priority, Task};
use crate::{Library, Result};

/// Fetches a bookmark's page again.
pub(crate) async fn refresh(library: &Library, id: i64) -> Result<Bookmark> {
    let mut change = library.change().await?;
    let old = change.load(id).await?;
    let bookmark = refetch(&mut change, &old, Priority::Now).await?;
    change.commit().await?;
    Ok(bookmark)
}

/// Queues a fetch and stores the bookmark as pending.
pub(super) async fn refetch(change: &mut Change<'_>, old: &Bookmark, priority: Priority) -> Result<Bookmark> {
    let mut bookmark = old.clone();
    request_page(change, &mut bookmark, PageRequest::Fetch, priority).await?;
    change.update(old, &mut bookmark).await?;
    Ok(bookmark)
}

/// Marks the bookmark as pending and makes sure that it has a task which is at least this urgent.
pub(super) async fn request_page(
    change: &mut Change<'_>,
    bookmark: &mut Bookmark,
    request: PageRequest,
    priority: Priority,
) -> Result<()> {
    bookmark.set_status(Status::Pending);
    let current = tasks::for_subjects(change.connection(), &Kind::PAGE_READS, &[bookmark.id]).await?.pop();
    let priority = current.as_ref().map_or(priority, |task| priority.min(task.priority));
    let new = match request {
        PageRequest::BrowserHtml(html) => NewTask::for_browser_page(bookmark, html, priority)?,
        PageRequest::Fetch if current.as_ref().is_some_and(|task| serves_as_fetch(task, priority)) => return Ok(()),
        PageRequest::Fetch => NewTask::for_bookmark(Kind::Fetch, bookmark, priority)?,
    };
    tasks::remove(change.tasks(), current.map(|task| task.id).as_slice()).await?;
    tasks::add(change.tasks(), vec![new]).await
}

/// Whether a bookmark's task can stay when a fetch is requested.
///
/// Replacing a leased task would leave two copies in the queue, one of which the per-host limit would not count. And a
/// task that was never sent may be on its way out at this moment.
fn serves_as_fetch(task: &Task, priority: Priority) -> bool {
    let is_about_to_be_sent = task.sent.is_none() && task.priority <= priority;
    task.kind == Kind::BrowserPage || task.kind == Kind::Fetch && (task.is_leased() || is_about_to_be_sent)
}
