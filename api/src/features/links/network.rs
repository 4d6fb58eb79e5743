//! Tells a host that is gone from a failure of this machine's own network, by looking at other hosts.

use std::time::Duration;

use crate::Result;
use crate::db::{Connection, Sql, sql};
use crate::model::Bookmark;
use crate::store::{Change, row};
use crate::time::{HOUR, Timestamp};

/// For this long, an answer from one host shows that the network works.
const ANSWER_COUNTS_FOR: Duration = HOUR;
const MAX_LINKS_READ: usize = 50;

/// Whether another host has answered recently, so that the network is not why `bookmark`'s host did not.
pub(crate) async fn network_works(change: &mut Change<'_>, bookmark: &Bookmark) -> Result<bool> {
    let condition = answered_recently(change.now);
    Ok(latest_comparable_link(change.connection(), bookmark, condition).await?.is_some())
}

/// Returns a working link to check together with `bookmark`, unless another host has answered recently.
///
/// In a small library, no other link might be fetched for months.
pub(super) async fn link_to_test_network(
    connection: &mut Connection,
    bookmark: &Bookmark,
    now: Timestamp,
) -> Result<Option<Bookmark>> {
    if latest_comparable_link(connection, bookmark, answered_recently(now)).await?.is_some() {
        return Ok(None);
    }
    let working = sql!("b.link_checked IS NOT NULL AND b.link_doubts = 0 AND b.link_state IN ('alive', 'moved')");
    latest_comparable_link(connection, bookmark, working).await
}

fn answered_recently(now: Timestamp) -> Sql {
    sql!("b.link_checked > ? AND b.link_answered = 1", now - ANSWER_COUNTS_FOR)
}

/// Returns the most recently checked link, of any owner, that meets `condition` and tests the network for `bookmark`.
async fn latest_comparable_link(
    connection: &mut Connection,
    bookmark: &Bookmark,
    condition: Sql,
) -> Result<Option<Bookmark>> {
    let target = bookmark.parsed_url()?;
    let query = row::select(condition).then(sql!(" ORDER BY b.link_checked DESC LIMIT ?", MAX_LINKS_READ));
    let latest: Vec<Bookmark> = query.all(connection).await?;
    Ok(latest.into_iter().find(|other| other.parsed_url().is_ok_and(|url| url.proves_network_for(&target))))
}
