//! Counts tasks, across all accounts.

use super::{Kind, Priority};
use crate::Result;
use crate::db::{Connection, sql};
use crate::metrics::TaskCounts;
use crate::time::Timestamp;

pub(crate) async fn count(connection: &mut Connection, now: Timestamp) -> Result<TaskCounts> {
    let query = sql!("SELECT COUNT(*), COUNT(leased_until), MIN(created) FROM tasks");
    let (all, leased, first): (i64, i64, Option<Timestamp>) = query.one(connection).await?;
    Ok(TaskCounts {
        waiting: all - leased,
        leased,
        oldest_age: first.map(|first| now.since(first)).unwrap_or_default(),
    })
}

/// Counts the tasks of this kind and priority that are leased or due. Those that wait for a retry are left out.
pub(crate) async fn count_active(
    connection: &mut Connection,
    kind: Kind,
    priority: Priority,
    now: Timestamp,
) -> Result<i64> {
    let queue = kind.settings().queue.name();
    let query = sql!(
        "SELECT (SELECT COUNT(*) FROM lanes l
                 JOIN tasks t ON t.queue = l.queue AND t.lane = l.lane AND t.priority = l.priority
                 WHERE l.queue = ? AND l.priority = ? AND t.leased_until IS NULL AND t.due <= ? AND t.kind = ?)
              + (SELECT COUNT(*) FROM tasks WHERE queue = ? AND leased_until IS NOT NULL AND kind = ?)",
        queue,
        priority,
        now,
        kind.name(),
        queue,
        kind.name(),
    );
    Ok(query.one::<(i64,)>(connection).await?.0)
}
