//! Gets the title and description of a page that is not saved yet, for a save form.
//!
//! Each owner has separate previews, so a quick answer never reveals that someone else asked for the same page.

use std::time::Duration;

use crate::db::{Columns, Connection, Sql, columns, sql};
use crate::model::{BookmarkUrl, Outcome};
use crate::store::Change;
use crate::tasks::{self, AnsweredTask, Kind, NewTask, Priority, Task};
use crate::time::{MINUTE, Timestamp};
use crate::{Library, Result, Store};

/// Long enough to fill in a form and save the page.
const KEPT_FOR: Duration = MINUTE.saturating_mul(10);
/// After this time, no one is waiting for the preview's task any more.
const AWAITED_FOR: Duration = MINUTE;
/// A browser extension may ask at every switch of tabs, whether or not a worker is running.
const MAX_TASKS_PER_OWNER: usize = 8;

#[derive(Debug, Clone, Default)]
pub(crate) struct Preview {
    id: i64,
    pub title: Option<String>,
    pub description: Option<String>,
    /// When it was requested.
    pub created: Timestamp,
}

columns!(Preview { id, title, description, created });

/// How far a preview's task has come.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Progress {
    Unsent,
    Leased,
    #[default]
    Finished,
}

/// Returns the preview that this owner requested recently, if any.
pub(crate) async fn find(library: &Library, url: &BookmarkUrl) -> Result<Option<(Preview, Progress)>> {
    let found = load(&mut *library.reader().await?, library, url).await?;
    let is_current = |preview: &Preview| preview.created > library.now() - KEPT_FOR;
    Ok(found.filter(|(preview, progress)| *progress != Progress::Finished || is_current(preview)))
}

/// Queues a task to read the page, unless it has one already or the owner has too many.
pub(crate) async fn request(library: &Library, url: &BookmarkUrl) -> Result<()> {
    let mut change = library.change().await?;
    let known = load(change.connection(), library, url).await?;
    if known.is_some_and(|(_, progress)| progress != Progress::Finished) || !make_room(&mut change, library).await? {
        return Ok(());
    }
    let upsert = sql!(
        "INSERT INTO previews (owner_id, url_key, created) VALUES (?, ?, ?)
         ON CONFLICT (url_key, owner_id) DO UPDATE SET created = excluded.created RETURNING id",
        library.owner,
        url.key().as_bytes(),
        change.now,
    );
    let (subject,) = upsert.one(change.connection()).await?;
    let (kind, owner_id, url) = (Kind::Preview, library.owner, url.clone());
    tasks::add(change.tasks(), vec![NewTask { kind, subject, owner_id, url, priority: Priority::Now, html: None }])
        .await?;
    change.commit().await
}

/// Handles the result of a preview's task.
pub(crate) async fn handle_result(change: &mut Change<'_>, answer: &AnsweredTask<'_>) -> Result<()> {
    if let Outcome::Read(page) = answer.outcome {
        let (title, description) = (page.details.title.as_deref(), page.details.description.as_deref());
        let update = sql!(
            "UPDATE previews SET title = ?, description = ? WHERE id = ?",
            title,
            description,
            answer.task.subject
        );
        update.execute(change.connection()).await?;
    }
    Ok(())
}

/// Cancels the tasks that no one waits for, and deletes old previews.
pub(crate) async fn delete_expired(store: &Store) -> Result<()> {
    let mut change = store.change().await?;
    let has_task = || tasks::exists_for(&[Kind::Preview], "previews.id");
    let abandoned = sql!("SELECT id FROM previews WHERE created < ? AND ", change.now - AWAITED_FOR).then(has_task());
    let abandoned: Vec<i64> = abandoned.column(change.connection()).await?;
    tasks::cancel_unless_queued(change.tasks(), Kind::Preview, &abandoned).await?;
    let delete = sql!("DELETE FROM previews WHERE created < ? AND NOT ", change.now - KEPT_FOR).then(has_task());
    delete.execute(change.connection()).await?;
    change.commit().await
}

async fn load(
    connection: &mut Connection,
    library: &Library,
    url: &BookmarkUrl,
) -> Result<Option<(Preview, Progress)>> {
    let this_one = sql!(" FROM previews WHERE url_key = ? AND owner_id = ?", url.key().as_bytes(), library.owner);
    let query = sql!("SELECT ").then(Preview::names()).then(this_one);
    let Some(preview) = query.clone().optional::<Preview>(connection).await? else { return Ok(None) };
    match tasks::for_subjects(connection, &[Kind::Preview], &[preview.id]).await?.pop() {
        Some(task) if task.is_leased() => Ok(Some((preview, Progress::Leased))),
        Some(_) => Ok(Some((preview, Progress::Unsent))),
        // The result may have arrived between the two queries.
        None => Ok(query.optional(connection).await?.map(|preview| (preview, Progress::Finished))),
    }
}

/// Returns whether the owner may have another task. At the limit, the oldest unsent one is dropped, since the user has
/// left that page.
async fn make_room(change: &mut Change<'_>, library: &Library) -> Result<bool> {
    let pending = sql!("SELECT id FROM previews WHERE owner_id = ? AND ", library.owner);
    let pending: Vec<i64> =
        pending.then(tasks::exists_for(&[Kind::Preview], "previews.id")).column(change.connection()).await?;
    if pending.len() < MAX_TASKS_PER_OWNER {
        return Ok(true);
    }
    let tasks: Vec<Task> = tasks::for_subjects(change.connection(), &[Kind::Preview], &pending).await?;
    let oldest = tasks.iter().filter(|task| !task.is_leased()).min_by_key(|task| task.id).map(|task| task.subject);
    let dropped = tasks::cancel_unless_queued(change.tasks(), Kind::Preview, oldest.as_slice()).await?;
    Ok(sql!("DELETE FROM previews WHERE id IN ").then(Sql::list(dropped)).execute(change.connection()).await? > 0)
}
