//! Work that falls due with time: checking links again, and clearing out what has expired.

use std::time::Duration;

use super::change::Change;
use super::tasks::{NewTask, Priority};
use super::{Store, row, trash};
use crate::Result;
use crate::db::{Engine, Sql, sql};
use crate::model::{Bookmark, RECHECK_DOUBTS_AFTER};
use crate::time::{DAY, HOUR};

/// Checks that may wait or run at a time. It is what spreads the checks of a large import out over days.
const CHECKS_AT_ONCE: i64 = 20;

impl Store {
    /// Queues a few of the links that were last checked longer than `interval` ago.
    pub(crate) async fn queue_link_checks(&self, interval: Duration) -> Result<()> {
        let (mut connection, now) = (self.db.reader().await?, self.now());
        let under_way = sql!(
            "SELECT (SELECT COUNT(*) FROM lanes l JOIN tasks t ON t.lane = l.lane AND t.priority = l.priority
                     WHERE l.priority = ? AND t.leased_until IS NULL)
                  + (SELECT COUNT(*) FROM tasks WHERE leased_until IS NOT NULL AND priority = ?)",
            Priority::Check,
            Priority::Check,
        );
        let mut room = CHECKS_AT_ONCE - under_way.one::<(i64,)>(&mut connection).await?.0;
        let mut due: Vec<Bookmark> = Vec::new();
        for (condition, age) in [("b.link_doubts > 0 AND ", RECHECK_DOUBTS_AFTER), ("b.link_doubts = 0 AND ", interval)]
        {
            let query = Sql::from(row::SELECT).then("WHERE ").then(condition).then(sql!(
                "b.link_checked < ? AND NOT EXISTS (SELECT 1 FROM tasks WHERE bookmark_id = b.id)
                 ORDER BY b.link_checked LIMIT ?",
                now - age,
                room.max(0),
            ));
            let found = query.all(&mut connection).await?;
            room -= found.len() as i64;
            due.extend(found);
        }
        drop(connection);
        for bookmark in due {
            self.queue_link_check(&bookmark).await?;
        }
        Ok(())
    }

    async fn queue_link_check(&self, bookmark: &Bookmark) -> Result<()> {
        let mut change = Change::begin(self, &[bookmark.owner_id]).await?;
        // It may have been deleted, changed or refreshed since it was found due.
        let now_stored = change.find_by_url(bookmark.owner_id, &[bookmark.parsed_url()?.key()]).await?;
        if now_stored.first() == Some(bookmark) && change.tasks_of(&now_stored).await?.is_empty() {
            change.add_tasks(vec![NewTask::of(bookmark, Priority::Check)?]).await?;
        }
        change.commit().await
    }

    pub(crate) async fn clear_expired(&self) -> Result<()> {
        let now = self.now();
        let mut statements = vec![
            sql!("DELETE FROM events WHERE created < ?", now - HOUR),
            sql!("DELETE FROM trash WHERE deleted < ?", now - trash::KEPT_FOR),
            sql!("DELETE FROM pauses WHERE ends < ?", now - HOUR),
            sql!("DELETE FROM credentials WHERE expires < ?", now),
            sql!("DELETE FROM login_attempts WHERE latest < ?", now - DAY),
        ];
        if self.db.engine() == Engine::Sqlite {
            statements.push(sql!("PRAGMA optimize"));
        }
        for statement in statements {
            let mut transaction = self.db.begin().await?;
            statement.execute(&mut transaction).await?;
            transaction.commit().await?;
        }
        Ok(())
    }
}
