//! The limits on tasks that are out: in all, in the broker, and for each host.

use std::collections::HashMap;
use std::time::Duration;

use gistmark_queue::Backlog;

use super::{BROWSER_LANE, Priority, SUSPECTS_LANE, TaskState};
use crate::db::{Connection, sql};
use crate::time::Timestamp;

/// The most tasks that are out at once. Background work leaves a quarter of it to links that are saved now.
const WINDOW: usize = 1024;
/// The most tasks left waiting in the broker.
const BACKLOG: usize = 256;
/// How many of them may be background work, which a link saved now has to queue behind. Half the backlog at most.
const BACKGROUND_BACKLOG_PER_WORKER: usize = 16;
/// Each may be 3 MiB.
const BROWSER_PAGES_OUT: usize = 8;

/// How tasks are paced.
#[derive(Debug, Clone, Copy)]
pub struct Limits {
    /// Fetches under way per host.
    pub host_concurrency: usize,
    /// The pause between fetch starts per host.
    pub host_delay: Duration,
    /// How long a task may be out before it is sent again.
    pub lease: Duration,
}

/// What is under way, and so what more may start.
pub(super) struct Load {
    pub limits: Limits,
    backlog: Backlog,
    total_out: usize,
    /// By host, and for the suspects' lane.
    out: HashMap<String, usize>,
    /// The most urgent priority that each host holds back.
    paused: HashMap<String, Priority>,
}

impl Load {
    pub async fn read(
        connection: &mut Connection,
        limits: Limits,
        backlog: Backlog,
        now: Timestamp,
    ) -> sqlx::Result<Self> {
        let mut load = Self { limits, backlog, total_out: 0, out: HashMap::new(), paused: HashMap::new() };
        let out = sql!("SELECT host, lane FROM tasks WHERE leased_until IS NOT NULL ORDER BY sent");
        for (host, lane) in out.all::<(String, String)>(connection).await? {
            load.count(host, &lane);
        }
        for (host, priority) in sql!("SELECT host, priority FROM pauses WHERE ends > ?", now).all(connection).await? {
            let held = load.paused.entry(host).or_insert(Priority::Check);
            *held = Priority::of(priority).min(*held);
        }
        Ok(load)
    }

    fn count(&mut self, host: String, lane: &str) {
        self.total_out += 1;
        *self.out.entry(host).or_default() += 1;
        if lane == SUSPECTS_LANE {
            *self.out.entry(lane.to_owned()).or_default() += 1;
        }
    }

    pub fn add(&mut self, task: &TaskState) {
        self.count(task.host.clone(), &task.lane);
        self.backlog.waiting += 1;
        if !task.is_browser_page() && !self.limits.host_delay.is_zero() {
            self.paused.insert(task.host.clone(), Priority::Now);
        }
    }

    /// How many more tasks of this priority may go out.
    pub fn room(&self, priority: Priority) -> usize {
        // A worker that polls is no consumer, and must be fed all the same.
        let background = self.backlog.consumers.max(1).saturating_mul(BACKGROUND_BACKLOG_PER_WORKER);
        let (window, backlog) = match priority {
            Priority::Now => (WINDOW, BACKLOG),
            Priority::Background | Priority::Check => (WINDOW / 4 * 3, background.min(BACKLOG / 2)),
        };
        window.saturating_sub(self.total_out).min(backlog.saturating_sub(self.backlog.waiting))
    }

    /// How many more tasks of this priority a host, or a lane, may have now.
    pub fn slots(&self, name: &str, priority: Priority) -> usize {
        let out = self.out.get(name).copied().unwrap_or(0);
        match name {
            SUSPECTS_LANE => 1usize.saturating_sub(out),
            BROWSER_LANE => BROWSER_PAGES_OUT.saturating_sub(out),
            _ if self.paused.get(name).is_some_and(|&held| held <= priority) => 0,
            _ if self.limits.host_delay.is_zero() => self.limits.host_concurrency.saturating_sub(out),
            _ => self.limits.host_concurrency.saturating_sub(out).min(1),
        }
    }

    pub fn busy_hosts(&self) -> usize {
        self.out.len() + self.paused.len()
    }
}
