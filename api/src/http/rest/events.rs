//! Changes as server-sent events.

use std::convert::Infallible;
use std::time::Duration;

use axum::Extension;
use axum::extract::State;
use axum::http::HeaderMap;
use axum::response::IntoResponse;
use axum::response::sse::{self, KeepAlive, Sse};
use futures_util::{StreamExt, stream};
use serde::Serialize;
use tokio::sync::watch;
use tokio_util::sync::CancellationToken;

use super::representation::BookmarkView;
use crate::http::auth::Caller;
use crate::http::extract::header_text;
use crate::http::problem::HttpResult;
use crate::store::events::{self, Event, EventKind};
use crate::{Api, PublicUrl, Store};

/// Changes by another process on SQLite send no wake-up, so the stream also polls.
const POLL: Duration = Duration::from_secs(1);
const RECONNECT_AFTER: Duration = Duration::from_secs(1);

#[serde_with::skip_serializing_none]
#[derive(Serialize)]
struct Data {
    #[serde(rename = "type")]
    kind: EventKind,
    id: Option<i64>,
    bookmark: Option<BookmarkView>,
}

/// Follow changes as they happen. With `Last-Event-ID`, those that were missed come first.
#[utoipa::path(get, path = "/bookmarks/events", tag = "lists", responses((status = 200, content_type = "text/event-stream")))]
pub(super) async fn stream(
    caller: Caller,
    base: PublicUrl,
    State(api): State<Api>,
    Extension(stop): Extension<CancellationToken>,
    headers: HeaderMap,
) -> HttpResult<impl IntoResponse> {
    let changes = api.store.signals.events.subscribe();
    let known = header_text(&headers, "last-event-id").and_then(|id| id.parse().ok());
    let resumed = match known {
        Some(id) if id == 0 || events::exists(&caller.library, id).await? => Some(id),
        _ => None,
    };
    let after = match resumed {
        Some(id) => id,
        None => events::latest_id(&caller.library).await?,
    };
    let event_stream = EventStream { caller, store: api.store, base, changes, after };

    // The first event has no data, so no listener sees it. It only tells the client which id to resume from.
    let mut opening = vec![sse::Event::default().retry(RECONNECT_AFTER).id(after.to_string())];
    if known != resumed {
        opening.extend(event_stream.render(Event {
            id: after,
            kind: EventKind::Reload,
            bookmark_id: None,
            bookmark: None,
        }));
    }
    let batches =
        stream::unfold(event_stream, |mut event_stream| async { Some((event_stream.next().await?, event_stream)) });
    let events = stream::iter(opening).chain(batches.flat_map(stream::iter)).take_until(stop.cancelled_owned());
    // Without the header, nginx would hold events back.
    Ok(([("x-accel-buffering", "no")], Sse::new(events.map(Ok::<_, Infallible>)).keep_alive(KeepAlive::default())))
}

struct EventStream {
    caller: Caller,
    store: Store,
    base: PublicUrl,
    changes: watch::Receiver<()>,
    after: i64,
}

impl EventStream {
    /// Waits for events. Returns `None`, which ends the stream, if the database fails or the credential has expired.
    async fn next(&mut self) -> Option<Vec<sse::Event>> {
        loop {
            self.changes.mark_unchanged();
            let events = events::after(&self.caller.library, self.after).await.ok()?;
            self.caller.credential.library(&self.store).await.ok()??;
            if let Some(last) = events.last() {
                self.after = last.id;
                return Some(events.into_iter().filter_map(|event| self.render(event)).collect());
            }
            let _ = tokio::time::timeout(POLL, self.changes.changed()).await;
        }
    }

    /// Returns `None` for a bookmark that has since been deleted. An event for the deletion follows.
    fn render(&self, event: Event) -> Option<sse::Event> {
        let bookmark = match event.kind {
            EventKind::Created | EventKind::Updated => Some(BookmarkView::new(event.bookmark?, &self.base)),
            EventKind::Deleted | EventKind::Reload => None,
        };
        let data = Data { kind: event.kind, id: event.bookmark_id, bookmark };
        sse::Event::default().id(event.id.to_string()).json_data(data).ok()
    }
}
