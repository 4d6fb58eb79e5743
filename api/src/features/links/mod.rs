//! Checks links again as they fall due. [`Link`](crate::model::Link) has the rules for what a check means.

mod network;

use std::time::Duration;

pub(crate) use network::network_works;

use crate::db::{Connection, sql};
use crate::model::{Bookmark, RECHECK_MISSED_AFTER};
use crate::store::row;
use crate::tasks::{self, Kind, NewTask, Priority};
use crate::time::Timestamp;
use crate::{Library, Result, Store};

/// The most checks that are due or leased at a time. This spreads the checks of a large import over several days.
const MAX_ACTIVE_CHECKS: i64 = 20;

/// Queues checks for a few of the links whose host did not answer at the last check (`link_doubts` counts those
/// checks), or that were checked longer than `interval` ago.
pub(crate) async fn queue_due_checks(store: &Store, interval: Duration) -> Result<()> {
    let (mut connection, now) = (store.reader().await?, store.now());
    // Checks that wait for a retry are not counted, or one site that asks for a long wait would hold up all others.
    let free = MAX_ACTIVE_CHECKS - tasks::count_active(&mut connection, Kind::LinkCheck, Priority::Lowest, now).await?;
    let missed = checked_before(&mut connection, "b.link_doubts > 0", now - RECHECK_MISSED_AFTER, free).await?;
    let others =
        checked_before(&mut connection, "b.link_doubts = 0", now - interval, free - missed.len() as i64).await?;
    let control = match missed.first() {
        Some(bookmark) => network::link_to_test_network(&mut connection, bookmark, now).await?,
        None => None,
    };
    drop(connection);
    for bookmark in missed.iter().chain(&others).chain(&control) {
        queue_check(&Library::new(store, bookmark.owner_id), bookmark).await?;
    }
    Ok(())
}

async fn queue_check(library: &Library, bookmark: &Bookmark) -> Result<()> {
    let mut change = library.change().await?;
    // The bookmark may have been deleted, edited or refreshed since it was found to be due.
    let is_unchanged = library.load(change.connection(), &[bookmark.id]).await?.first() == Some(bookmark);
    if is_unchanged && tasks::for_subjects(change.connection(), &Kind::PAGE_READS, &[bookmark.id]).await?.is_empty() {
        tasks::add(change.tasks(), vec![NewTask::for_bookmark(Kind::LinkCheck, bookmark, Priority::Lowest)?]).await?;
    }
    change.commit().await
}

/// Returns bookmarks of any owner that meet `condition`, were last checked before `time` and have no page read queued.
async fn checked_before(
    connection: &mut Connection,
    condition: &'static str,
    time: Timestamp,
    limit: i64,
) -> Result<Vec<Bookmark>> {
    let query = row::select(sql!("b.link_checked < ? AND ", time)).then(condition);
    let query = query.then(" AND NOT ").then(tasks::exists_for(&Kind::PAGE_READS, "b.id"));
    Ok(query.then(sql!(" ORDER BY b.link_checked LIMIT ?", limit.max(0))).all(connection).await?)
}
