//! Periodic work.

use crate::db::{Engine, sql};
use crate::features::{accounts, links, previews, related, search, trash};
use crate::store::events;
use crate::{Config, Result, Store, tasks};

/// Queues the link checks that are due, deletes what has expired, and indexes bookmarks that have changed.
pub(super) async fn run_once(store: &Store, config: &Config) -> Result<()> {
    if let Some(interval) = config.recheck_interval {
        links::queue_due_checks(store, interval).await?;
    }

    // Each of these has a transaction of its own, so that it holds the locks of only one feature's tables.
    events::delete_expired(store).await?;
    accounts::delete_expired(store).await?;
    previews::delete_expired(store).await?;
    trash::delete_expired(store).await?;
    store.execute(tasks::delete_old_pauses(store.now())).await?;
    if store.db.engine() == Engine::Sqlite {
        // 0x10012 makes SQLite analyse every table that needs it, not only those that this connection has read.
        store.execute(sql!("PRAGMA optimize = 0x10012")).await?;
    }

    search::index_all_pending(store).await?;
    related::index_all_pending(store).await
}
