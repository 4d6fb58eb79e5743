//! The log of recent changes, from which every api process feeds its event streams.

use std::collections::BTreeSet;

use super::Library;
use crate::Result;
use crate::db::{Connection, Sql, sql};
use crate::model::{Bookmark, named_enum};
use crate::time::Timestamp;

/// A transaction that changes more bookmarks than this tells clients to read their lists again.
const MOST_LISTED: usize = 100;
const READ_AT_ONCE: usize = 200;

named_enum! {
    EventKind {
        Created = "created",
        Updated = "updated",
        Deleted = "deleted",
        Reload = "reload",
    }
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
    /// As it is now, if it still is.
    pub bookmark: Option<Bookmark>,
}

pub(super) async fn record(connection: &mut Connection, mut events: Vec<NewEvent>, now: Timestamp) -> sqlx::Result<()> {
    if events.len() > MOST_LISTED {
        let owners: BTreeSet<i64> = events.iter().map(|event| event.owner).collect();
        events =
            owners.into_iter().map(|owner| NewEvent { owner, kind: EventKind::Reload, bookmark_id: None }).collect();
    }
    let row = |event: &NewEvent| [event.owner.into(), event.kind.name().into(), event.bookmark_id.into(), now.into()];
    let rows = events.iter().map(row).collect();
    Sql::insert(connection, "INSERT INTO events (owner_id, kind, bookmark_id, created)", rows, "").await
}

impl Library {
    /// The id of the latest event, or 0.
    pub(crate) async fn latest_event(&self) -> Result<i64> {
        let query = sql!("SELECT id FROM events WHERE owner_id = ? ORDER BY id DESC LIMIT 1", self.owner);
        Ok(query.column(&mut *self.reader().await?).await?.pop().unwrap_or(0))
    }

    /// Whether the log still reaches back to this event.
    pub(crate) async fn remembers_event(&self, id: i64) -> Result<bool> {
        let query = sql!("SELECT id FROM events WHERE owner_id = ? AND id = ?", self.owner, id);
        Ok(query.optional::<(i64,)>(&mut *self.reader().await?).await?.is_some())
    }

    pub(crate) async fn events_after(&self, id: i64) -> Result<Vec<Event>> {
        let mut connection = self.reader().await?;
        let query = sql!(
            "SELECT id, kind, bookmark_id FROM events WHERE owner_id = ? AND id > ? ORDER BY id LIMIT ?",
            self.owner,
            id,
            READ_AT_ONCE,
        );
        let rows: Vec<(i64, String, Option<i64>)> = query.all(&mut connection).await?;
        let ids: Vec<i64> = rows.iter().filter_map(|(_, _, bookmark_id)| *bookmark_id).collect();
        let bookmarks = self.load(&mut connection, &ids).await?;
        let event = |(id, kind, bookmark_id): (i64, String, Option<i64>)| Event {
            id,
            kind: EventKind::named(&kind).unwrap_or(EventKind::Reload),
            bookmark_id,
            bookmark: bookmarks.iter().find(|bookmark| Some(bookmark.id) == bookmark_id).cloned(),
        };
        Ok(rows.into_iter().map(event).collect())
    }
}
