//! The log of recent changes, from which every api process feeds its event streams.

use std::collections::BTreeSet;
use std::time::Duration;

use strum::{EnumString, IntoStaticStr};

use super::{Library, Store};
use crate::Result;
use crate::db::{Connection, Sql, sql};
use crate::model::Bookmark;
use crate::time::{HOUR, Timestamp};

const KEPT_FOR: Duration = HOUR;
/// A transaction that changes more bookmarks than this logs one `Reload` event in place of an event for each.
const MAX_PER_TRANSACTION: usize = 100;
const MAX_PER_READ: usize = 200;

#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, EnumString, IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub(crate) enum EventKind {
    Created,
    Updated,
    Deleted,
    /// Many bookmarks changed, and the client should read its lists again.
    Reload,
}

pub(super) struct NewEvent {
    pub owner: i64,
    pub kind: EventKind,
    pub bookmark_id: Option<i64>,
}

pub(crate) struct Event {
    pub id: i64,
    pub kind: EventKind,
    pub bookmark_id: Option<i64>,
    /// The bookmark as it is now, if it still exists.
    pub bookmark: Option<Bookmark>,
}

pub(super) async fn record(connection: &mut Connection, mut events: Vec<NewEvent>, now: Timestamp) -> sqlx::Result<()> {
    if events.len() > MAX_PER_TRANSACTION {
        let owners: BTreeSet<i64> = events.iter().map(|event| event.owner).collect();
        events =
            owners.into_iter().map(|owner| NewEvent { owner, kind: EventKind::Reload, bookmark_id: None }).collect();
    }
    let row =
        |event: &NewEvent| [event.owner.into(), <&str>::from(event.kind).into(), event.bookmark_id.into(), now.into()];
    let rows = events.iter().map(row).collect();
    Sql::insert(connection, "INSERT INTO events (owner_id, kind, bookmark_id, created)", rows, "").await
}

/// Returns the id of the latest event, or 0 if there is none.
pub(crate) async fn latest_id(library: &Library) -> Result<i64> {
    let query = sql!("SELECT id FROM events WHERE owner_id = ? ORDER BY id DESC LIMIT 1", library.owner);
    Ok(query.column(&mut *library.reader().await?).await?.pop().unwrap_or(0))
}

/// Whether this event is still in the log.
pub(crate) async fn exists(library: &Library, id: i64) -> Result<bool> {
    let query = sql!("SELECT id FROM events WHERE owner_id = ? AND id = ?", library.owner, id);
    Ok(query.optional::<(i64,)>(&mut *library.reader().await?).await?.is_some())
}

/// Returns the next events after the one with this id.
pub(crate) async fn after(library: &Library, id: i64) -> Result<Vec<Event>> {
    let mut connection = library.reader().await?;
    let query = sql!(
        "SELECT id, kind, bookmark_id FROM events WHERE owner_id = ? AND id > ? ORDER BY id LIMIT ?",
        library.owner,
        id,
        MAX_PER_READ,
    );
    let rows: Vec<(i64, String, Option<i64>)> = query.all(&mut connection).await?;
    let ids: Vec<i64> = rows.iter().filter_map(|(_, _, bookmark_id)| *bookmark_id).collect();
    let bookmarks = library.load(&mut connection, &ids).await?;
    let event = |(id, kind, bookmark_id): (i64, String, Option<i64>)| Event {
        id,
        kind: kind.parse().unwrap_or(EventKind::Reload),
        bookmark_id,
        bookmark: bookmarks.iter().find(|bookmark| Some(bookmark.id) == bookmark_id).cloned(),
    };
    Ok(rows.into_iter().map(event).collect())
}

pub(crate) async fn delete_expired(store: &Store) -> Result<()> {
    store.execute(sql!("DELETE FROM events WHERE created < ?", store.now() - KEPT_FOR)).await
}
