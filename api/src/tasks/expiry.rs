//! Deals with leased tasks that have had no result.

use gistmark_queue::{Failure, FailureCode, Queue, TaskResult};

use super::task::select;
use super::{Task, Transaction};
use crate::db::{Connection, Engine, Sql, sql};
use crate::{Limits, Result};

/// A task fails after this many expired leases. A minimal worker cannot report a failure: it just sends no result.
const MAX_EXPIRED_LEASES: i64 = 10;

const IS_LEASED: &str = "leased_until IS NOT NULL";

/// Renews the leases of tasks that are still in the queue, and puts tasks with expired leases back in their lanes.
/// Returns a failure for each task that has had too many leases, for the caller to apply.
///
/// A queue keeps its order, so the `waiting` messages in it are the tasks that were sent last. No worker has had those.
/// Renewing them is why a day without workers uses up no attempts and piles up no copies.
///
/// While `results_waiting` is true, any task may have been answered already, so no lease expires.
pub(crate) async fn renew_or_expire_leases(
    transaction: &mut Transaction,
    queue: Queue,
    limits: Limits,
    waiting: usize,
    results_waiting: bool,
) -> Result<Vec<TaskResult>> {
    let now = transaction.now;
    let leased = select(IS_LEASED).then(sql!(" AND queue = ? ORDER BY sent DESC", queue.name()));
    let leased: Vec<Task> = leased.then(Engine::of(&transaction.sql).skip_locked()).all(&mut transaction.sql).await?;
    let (in_queue, with_workers) = leased.split_at(waiting.min(leased.len()));

    let half_used = in_queue.iter().filter(|task| task.leased_until < Some(now + limits.lease / 2));
    let renew = sql!("UPDATE tasks SET leased_until = ? WHERE id IN ", now + limits.lease);
    renew.then(Sql::list(half_used.map(|task| task.id))).execute(&mut transaction.sql).await?;

    let expired = with_workers.iter().filter(|task| !results_waiting && task.leased_until <= Some(now)).cloned();
    let (failed, to_resend): (Vec<_>, Vec<_>) = expired.partition(|task| task.expired_leases + 1 >= MAX_EXPIRED_LEASES);
    for task in &to_resend {
        tracing::info!(bookmark = task.bookmark_id(), "a lease ran out; sending the task again");
    }
    return_to_lanes(transaction, &to_resend, true).await?;

    let message = format!("workers took this page {MAX_EXPIRED_LEASES} times and never answered");
    let failure = Failure::new(FailureCode::Other("no_answer".to_owned()), message);
    Ok(failed.iter().map(|task| task.failed(failure.clone())).collect())
}

/// Puts tasks that never reached the broker back in their lanes. This does not count against them.
pub(crate) async fn release(transaction: &mut Transaction, ids: &[i64]) -> Result<()> {
    release_where(transaction, select(IS_LEASED).then(" AND id IN ").then(Sql::list(ids.iter().copied()))).await
}

/// Puts every leased task back in its lane. In-process queues need this, since their messages end with the process.
pub(crate) async fn release_all(transaction: &mut Transaction) -> Result<()> {
    release_where(transaction, select(IS_LEASED)).await
}

/// Returns an `interrupted` failure for every leased task. Call it when a process with in-process queues starts.
pub(crate) async fn interrupted(connection: &mut Connection) -> Result<Vec<TaskResult>> {
    let leased: Vec<Task> = select(IS_LEASED).all(connection).await?;
    let failure = Failure::new(FailureCode::Interrupted, "gistmark stopped while it was reading this page");
    Ok(leased.iter().map(|task| task.failed(failure.clone())).collect())
}

async fn release_where(transaction: &mut Transaction, query: Sql) -> Result<()> {
    let tasks = query.then(Engine::of(&transaction.sql).skip_locked()).all(&mut transaction.sql).await?;
    return_to_lanes(transaction, &tasks, false).await
}

/// The tasks keep their old `due`, which puts them at the front of their lanes.
async fn return_to_lanes(transaction: &mut Transaction, tasks: &[Task], lease_expired: bool) -> Result<()> {
    let update = sql!("UPDATE tasks SET leased_until = NULL, lapses = lapses + ? WHERE id IN ", lease_expired);
    update.then(Sql::list(tasks.iter().map(|task| task.id))).execute(&mut transaction.sql).await?;
    for task in tasks {
        transaction.schedule.set_lane_due(task.kind.settings().queue, &task.lane, task.priority, task.due);
    }
    Ok(())
}
