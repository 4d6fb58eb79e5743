//! Chooses the tasks to send next, and leases them.

use std::collections::HashMap;
use std::time::Duration;

use gistmark_queue::{Backlog, Queue, TaskResult};
use strum::IntoEnumIterator;

use super::capacity::Capacity;
use super::task::select;
use super::{Priority, Task, Transaction, renew_or_expire_leases};
use crate::db::{Engine, Sql, sql};
use crate::time::{Clock, Timestamp};
use crate::{Limits, Result};

/// The key of the advisory lock with which dispatchers on Postgres take turns.
const DISPATCH_LOCK: i64 = 0x6769_7374_6d61_726b;

/// Tasks that have just been leased, in the order in which they must be published.
#[derive(Debug, Default)]
pub(crate) struct Leased {
    pub ids: Vec<i64>,
    pub messages: Vec<gistmark_queue::Task>,
}

/// Leases as many of a queue's due tasks as the limits and its `backlog` allow, most urgent first.
pub(crate) async fn lease(
    transaction: &mut Transaction,
    queue: Queue,
    limits: Limits,
    backlog: Backlog,
    clock: &Clock,
) -> Result<Leased> {
    take_turn(transaction, clock).await?;
    lease_priorities(transaction, queue, limits, backlog, Priority::iter()).await
}

/// Does what a dispatcher would have done `delay` ago, but leases only the tasks for newly saved links.
///
/// Also returns a failure for each task that has had too many leases, for the caller to apply.
pub(crate) async fn lease_overdue(
    transaction: &mut Transaction,
    queue: Queue,
    limits: Limits,
    backlog: Backlog,
    clock: &Clock,
    delay: Duration,
) -> Result<(Leased, Vec<TaskResult>)> {
    take_turn(transaction, clock).await?;
    transaction.now = transaction.now - delay;
    let failures = renew_or_expire_leases(transaction, queue, limits, backlog.waiting, false).await?;
    Ok((lease_priorities(transaction, queue, limits, backlog, [Priority::Now]).await?, failures))
}

async fn take_turn(transaction: &mut Transaction, clock: &Clock) -> Result<()> {
    if Engine::of(&transaction.sql) == Engine::Postgres {
        sql!("SELECT 1 FROM pg_advisory_xact_lock(?)", DISPATCH_LOCK).execute(&mut transaction.sql).await?;
        // Waiting for the lock may have taken a while.
        transaction.now = clock.now();
    }
    Ok(())
}

async fn lease_priorities(
    transaction: &mut Transaction,
    queue: Queue,
    limits: Limits,
    backlog: Backlog,
    priorities: impl IntoIterator<Item = Priority>,
) -> Result<Leased> {
    let capacity = Capacity::read(&mut transaction.sql, queue, limits, backlog, transaction.now).await?;
    let mut pass = Pass { transaction, queue, limits, capacity, leased: Leased::default() };
    for priority in priorities {
        for lane in pass.due_lanes(priority).await? {
            pass.lease_from_lane(&lane, priority).await?;
        }
    }
    Ok(pass.leased)
}

/// One pass over a queue's lanes.
struct Pass<'a> {
    transaction: &'a mut Transaction,
    queue: Queue,
    limits: Limits,
    capacity: Capacity,
    leased: Leased,
}

impl Pass<'_> {
    /// Returns enough due lanes to fill the queue, even if all the busy ones come first.
    async fn due_lanes(&mut self, priority: Priority) -> Result<Vec<String>> {
        let free = self.capacity.free_in_queue(priority);
        if free == 0 {
            return Ok(Vec::new());
        }
        let query = sql!(
            "SELECT lane FROM lanes WHERE queue = ? AND priority = ? AND due <= ? ORDER BY due LIMIT ?",
            self.queue.name(),
            priority,
            self.transaction.now,
            free + self.capacity.busy_lanes(),
        );
        let connection = &mut *self.transaction.sql;
        Ok(query.then(Engine::of(connection).skip_locked()).column(connection).await?)
    }

    async fn lease_from_lane(&mut self, lane: &str, priority: Priority) -> Result<()> {
        let free = self.capacity.free_in_lane(lane, priority).min(self.capacity.free_in_queue(priority));
        if free == 0 {
            return Ok(());
        }
        let this_lane = sql!("queue = ? AND lane = ? AND priority = ?", self.queue.name(), lane, priority);
        let waiting = this_lane.clone().then(" AND leased_until IS NULL");
        let due =
            select(waiting.clone()).then(sql!(" AND due <= ? ORDER BY due, id LIMIT ?", self.transaction.now, free));
        let due = due.then(Engine::of(&self.transaction.sql).skip_locked());
        let mut tasks: Vec<Task> = due.all(&mut self.transaction.sql).await?;
        tasks.retain(|task| {
            // A suspect waits in the suspects' lane, but its host must have room for it too.
            let has_room = self.capacity.free_in_lane(task.host_lane(), priority) > 0;
            if has_room {
                self.capacity.add(task);
            }
            has_room
        });
        self.lease_tasks(tasks).await?;

        let next = sql!("SELECT due FROM tasks WHERE ").then(waiting).then(" ORDER BY due LIMIT 1");
        let statement = match next.column::<Timestamp>(&mut self.transaction.sql).await?.pop() {
            Some(due) => sql!("UPDATE lanes SET due = ?", due),
            None => sql!("DELETE FROM lanes"),
        };
        statement.then(" WHERE ").then(this_lane).execute(&mut self.transaction.sql).await?;
        Ok(())
    }

    async fn lease_tasks(&mut self, tasks: Vec<Task>) -> Result<()> {
        if tasks.is_empty() {
            return Ok(());
        }
        let now = self.transaction.now;
        // The times are a microsecond apart, so that `sent` gives the tasks' order in the queue.
        let offsets = (self.leased.ids.len() as u64..).map(Duration::from_micros);
        let times = tasks.iter().zip(offsets).map(|(task, offset)| sql!("WHEN ? THEN ?", task.id, now + offset));
        let update = sql!("UPDATE tasks SET leased_until = ?, sent = CASE id ", now + self.limits.lease)
            .then(Sql::join(times, " "))
            .then(" END WHERE id IN ")
            .then(Sql::list(tasks.iter().map(|task| task.id)))
            .then(" RETURNING id, html");
        let mut pages: HashMap<i64, Option<String>> =
            update.all(&mut self.transaction.sql).await?.into_iter().collect();
        for task in tasks {
            if let Some(host) = task.host.as_ref().filter(|_| !self.limits.host_delay.is_zero()) {
                self.transaction.schedule.pause_host(host, Priority::Now, now + self.limits.host_delay);
            }
            let (task_id, html) = (Some(task.message_id().to_string()), pages.remove(&task.id).flatten());
            self.leased.ids.push(task.id);
            self.leased.messages.push(gistmark_queue::Task { url: task.url, task_id, html });
        }
        Ok(())
    }
}
