//! Work for the workers, which waits in the database until it is due.
//!
//! A task has a [`Kind`] and a subject: the id of the row that it works for. This module sends, paces and retries tasks
//! of any kind. What a result does to the subject is up to the feature that created the task.
//!
//! Tasks wait in lanes, one for each queue, host and priority, and the table `lanes` says when each lane next has a task
//! due. So choosing what to send costs the same with a hundred tasks as with a hundred thousand. A task that has been
//! sent is *leased* until its result arrives or the lease expires. A task that was interrupted twice is a *suspect*: it
//! may be crashing workers, so suspects are sent one at a time.

mod capacity;
mod counts;
mod due;
mod enqueue;
mod expiry;
mod kind;
mod lease;
mod retry;
mod schedule;
mod task;

pub(crate) use counts::{count, count_active};
pub(crate) use due::{due_work, end_of_idle_hosts_pauses, has_overdue_work};
pub(crate) use enqueue::{NewTask, add, cancel, cancel_unless_queued, exists_for, for_subjects, for_urls, remove};
pub(crate) use expiry::{interrupted, release, release_all, renew_or_expire_leases};
pub(crate) use kind::{Kind, SubjectType};
pub(crate) use lease::{lease, lease_overdue};
pub(crate) use retry::retry_or_give_up;
pub(crate) use schedule::delete_old_pauses;
pub(crate) use task::{AnsweredTask, Priority, Task, TaskId};

use crate::time::Timestamp;
use schedule::Schedule;

/// A database transaction that may change tasks. It collects the changes to lanes, and writes them at its end.
pub(crate) struct Transaction {
    pub sql: crate::db::Transaction,
    now: Timestamp,
    schedule: Schedule,
}

impl Transaction {
    pub fn new(sql: crate::db::Transaction, now: Timestamp) -> Self {
        Self { sql, now, schedule: Schedule::default() }
    }

    /// Writes the changes to lanes, and returns whether the dispatcher should be woken after the commit.
    pub async fn save_schedule(&mut self) -> sqlx::Result<bool> {
        std::mem::take(&mut self.schedule).save(&mut self.sql).await
    }
}
