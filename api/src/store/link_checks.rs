//! Checking links again as they fall due.

use std::time::Duration;

use super::change::Change;
use super::tasks::{NewTask, Priority};
use super::{Store, row};
use crate::Result;
use crate::db::{Connection, Sql, sql};
use crate::model::{Bookmark, RECHECK_DOUBTS_AFTER};
use crate::time::{HOUR, Timestamp};

/// Checks that may wait or run at a time. It is what spreads the checks of a large import out over days.
const CHECKS_AT_ONCE: i64 = 20;
/// For this long, an answer from one host shows that the silence of another is not this machine's fault.
const WITNESS_COUNTS_FOR: Duration = HOUR;
const WITNESSES_READ: usize = 50;

const HAS_NO_TASK: &str = " AND NOT EXISTS (SELECT 1 FROM tasks WHERE bookmark_id = b.id)";

impl Store {
    /// Queues a few of the links that are in doubt, or were last checked longer than `interval` ago.
    pub(crate) async fn queue_link_checks(&self, interval: Duration) -> Result<()> {
        let (mut connection, now) = (self.db.reader().await?, self.now());
        let room = CHECKS_AT_ONCE - checks_under_way(&mut connection, now).await?;
        let doubted = due(&mut connection, "b.link_doubts > 0", now - RECHECK_DOUBTS_AFTER, room).await?;
        let others = due(&mut connection, "b.link_doubts = 0", now - interval, room - doubted.len() as i64).await?;
        drop(connection);
        for bookmark in doubted.iter().chain(&others) {
            let mut change = Change::begin(self, &[bookmark.owner_id]).await?;
            change.queue_check(bookmark).await?;
            change.commit().await?;
        }
        match doubted.first() {
            Some(suspect) => self.call_witness(suspect).await,
            None => Ok(()),
        }
    }

    /// Checks a good link beside a doubted one. In a small library, no other might be fetched for months.
    async fn call_witness(&self, suspect: &Bookmark) -> Result<()> {
        let (mut connection, now) = (self.db.reader().await?, self.now());
        if voucher(&mut connection, suspect, answered_lately(now)).await?.is_some() {
            return Ok(());
        }
        let good = sql!("b.link_checked IS NOT NULL AND b.link_doubts = 0 AND b.link_state IN ('alive', 'moved')");
        let Some(witness) = voucher(&mut connection, suspect, good).await? else { return Ok(()) };
        drop(connection);
        let mut change = Change::begin(self, &[witness.owner_id]).await?;
        change.queue_check(&witness).await?;
        change.commit().await
    }
}

impl Change<'_> {
    /// Whether another host has just answered, which shows that this machine is not the one that is gone.
    pub async fn has_witness(&mut self, suspect: &Bookmark) -> Result<bool> {
        let condition = answered_lately(self.now);
        Ok(voucher(self.connection(), suspect, condition).await?.is_some())
    }

    async fn queue_check(&mut self, bookmark: &Bookmark) -> Result<()> {
        // It may have been deleted, changed or refreshed since it was found due.
        let now_stored = self.find_by_url(bookmark.owner_id, &[bookmark.parsed_url()?.key()]).await?;
        if now_stored.first() == Some(bookmark) && self.tasks_of(&now_stored).await?.is_empty() {
            self.add_tasks(vec![NewTask::of(bookmark, Priority::Check)?]).await?;
        }
        Ok(())
    }
}

/// Those that a site has put off until later are left out, or one such site would hold up all the others.
async fn checks_under_way(connection: &mut Connection, now: Timestamp) -> Result<i64> {
    let query = sql!(
        "SELECT (SELECT COUNT(*) FROM lanes l JOIN tasks t ON t.lane = l.lane AND t.priority = l.priority
                 WHERE l.priority = ? AND t.leased_until IS NULL AND t.due <= ?)
              + (SELECT COUNT(*) FROM tasks WHERE leased_until IS NOT NULL AND priority = ?)",
        Priority::Check,
        now,
        Priority::Check,
    );
    Ok(query.one::<(i64,)>(connection).await?.0)
}

async fn due(
    connection: &mut Connection,
    condition: &'static str,
    before: Timestamp,
    most: i64,
) -> Result<Vec<Bookmark>> {
    let query = Sql::from(row::SELECT).then(sql!("WHERE b.link_checked < ? AND ", before)).then(condition);
    Ok(query.then(HAS_NO_TASK).then(sql!(" ORDER BY b.link_checked LIMIT ?", most.max(0))).all(connection).await?)
}

fn answered_lately(now: Timestamp) -> Sql {
    sql!("b.link_checked > ? AND b.link_answered = 1", now - WITNESS_COUNTS_FOR)
}

/// Of any owner's links that meet `condition` and can vouch for the way to `suspect`, the one checked last.
async fn voucher(connection: &mut Connection, suspect: &Bookmark, condition: Sql) -> Result<Option<Bookmark>> {
    let suspect = suspect.parsed_url()?;
    let query = Sql::from(row::SELECT).then("WHERE ").then(condition);
    let latest = query.then(sql!(" ORDER BY b.link_checked DESC LIMIT ?", WITNESSES_READ)).all(connection).await?;
    Ok(latest.into_iter().find(|link: &Bookmark| link.parsed_url().is_ok_and(|url| url.can_vouch_for(&suspect))))
}
