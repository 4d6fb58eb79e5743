//! The limits on a queue's leased tasks: in total, waiting in the broker, and for each host.

use std::collections::HashMap;

use gistmark_queue::{Backlog, Queue};

use super::task::{NO_HOST_LANE, SUSPECTS_LANE};
use super::{Priority, Task};
use crate::Limits;
use crate::db::{Connection, sql};
use crate::time::Timestamp;

/// The most tasks that are leased at once. Background work leaves a quarter of this to links that users save.
const MAX_LEASED: usize = 1024;
/// The most tasks that wait in the broker.
const MAX_BACKLOG: usize = 256;
/// How many of those may be background work, which a newly saved link has to wait behind. At most half the backlog.
const BACKGROUND_BACKLOG_PER_WORKER: usize = 16;
/// The most leased tasks that contact no host. Each of them carries a page of up to 3 MiB.
const MAX_LEASED_WITHOUT_HOST: usize = 8;

/// Counts a queue's leased tasks, and says how many more may be sent.
///
/// Each queue is counted by itself, so a queue that no worker reads cannot hold up another. Pauses apply to all queues.
pub(super) struct Capacity {
    limits: Limits,
    backlog: Backlog,
    total_leased: usize,
    leased_by_lane: HashMap<String, usize>,
    /// For each paused host, the most urgent priority that has to wait.
    paused: HashMap<String, Priority>,
}

impl Capacity {
    pub async fn read(
        connection: &mut Connection,
        queue: Queue,
        limits: Limits,
        backlog: Backlog,
        now: Timestamp,
    ) -> sqlx::Result<Self> {
        let mut capacity =
            Self { limits, backlog, total_leased: 0, leased_by_lane: HashMap::new(), paused: HashMap::new() };
        let leased = sql!(
            "SELECT host, lane FROM tasks WHERE queue = ? AND leased_until IS NOT NULL ORDER BY sent",
            queue.name()
        );
        for (host, lane) in leased.all::<(Option<String>, String)>(connection).await? {
            capacity.count(host.as_deref().unwrap_or(NO_HOST_LANE), &lane);
        }
        for (host, priority) in sql!("SELECT host, priority FROM pauses WHERE ends > ?", now).all(connection).await? {
            let paused = capacity.paused.entry(host).or_insert(Priority::Lowest);
            *paused = Priority::from_repr(priority).unwrap_or(Priority::Lowest).min(*paused);
        }
        Ok(capacity)
    }

    /// A suspect counts towards the suspects' lane as well as its host's.
    fn count(&mut self, host_lane: &str, lane: &str) {
        self.total_leased += 1;
        *self.leased_by_lane.entry(host_lane.to_owned()).or_default() += 1;
        if lane == SUSPECTS_LANE {
            *self.leased_by_lane.entry(lane.to_owned()).or_default() += 1;
        }
    }

    /// Counts a task that is about to be sent.
    pub fn add(&mut self, task: &Task) {
        self.count(task.host_lane(), &task.lane);
        self.backlog.waiting += 1;
        if let Some(host) = task.host.as_ref().filter(|_| !self.limits.host_delay.is_zero()) {
            self.paused.insert(host.clone(), Priority::Now);
        }
    }

    /// Returns how many more tasks of this priority the queue may get.
    pub fn free_in_queue(&self, priority: Priority) -> usize {
        // A worker that polls does not count as a consumer, but it still needs work.
        let background = self.backlog.consumers.max(1).saturating_mul(BACKGROUND_BACKLOG_PER_WORKER);
        let (max_leased, max_backlog) = match priority {
            Priority::Now => (MAX_LEASED, MAX_BACKLOG),
            Priority::Background | Priority::Lowest => (MAX_LEASED / 4 * 3, background.min(MAX_BACKLOG / 2)),
        };
        max_leased.saturating_sub(self.total_leased).min(max_backlog.saturating_sub(self.backlog.waiting))
    }

    /// Returns how many more tasks of this priority may be sent from a lane now.
    pub fn free_in_lane(&self, lane: &str, priority: Priority) -> usize {
        let leased = self.leased_by_lane.get(lane).copied().unwrap_or(0);
        match lane {
            SUSPECTS_LANE => 1usize.saturating_sub(leased),
            NO_HOST_LANE => MAX_LEASED_WITHOUT_HOST.saturating_sub(leased),
            _ if self.paused.get(lane).is_some_and(|&paused| paused <= priority) => 0,
            _ if self.limits.host_delay.is_zero() => self.limits.host_concurrency.saturating_sub(leased),
            _ => self.limits.host_concurrency.saturating_sub(leased).min(1),
        }
    }

    /// Returns an upper bound on the number of lanes that cannot send anything now.
    pub fn busy_lanes(&self) -> usize {
        self.leased_by_lane.len() + self.paused.len()
    }
}
