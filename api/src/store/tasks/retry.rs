//! What follows a failure: another try, or the end.

use std::time::Duration;

use gistmark_queue::{Failure, FailureCode};

use super::{Priority, SUSPECTS_LANE, TaskState};
use crate::Result;
use crate::db::sql;
use crate::store::change::Change;
use crate::time::{DAY, MINUTE, Timestamp};

/// The pause after each passing failure. One more failure than there are pauses is final.
const BACK_OFF: [Duration; 3] = [Duration::from_secs(2), Duration::from_secs(6), Duration::from_secs(20)];
const LONGEST_RETRY_AFTER: Duration = DAY;
/// How long a host's "too many requests" may hold back its other links.
const LONGEST_HOST_PAUSE: Duration = MINUTE.saturating_mul(5);
/// Every task that a dying worker held is interrupted once. One that it happens to twice may be the cause.
const INTERRUPTIONS_OF_A_SUSPECT: i64 = 2;
const MOST_INTERRUPTIONS: i64 = 10;

pub(in crate::store) enum Verdict {
    Retry(Retry),
    GiveUp(Failure),
}

pub(in crate::store) struct Retry {
    due: Timestamp,
    was_interrupted: bool,
    /// Until when the host wants no background work.
    host_pause: Option<Timestamp>,
}

impl TaskState {
    pub fn judge(&self, failure: &Failure, now: Timestamp) -> Verdict {
        if failure.code == FailureCode::Interrupted {
            if self.interruptions + 1 < MOST_INTERRUPTIONS {
                return Verdict::Retry(Retry { due: now, was_interrupted: true, host_pause: None });
            }
            let message = format!("a worker stopped {MOST_INTERRUPTIONS} times while it was reading this page");
            return Verdict::GiveUp(Failure::new(FailureCode::Interrupted, message));
        }
        let back_off = usize::try_from(self.attempts).ok().and_then(|attempts| BACK_OFF.get(attempts));
        let Some(&back_off) = back_off.filter(|_| failure.is_passing()) else {
            return Verdict::GiveUp(failure.clone());
        };
        let asked = failure.retry_after_secs.map(|secs| Duration::from_secs(secs.max(1)).min(LONGEST_RETRY_AFTER));
        let wait = asked.unwrap_or(back_off);
        let host_pause = (failure.status == Some(429)).then(|| now + wait.min(LONGEST_HOST_PAUSE));
        Verdict::Retry(Retry { due: now + wait, was_interrupted: false, host_pause })
    }
}

impl Change<'_> {
    pub async fn retry(&mut self, task: &TaskState, retry: &Retry) -> Result<()> {
        let attempts = task.attempts + i64::from(!retry.was_interrupted);
        let interruptions = task.interruptions + i64::from(retry.was_interrupted);
        let lane = if interruptions >= INTERRUPTIONS_OF_A_SUSPECT { SUSPECTS_LANE } else { &task.host };
        let update = sql!(
            "UPDATE tasks SET attempts = ?, interruptions = ?, lane = ?, due = ?, leased_until = NULL WHERE id = ?",
            attempts,
            interruptions,
            lane,
            retry.due,
            task.id,
        );
        update.execute(self.connection()).await?;
        self.schedule.lane_is_due(lane, task.priority(), retry.due);
        if let Some(ends) = retry.host_pause {
            self.schedule.pause(&task.host, Priority::Background, ends);
        }
        Ok(())
    }
}
