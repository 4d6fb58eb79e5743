//! A quick look at whether the dispatcher has anything to do, which takes no lock.

use super::Limits;
use crate::Result;
use crate::db::sql;
use crate::store::Store;
use crate::time::Timestamp;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Outlook {
    /// Some lane has a task due, though its host may be busy.
    pub has_due_tasks: bool,
    /// Some lease is at least half used up.
    pub has_old_leases: bool,
    /// When the next lane falls due, pause ends or lease runs out.
    pub next: Option<Timestamp>,
}

impl Store {
    pub(crate) async fn outlook(&self, limits: Limits) -> Result<Outlook> {
        let now = self.now();
        let query = sql!(
            "SELECT (SELECT due FROM lanes WHERE priority IN (0, 1, 2) AND due <= ? LIMIT 1),
                    (SELECT MIN(leased_until) FROM tasks WHERE leased_until IS NOT NULL),
                    (SELECT MIN(ends) FROM pauses WHERE ends > ?),
                    (SELECT MIN(due) FROM lanes WHERE priority = 0 AND due > ?)",
            now,
            now,
            now,
        );
        let (due, lease_end, pause_end, retry): (Option<Timestamp>, Option<Timestamp>, _, _) =
            query.one(&mut *self.db.reader().await?).await?;
        Ok(Outlook {
            has_due_tasks: due.is_some(),
            has_old_leases: lease_end.is_some_and(|end| end < now + limits.lease / 2),
            next: [lease_end.filter(|&end| end > now), pause_end, retry].into_iter().flatten().min(),
        })
    }

    /// The end of the last pause, between `from` and `to`, that holds back a host which has no task out.
    pub(crate) async fn last_idle_pause(&self, from: Timestamp, to: Timestamp) -> Result<Option<Timestamp>> {
        let query = sql!(
            "SELECT MAX(p.ends) FROM pauses p JOIN lanes l ON l.lane = p.host
             WHERE p.ends > ? AND p.ends <= ? AND l.due <= p.ends
               AND p.host NOT IN (SELECT host FROM tasks WHERE leased_until IS NOT NULL)",
            from,
            to,
        );
        Ok(query.one::<(Option<Timestamp>,)>(&mut *self.db.reader().await?).await?.0)
    }
}
