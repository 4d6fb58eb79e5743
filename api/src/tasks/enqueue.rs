//! Creates, finds and removes tasks.

use super::task::{NO_HOST_LANE, select};
use super::{Kind, Priority, Task, Transaction};
use crate::Result;
use crate::db::{Connection, Engine, Sql, sql};
use crate::model::{Bookmark, BookmarkUrl, UrlKey};

pub(crate) struct NewTask {
    pub kind: Kind,
    pub subject: i64,
    pub owner_id: i64,
    pub url: BookmarkUrl,
    pub priority: Priority,
    /// The page as the user's browser sent it.
    pub html: Option<String>,
}

impl NewTask {
    pub fn for_bookmark(kind: Kind, bookmark: &Bookmark, priority: Priority) -> Result<Self> {
        let (subject, owner_id) = (bookmark.id, bookmark.owner_id);
        Ok(Self { kind, subject, owner_id, url: bookmark.parsed_url()?, priority, html: None })
    }
}

/// Adds tasks that are due at once. A subject can have one task of each kind.
pub(crate) async fn add(transaction: &mut Transaction, tasks: Vec<NewTask>) -> Result<()> {
    let (mut rows, now) = (Vec::with_capacity(tasks.len()), transaction.now);
    for NewTask { kind, subject, owner_id, url, priority, html } in tasks {
        let settings = kind.settings();
        let host = settings.contacts_host.then(|| url.server());
        let lane = host.as_deref().unwrap_or(NO_HOST_LANE);
        transaction.schedule.set_lane_due(settings.queue, lane, priority, now);
        rows.push([
            kind.name().into(),
            subject.into(),
            owner_id.into(),
            url.parsed().as_str().into(),
            url.key().as_bytes().into(),
            settings.queue.name().into(),
            lane.into(),
            host.into(),
            priority.into(),
            now.into(),
            now.into(),
            html.into(),
        ]);
    }
    let insert =
        "INSERT INTO tasks (kind, subject, owner_id, url, url_key, queue, lane, host, priority, created, due, html)";
    Ok(Sql::insert(&mut transaction.sql, insert, rows, "").await?)
}

/// Returns the tasks of these kinds that these subjects have.
pub(crate) async fn for_subjects(connection: &mut Connection, kinds: &[Kind], subjects: &[i64]) -> Result<Vec<Task>> {
    Ok(select(of_subjects(kinds, subjects)).all(connection).await?)
}

/// Returns an SQL condition that holds if the row whose id is in `column` has a task of one of these kinds.
pub(crate) fn exists_for(kinds: &[Kind], column: &'static str) -> Sql {
    sql!("EXISTS ").then(sql!("SELECT 1 FROM tasks WHERE subject = ").then(column).then(and_kind_in(kinds)).bracketed())
}

/// Returns these owners' tasks for these URLs, oldest first, each with the key of its URL.
pub(crate) async fn for_urls(
    connection: &mut Connection,
    keys: &[UrlKey],
    owners: &[i64],
) -> Result<Vec<(UrlKey, Task)>> {
    let condition = sql!("url_key IN ").then(Sql::list(keys.iter().map(UrlKey::as_bytes)));
    let condition = condition.then(" AND owner_id IN ").then(Sql::list(owners.iter().copied()));
    let mut tasks: Vec<Task> = select(condition).all(connection).await?;
    tasks.sort_unstable_by_key(|task| task.id);
    tasks.into_iter().map(|task| Ok((BookmarkUrl::parse_any_length(&task.url)?.key(), task))).collect()
}

/// Removes the tasks of these kinds that these subjects have. A result for one of them is stale from now on.
pub(crate) async fn cancel(transaction: &mut Transaction, kinds: &[Kind], subjects: &[i64]) -> Result<()> {
    delete(transaction, of_subjects(kinds, subjects)).await
}

/// Like [`cancel`], but keeps a task that may still be in the queue, so that it goes on counting towards the limits.
/// Returns the subjects whose tasks were removed.
pub(crate) async fn cancel_unless_queued(
    transaction: &mut Transaction,
    kind: Kind,
    subjects: &[i64],
) -> Result<Vec<i64>> {
    let unclaimed = sql!("SELECT id FROM tasks WHERE (leased_until IS NULL OR lapses > 0) AND ");
    let unclaimed = unclaimed.then(of_subjects(&[kind], subjects)).then(Engine::of(&transaction.sql).skip_locked());
    let delete = sql!("DELETE FROM tasks WHERE id IN ").then(unclaimed.bracketed()).then(" RETURNING subject");
    Ok(delete.column(&mut transaction.sql).await?)
}

/// Removes tasks by their ids.
pub(crate) async fn remove(transaction: &mut Transaction, ids: &[i64]) -> Result<()> {
    if ids.is_empty() {
        return Ok(());
    }
    delete(transaction, sql!("id IN ").then(Sql::list(ids.iter().copied()))).await
}

async fn delete(transaction: &mut Transaction, condition: Sql) -> Result<()> {
    if sql!("DELETE FROM tasks WHERE ").then(condition).execute(&mut transaction.sql).await? > 0 {
        // A leased task that ends makes room for another.
        transaction.schedule.wake_dispatcher();
    }
    Ok(())
}

fn of_subjects(kinds: &[Kind], subjects: &[i64]) -> Sql {
    sql!("subject IN ").then(Sql::list(subjects.iter().copied())).then(and_kind_in(kinds))
}

fn and_kind_in(kinds: &[Kind]) -> Sql {
    sql!(" AND kind IN ").then(Sql::list(kinds.iter().map(|kind| kind.name())))
}
