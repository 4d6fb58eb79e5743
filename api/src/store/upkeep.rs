//! Clearing out what has expired.

use super::tasks::clear_previews;
use super::{Store, trash};
use crate::Result;
use crate::db::{Engine, sql};
use crate::time::{DAY, HOUR};

impl Store {
    pub(crate) async fn clear_expired(&self) -> Result<()> {
        let now = self.now();
        let mut statements = vec![
            sql!("DELETE FROM events WHERE created < ?", now - HOUR),
            sql!("DELETE FROM trash WHERE deleted < ?", now - trash::KEPT_FOR),
            sql!("DELETE FROM pauses WHERE ends < ?", now - HOUR),
            sql!("DELETE FROM credentials WHERE expires < ?", now),
            sql!("DELETE FROM login_attempts WHERE latest < ?", now - DAY),
        ];
        statements.extend(clear_previews(now));
        if self.db.engine() == Engine::Sqlite {
            // Its usual work, for every table and not only those that this short-lived connection has read.
            statements.push(sql!("PRAGMA optimize = 0x10012"));
        }
        for statement in statements {
            let mut transaction = self.db.begin().await?;
            statement.execute(&mut transaction).await?;
            transaction.commit().await?;
        }
        Ok(())
    }
}
