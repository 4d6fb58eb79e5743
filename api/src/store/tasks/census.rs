//! How much work there is, across all accounts.

use std::time::Duration;

use crate::Result;
use crate::db::sql;
use crate::store::Store;
use crate::time::Timestamp;

pub(crate) struct Census {
    pub waiting: i64,
    pub out: i64,
    /// The age of the oldest task, zero if there is none.
    pub oldest: Duration,
}

impl Store {
    pub(crate) async fn census(&self) -> Result<Census> {
        let query = sql!("SELECT COUNT(*), COUNT(leased_until), MIN(created) FROM tasks");
        let (all, out, first): (i64, i64, Option<Timestamp>) = query.one(&mut *self.db.reader().await?).await?;
        Ok(Census { waiting: all - out, out, oldest: first.map(|first| self.now().since(first)).unwrap_or_default() })
    }
}
