//! Choosing the tasks to send next.

use std::collections::HashMap;
use std::time::Duration;

use gistmark_queue::{Backlog, Task};

use super::load::Load;
use super::{Limits, Priority, SELECT, TaskState};
use crate::Result;
use crate::db::{Connection, Engine, Sql, sql};
use crate::store::Store;
use crate::store::change::Change;
use crate::time::Timestamp;

/// Names the lock by which dispatchers on Postgres take turns.
const DISPATCH_LOCK: i64 = 0x6769_7374_6d61_726b;

/// Tasks that now have a lease, and are to be published in this order.
#[derive(Debug, Default)]
pub(crate) struct Leased {
    pub ids: Vec<i64>,
    pub messages: Vec<Task>,
}

impl Store {
    /// Leases the tasks whose turn it is, given how their queue stands.
    pub(crate) async fn lease_tasks(&self, limits: Limits, backlog: Backlog) -> Result<Leased> {
        let mut change = Change::begin(self, &[]).await?;
        if self.db.engine() == Engine::Postgres {
            sql!("SELECT 1 FROM pg_advisory_xact_lock(?)", DISPATCH_LOCK).execute(change.connection()).await?;
            change.now = self.now();
        }
        let now = change.now;
        let mut load = Load::read(change.connection(), limits, backlog, now).await?;
        let mut leased = Leased::default();
        for priority in [Priority::Now, Priority::Background, Priority::Check] {
            for lane in due_lanes(change.connection(), &load, priority, now).await? {
                change.serve_lane(&lane, priority, &mut load, &mut leased).await?;
            }
        }
        change.commit().await?;
        Ok(leased)
    }
}

/// Enough lanes to fill the room that there is, even if every busy host's comes first.
async fn due_lanes(
    connection: &mut Connection,
    load: &Load,
    priority: Priority,
    now: Timestamp,
) -> Result<Vec<String>> {
    if load.room(priority) == 0 {
        return Ok(Vec::new());
    }
    let wanted = load.room(priority) + load.busy_hosts();
    let query =
        sql!("SELECT lane FROM lanes WHERE priority = ? AND due <= ? ORDER BY due LIMIT ?", priority, now, wanted);
    Ok(query.then(Engine::of(connection).skip_locked()).column(connection).await?)
}

impl Change<'_> {
    async fn serve_lane(&mut self, lane: &str, priority: Priority, load: &mut Load, leased: &mut Leased) -> Result<()> {
        let slots = load.slots(lane, priority).min(load.room(priority));
        if slots == 0 {
            return Ok(());
        }
        let in_lane = sql!("lane = ? AND priority = ? AND leased_until IS NULL", lane, priority);
        let due = sql!(" AND due <= ? ORDER BY due, id LIMIT ?", self.now, slots);
        let query = Sql::from(SELECT).then("WHERE ").then(in_lane.clone()).then(due);
        let tasks: Vec<TaskState> =
            query.then(Engine::of(self.connection()).skip_locked()).all(self.connection()).await?;
        let mut chosen = Vec::with_capacity(tasks.len());
        for task in tasks {
            // A suspect's lane is not its host's, and both must have a slot.
            if load.slots(&task.host, priority) > 0 {
                load.add(&task);
                chosen.push(task);
            }
        }
        self.lease(&chosen, load.limits, leased).await?;

        let next = sql!("SELECT due FROM tasks WHERE ").then(in_lane).then(" ORDER BY due LIMIT 1");
        let statement = match next.column::<Timestamp>(self.connection()).await?.pop() {
            Some(due) => sql!("UPDATE lanes SET due = ?", due),
            None => sql!("DELETE FROM lanes"),
        };
        statement.then(sql!(" WHERE lane = ? AND priority = ?", lane, priority)).execute(self.connection()).await?;
        Ok(())
    }

    async fn lease(&mut self, tasks: &[TaskState], limits: Limits, leased: &mut Leased) -> Result<()> {
        if tasks.is_empty() {
            return Ok(());
        }
        // A microsecond apart, so that `sent` gives the order of the queue.
        let places = (leased.ids.len() as u64..).map(Duration::from_micros);
        let times = tasks.iter().zip(places).map(|(task, place)| sql!("WHEN ? THEN ?", task.id, self.now + place));
        let lease = sql!("UPDATE tasks SET leased_until = ?, sent = CASE id ", self.now + limits.lease)
            .then(Sql::join(times, " "))
            .then(" END WHERE id IN ")
            .then(Sql::list(tasks.iter().map(|task| task.id)))
            .then(" RETURNING id, html");
        let mut pages: HashMap<i64, Option<String>> = lease.all(self.connection()).await?.into_iter().collect();
        for task in tasks {
            if !task.is_browser_page() && !limits.host_delay.is_zero() {
                self.schedule.pause(&task.host, Priority::Now, self.now + limits.host_delay);
            }
            let (task_id, html) = (Some(task.task_id().to_string()), pages.remove(&task.id).flatten());
            leased.ids.push(task.id);
            leased.messages.push(Task { url: task.url.clone(), task_id, html });
        }
        Ok(())
    }
}
