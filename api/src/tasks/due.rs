//! Checks, without taking a lock, whether the dispatcher has anything to do.

use gistmark_queue::Queue;

use crate::db::{Connection, sql};
use crate::time::Timestamp;
use crate::{Limits, Result};

#[derive(Debug, Clone, Copy)]
pub(crate) struct DueWork {
    /// Some lane has a task that is due, although its host may be busy.
    pub has_due_tasks: bool,
    /// Some lease has used up at least half of its time.
    pub has_old_leases: bool,
    /// When the next urgent task falls due, the next pause ends or the next lease expires.
    pub next: Option<Timestamp>,
}

pub(crate) async fn due_work(
    connection: &mut Connection,
    queue: Queue,
    limits: Limits,
    now: Timestamp,
) -> Result<DueWork> {
    // Listing the priorities lets the database use the index on (queue, priority, due).
    let query = sql!(
        "SELECT (SELECT due FROM lanes WHERE queue = ? AND priority IN (0, 1, 2) AND due <= ? LIMIT 1),
                (SELECT MIN(leased_until) FROM tasks WHERE queue = ? AND leased_until IS NOT NULL),
                (SELECT MIN(ends) FROM pauses WHERE ends > ?),
                (SELECT MIN(due) FROM lanes WHERE queue = ? AND priority = 0 AND due > ?)",
        queue.name(),
        now,
        queue.name(),
        now,
        queue.name(),
        now,
    );
    let (due, lease_end, pause_end, retry): (Option<Timestamp>, Option<Timestamp>, _, _) =
        query.one(connection).await?;
    Ok(DueWork {
        has_due_tasks: due.is_some(),
        has_old_leases: lease_end.is_some_and(|end| end < now + limits.lease / 2),
        next: [lease_end.filter(|&end| end > now), pause_end, retry].into_iter().flatten().min(),
    })
}

/// Whether a task for a newly saved link was due at `time`, or a lease had expired by then.
pub(crate) async fn has_overdue_work(connection: &mut Connection, queue: Queue, time: Timestamp) -> Result<bool> {
    let query = sql!(
        "SELECT (SELECT MIN(due) FROM lanes WHERE queue = ? AND priority = 0),
                (SELECT MIN(leased_until) FROM tasks WHERE queue = ? AND leased_until IS NOT NULL)",
        queue.name(),
        queue.name(),
    );
    let (due, lease_end): (Option<Timestamp>, Option<Timestamp>) = query.one(connection).await?;
    Ok(due.into_iter().chain(lease_end).any(|since| since <= time))
}

/// Returns when the last pause ends, between `from` and `to`, of a host that has a task waiting and none leased.
pub(crate) async fn end_of_idle_hosts_pauses(
    connection: &mut Connection,
    from: Timestamp,
    to: Timestamp,
) -> Result<Option<Timestamp>> {
    let query = sql!(
        "SELECT MAX(p.ends) FROM pauses p JOIN lanes l ON l.lane = p.host
         WHERE p.ends > ? AND p.ends <= ? AND l.due <= p.ends
           AND p.host NOT IN (SELECT host FROM tasks WHERE leased_until IS NOT NULL AND host IS NOT NULL)",
        from,
        to,
    );
    Ok(query.one::<(Option<Timestamp>,)>(connection).await?.0)
}
