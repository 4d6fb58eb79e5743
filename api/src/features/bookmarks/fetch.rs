//! Asks a worker to read a bookmark's page.

use crate::model::{Bookmark, PageRequest, Status};
use crate::store::{Change, articles};
use crate::tasks::{self, Kind, Priority, Task};
use crate::{Library, Result};

/// Fetches a bookmark's page again.
pub(crate) async fn refresh(library: &Library, id: i64) -> Result<Bookmark> {
    let mut change = library.change().await?;
    let old = change.load(id).await?;
    let bookmark = refetch(&mut change, &old, Priority::Now).await?;
    change.commit().await?;
    Ok(bookmark)
}

/// Queues a fetch and stores the bookmark as pending. Browser HTML that no worker got to read is sent again instead.
pub(super) async fn refetch(change: &mut Change<'_>, old: &Bookmark, priority: Priority) -> Result<Bookmark> {
    let unread_html = match old.failed_without_being_read() {
        true => articles::browser_html(change.connection(), old.id).await?,
        false => None,
    };
    let mut bookmark = old.clone();
    request_page(change, &mut bookmark, unread_html.map_or(PageRequest::Fetch, PageRequest::BrowserHtml), priority)
        .await?;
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
    let current = current_task(change, bookmark).await?;
    let priority = current.as_ref().map_or(priority, |task| priority.min(task.priority));
    let html = match request {
        PageRequest::Fetch if current.as_ref().is_some_and(|task| makes_fetch_unnecessary(task, priority)) => {
            return Ok(());
        }
        PageRequest::Fetch => None,
        PageRequest::BrowserHtml(html) => {
            articles::set_browser_html(change.connection(), bookmark.id, Some(&html)).await?;
            Some(html)
        }
    };
    tasks::remove(change.tasks(), current.map(|task| task.id).as_slice()).await?;
    change.queue_page_reads(vec![(bookmark, html)], priority).await
}

/// Returns the task that is to read the bookmark's page, if it has one.
pub(super) async fn current_task(change: &mut Change<'_>, bookmark: &Bookmark) -> Result<Option<Task>> {
    Ok(tasks::for_subjects(change.connection(), &Kind::PAGE_READS, &[bookmark.id]).await?.pop())
}

/// Whether a bookmark's task can stay when a fetch is requested.
///
/// Replacing a leased task would leave two copies in the queue, one of which the per-host limit would not count. And a
/// task that was never sent may be in the dispatcher's hands right now.
fn makes_fetch_unnecessary(task: &Task, priority: Priority) -> bool {
    let is_about_to_be_sent = task.sent.is_none() && task.priority <= priority;
    task.kind == Kind::BrowserPage || task.kind == Kind::Fetch && (task.is_leased() || is_about_to_be_sent)
}
