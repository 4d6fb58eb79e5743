//! Matches results to the tasks that they answer, and hands each to the handler of its task's kind.

use std::collections::BTreeSet;

use crate::db::{Sql, sql};
use crate::features::{bookmarks, previews};
use crate::model::{FetchResult, Outcome, Purpose, UrlKey};
use crate::store::{Change, row};
use crate::tasks::{self, AnsweredTask, Kind, Task, TaskId};
use crate::{Result, Store};

async fn handle(change: &mut Change<'_>, answer: &AnsweredTask<'_>) -> Result<()> {
    match answer.task.kind {
        Kind::Fetch => bookmarks::handle_result(change, answer, Purpose::Fetch).await,
        Kind::BrowserPage => bookmarks::handle_result(change, answer, Purpose::BrowserPage).await,
        Kind::LinkCheck => bookmarks::handle_result(change, answer, Purpose::LinkCheck).await,
        Kind::Preview => previews::handle_result(change, answer).await,
    }
}

/// A result with the tasks that it answers.
struct Matched<'a> {
    result: &'a FetchResult,
    task_id: Option<TaskId>,
    answered: Vec<AnsweredTask<'a>>,
}

/// Applies results in order, in one transaction. Applying a result again changes nothing.
pub(super) async fn apply(store: &Store, results: &[FetchResult]) -> Result<()> {
    let keys: Vec<UrlKey> = results.iter().map(|result| result.url.key()).collect();
    let owners = owners_of(store, &keys).await?;
    let mut change = Change::begin(store, &owners).await?;
    let mut open_tasks = tasks::for_urls(change.connection(), &keys, &owners).await?;
    let mut matches = Vec::with_capacity(results.len());
    for (result, &key) in results.iter().zip(&keys) {
        matches.push(match_result(&mut change, &mut open_tasks, result, key).await?);
    }

    let all_answered = || matches.iter().flat_map(|matched| &matched.answered);
    let finished = all_answered().filter(|answer| !matches!(answer.outcome, Outcome::WillRetry(_)));
    tasks::remove(change.tasks(), &Vec::from_iter(finished.map(|answer| answer.task.id))).await?;
    change.preload(&Vec::from_iter(all_answered().filter_map(|answer| answer.task.bookmark_id()))).await?;
    for matched in &matches {
        if matched.answered.is_empty() {
            apply_unrequested(&mut change, matched, &owners, &open_tasks).await?;
        }
        for answer in &matched.answered {
            handle(&mut change, answer).await?;
        }
    }

    let now = change.now;
    store.signals.set_last_result(now);
    change.commit().await?;
    for AnsweredTask { task, result, .. } in all_answered() {
        if let Some(sent) = task.sent {
            store.metrics.count_fetch(result.page.as_ref().err().map(|failure| &failure.code), now.since(sent));
        }
    }
    Ok(())
}

/// Finds the tasks that a result answers, and schedules any retries.
async fn match_result<'a>(
    change: &mut Change<'_>,
    open_tasks: &mut Vec<(UrlKey, Task)>,
    result: &'a FetchResult,
    key: UrlKey,
) -> Result<Matched<'a>> {
    let id = result.task_id.as_deref().and_then(TaskId::parse);
    let mut answered = Vec::new();
    for mut task in take_answered(open_tasks, key, id, result.page.is_ok()) {
        let outcome = match &result.page {
            Err(failure) if id.is_some() || task.is_leased() => {
                tasks::retry_or_give_up(change.tasks(), &mut task, failure).await?
            }
            _ => result.final_outcome(),
        };
        if matches!(outcome, Outcome::WillRetry(_)) {
            open_tasks.push((key, task.clone()));
        }
        answered.push(AnsweredTask { task, result, outcome });
    }
    Ok(Matched { result, task_id: id, answered })
}

/// Returns every owner who has a task or a bookmark with one of these URLs.
async fn owners_of(store: &Store, keys: &[UrlKey]) -> Result<Vec<i64>> {
    let keys = Sql::list(keys.iter().map(UrlKey::as_bytes));
    let of_tasks = sql!("SELECT owner_id FROM tasks WHERE url_key IN ").then(keys.clone());
    let query =
        of_tasks.then(" UNION ALL SELECT owner_id FROM bookmarks WHERE deleted IS NULL AND url_key IN ").then(keys);
    let owners: Vec<i64> = query.column(&mut *store.reader().await?).await?;
    Ok(BTreeSet::from_iter(owners).into_iter().collect())
}

/// Takes the tasks that a result answers out of `tasks`.
///
/// A result with an id answers that task alone. One without an id is matched by URL, and never to a task with browser
/// HTML. If it is a failure, it counts only against tasks that were sent, where there are any.
fn take_answered(tasks: &mut Vec<(UrlKey, Task)>, key: UrlKey, id: Option<TaskId>, is_success: bool) -> Vec<Task> {
    let is_fetch_of_url = |(url, task): &(UrlKey, Task)| *url == key && task.kind.settings().contacts_host;
    let leased_only = !is_success && tasks.iter().any(|entry| is_fetch_of_url(entry) && entry.1.is_leased());
    let is_answered = |entry: &mut (UrlKey, Task)| match id {
        Some(id) => entry.0 == key && entry.1.is_answered_by(id, is_success),
        None => is_fetch_of_url(entry) && (entry.1.is_leased() || !leased_only),
    };
    tasks.extract_if(.., is_answered).map(|(_, task)| task).collect()
}

/// Handles a result that answers no task. With a task's id it is stale, and without one it applies by its URL.
async fn apply_unrequested(
    change: &mut Change<'_>,
    &Matched { result, task_id, .. }: &Matched<'_>,
    owners: &[i64],
    open_tasks: &[(UrlKey, Task)],
) -> Result<()> {
    let with_url = row::with_urls(change.connection(), owners, &[result.url.key()]).await?;
    if with_url.is_empty() {
        tracing::info!(url = result.url.without_credentials(), "dropped a result for a URL that no one has saved");
    } else if task_id.is_some() {
        tracing::debug!(url = result.url.without_credentials(), "dropped a stale result");
        return Ok(());
    }
    // A bookmark that still has a task is waiting for the page that its browser sent.
    let has_task = |id| open_tasks.iter().any(|(_, task)| task.bookmark_id() == Some(id));
    for bookmark in with_url.iter().filter(|bookmark| !has_task(bookmark.id)) {
        bookmarks::handle_unrequested_result(change, bookmark, result).await?;
    }
    Ok(())
}
