//! One transaction's changes to the tables `lanes` and `pauses`.

use std::collections::BTreeMap;

use gistmark_queue::Queue;

use super::Priority;
use crate::db::{Connection, Sql, sql};
use crate::time::{HOUR, Timestamp};

/// Lanes that fall due, and hosts that are paused.
///
/// All accounts share these rows. They are written last and in sorted order, so that two transactions cannot deadlock.
#[derive(Debug, Default)]
pub(super) struct Schedule {
    /// By queue name, lane and priority.
    lanes: BTreeMap<(&'static str, String, Priority), Timestamp>,
    /// By host and priority.
    pauses: BTreeMap<(String, Priority), Timestamp>,
    wakes_dispatcher: bool,
}

impl Schedule {
    pub fn wake_dispatcher(&mut self) {
        self.wakes_dispatcher = true;
    }

    /// Notes that a lane has a task which is due at this time.
    pub fn set_lane_due(&mut self, queue: Queue, lane: &str, priority: Priority, due: Timestamp) {
        let earliest = self.lanes.entry((queue.name(), lane.to_owned(), priority)).or_insert(due);
        *earliest = due.min(*earliest);
        self.wake_dispatcher();
    }

    /// Holds back a host's tasks of this priority, and the less urgent ones, until `ends`.
    pub fn pause_host(&mut self, host: &str, priority: Priority, ends: Timestamp) {
        let latest = self.pauses.entry((host.to_owned(), priority)).or_insert(ends);
        *latest = ends.max(*latest);
    }

    /// Writes the changes, and returns whether the dispatcher should be woken.
    pub async fn save(self, connection: &mut Connection) -> sqlx::Result<bool> {
        let lanes = self.lanes.into_iter();
        let lanes =
            lanes.map(|((queue, lane, priority), due)| [queue.into(), lane.into(), priority.into(), due.into()]);
        let keep_earlier =
            "ON CONFLICT (lane, queue, priority) DO UPDATE SET due = excluded.due WHERE excluded.due < lanes.due";
        Sql::insert(connection, "INSERT INTO lanes (queue, lane, priority, due)", lanes.collect(), keep_earlier)
            .await?;

        let pauses =
            self.pauses.into_iter().map(|((host, priority), ends)| [host.into(), priority.into(), ends.into()]);
        let keep_later =
            "ON CONFLICT (host, priority) DO UPDATE SET ends = excluded.ends WHERE excluded.ends > pauses.ends";
        Sql::insert(connection, "INSERT INTO pauses (host, priority, ends)", pauses.collect(), keep_later).await?;
        Ok(self.wakes_dispatcher)
    }
}

/// Returns a statement that deletes the pauses that ended long ago. No other transaction is still writing those.
pub(crate) fn delete_old_pauses(now: Timestamp) -> Sql {
    sql!("DELETE FROM pauses WHERE ends < ?", now - HOUR)
}
