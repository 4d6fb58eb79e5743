//! Decides whether a failed task is tried again, and when.

use std::time::Duration;

use gistmark_queue::{Failure, FailureCode};

use super::task::SUSPECTS_LANE;
use super::{Priority, Task, Transaction};
use crate::Result;
use crate::db::sql;
use crate::model::Outcome;
use crate::time::{DAY, MINUTE};

/// The wait after each transient failure. The failure after the last wait is final.
const BACK_OFF: [Duration; 3] = [Duration::from_secs(2), Duration::from_secs(6), Duration::from_secs(20)];
const MAX_RETRY_AFTER: Duration = DAY;
/// The longest that a host's "429 Too Many Requests" holds back its other background tasks.
const MAX_HOST_PAUSE: Duration = MINUTE.saturating_mul(5);
/// A worker that dies interrupts every task that it holds. A task that is interrupted twice may be the cause.
const INTERRUPTIONS_UNTIL_SUSPECT: i64 = 2;
const MAX_INTERRUPTIONS: i64 = 10;

/// Schedules another attempt at a task, unless the failure is permanent or the task has no attempts left.
pub(crate) async fn retry_or_give_up<'a>(
    transaction: &mut Transaction,
    task: &mut Task,
    failure: &'a Failure,
) -> Result<Outcome<'a>> {
    let (now, settings) = (transaction.now, task.kind.settings());
    if !settings.retries {
        return Ok(Outcome::Failed(failure.clone()));
    }
    if failure.code == FailureCode::Interrupted {
        if task.interruptions + 1 >= MAX_INTERRUPTIONS {
            let message = format!("a worker stopped {MAX_INTERRUPTIONS} times while it was reading this page");
            return Ok(Outcome::Failed(Failure::new(FailureCode::Interrupted, message)));
        }
        task.interruptions += 1;
        task.due = now;
    } else {
        let Some(wait) = wait_before_retry(task, failure) else { return Ok(Outcome::Failed(failure.clone())) };
        task.attempts += 1;
        task.due = now + wait;
        if let Some(host) = task.host.as_ref().filter(|_| failure.status == Some(429)) {
            transaction.schedule.pause_host(host, Priority::Background, now + wait.min(MAX_HOST_PAUSE));
        }
    }
    let is_suspect = task.interruptions >= INTERRUPTIONS_UNTIL_SUSPECT;
    task.lane = if is_suspect { SUSPECTS_LANE } else { task.host_lane() }.to_owned();
    task.leased_until = None;

    let update = sql!(
        "UPDATE tasks SET attempts = ?, interruptions = ?, lane = ?, due = ?, leased_until = NULL WHERE id = ?",
        task.attempts,
        task.interruptions,
        task.lane.as_str(),
        task.due,
        task.id,
    );
    update.execute(&mut transaction.sql).await?;
    transaction.schedule.set_lane_due(settings.queue, &task.lane, task.priority, task.due);
    Ok(Outcome::WillRetry(failure))
}

/// Returns `None` if the failure is final.
fn wait_before_retry(task: &Task, failure: &Failure) -> Option<Duration> {
    let back_off = *BACK_OFF.get(usize::try_from(task.attempts).ok()?).filter(|_| failure.is_passing())?;
    Some(failure.retry_after_secs.map_or(back_off, |secs| Duration::from_secs(secs.max(1)).min(MAX_RETRY_AFTER)))
}
