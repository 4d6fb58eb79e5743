//! What a transaction has to tell the dispatcher.

use std::collections::BTreeMap;

use super::Priority;
use crate::db::{Connection, Sql, Value};
use crate::time::Timestamp;

type Times = BTreeMap<(String, Priority), Timestamp>;

/// Lanes that fall due and hosts to be left alone.
///
/// Accounts share these rows. They are written last and in order, so that two transactions never wait for each other.
#[derive(Debug, Default)]
pub(in crate::store) struct Schedule {
    lanes: Times,
    pauses: Times,
    has_room: bool,
}

impl Schedule {
    /// Has the dispatcher look again, as when a task that was out has ended.
    pub fn wake_dispatcher(&mut self) {
        self.has_room = true;
    }

    pub fn has_news(&self) -> bool {
        self.has_room || !self.lanes.is_empty()
    }

    pub(super) fn lane_is_due(&mut self, lane: &str, priority: Priority, due: Timestamp) {
        let earliest = self.lanes.entry((lane.to_owned(), priority)).or_insert(due);
        *earliest = due.min(*earliest);
    }

    /// Holds back the host's tasks of this priority, and the less urgent ones.
    pub(super) fn pause(&mut self, host: &str, priority: Priority, ends: Timestamp) {
        let latest = self.pauses.entry((host.to_owned(), priority)).or_insert(ends);
        *latest = ends.max(*latest);
    }

    pub async fn save(self, connection: &mut Connection) -> sqlx::Result<()> {
        let sooner = "ON CONFLICT (lane, priority) DO UPDATE SET due = excluded.due WHERE excluded.due < lanes.due";
        Sql::insert(connection, "INSERT INTO lanes (lane, priority, due)", rows(self.lanes), sooner).await?;
        let longer =
            "ON CONFLICT (host, priority) DO UPDATE SET ends = excluded.ends WHERE excluded.ends > pauses.ends";
        Sql::insert(connection, "INSERT INTO pauses (host, priority, ends)", rows(self.pauses), longer).await
    }
}

fn rows(times: Times) -> Vec<[Value; 3]> {
    times.into_iter().map(|((name, priority), time)| [name.into(), priority.into(), time.into()]).collect()
}
