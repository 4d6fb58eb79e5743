//! Whether a URL is saved, and what its page is called.

use std::time::Duration;

use axum::Json;
use axum::extract::State;
use serde::Serialize;
use tokio::time::{Instant, sleep, timeout_at};

use super::params::Parameters;
use super::same_url;
use super::view::BookmarkView;
use crate::http::problem::Answer;
use crate::model::BookmarkUrl;
use crate::store::tasks::Preview;
use crate::{Api, Library, Result};

/// Counted from when the page was first asked for, so that without a worker only the first check waits.
const WAIT: Duration = Duration::from_secs(4);
/// The result may reach another process, so it is looked for in the database.
const POLL: Duration = Duration::from_millis(50);

#[derive(Serialize)]
pub(super) struct Check {
    bookmark: Option<BookmarkView>,
    metadata: Metadata,
    auto_tags: [&'static str; 0],
}

#[derive(Serialize)]
struct Metadata {
    /// As it was sent: the extension's cache compares the two.
    url: Option<String>,
    title: Option<String>,
    description: Option<String>,
    preview_image: (),
}

pub(super) async fn check(library: Library, State(api): State<Api>, parameters: Parameters) -> Answer<Json<Check>> {
    let asked = parameters.0.get("url").cloned();
    let (mut bookmark, mut title, mut description) = (None, None, None);
    if let Some(url) = asked.as_deref().and_then(|text| same_url::parse(text).ok()) {
        let afresh = parameters.text("ignore_cache") == Some("true");
        bookmark = same_url::find(&library, &url).await?;
        (title, description) = match bookmark.as_ref().filter(|_| !afresh) {
            Some(saved) => (saved.page.title.clone(), saved.page.description.clone()),
            None => preview(&api, &library, &url, afresh).await.map(|page| (page.title, page.description))?,
        };
    }
    let metadata = Metadata { url: asked, title, description, preview_image: () };
    Ok(Json(Check { bookmark: bookmark.map(BookmarkView::from), metadata, auto_tags: [] }))
}

/// What a worker makes of the page within the wait.
async fn preview(api: &Api, library: &Library, url: &BookmarkUrl, afresh: bool) -> Result<Preview> {
    if afresh || library.preview(url).await?.is_none() {
        library.ask_for_preview(url).await?;
    }
    let started = (Instant::now(), api.store.now());
    loop {
        let preview = library.preview(url).await?.unwrap_or_default();
        let deadline = started.0 + WAIT.saturating_sub(started.1.since(preview.created));
        if !preview.is_pending() || Instant::now() >= deadline {
            return Ok(preview);
        }
        if preview.awaits_dispatch() && !dispatch(api.clone(), deadline).await {
            return Ok(preview);
        }
        sleep(POLL).await;
    }
}

/// Where no dispatcher runs in the background, as on AWS Lambda, nothing else would send the task. False if that fails.
async fn dispatch(api: Api, deadline: Instant) -> bool {
    // On a task of its own, since a pass that is cut short leaves leases without messages.
    matches!(timeout_at(deadline, tokio::spawn(async move { api.dispatch().await })).await, Ok(Ok(Ok(_))))
}
