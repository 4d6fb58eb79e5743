//! Whether a URL is saved, and its page's title and description.

use std::time::Duration;

use axum::Json;
use axum::extract::State;
use serde::Serialize;
use tokio::time::{Instant, sleep, timeout_at};

use super::same_url;
use super::view::BookmarkView;
use crate::features::previews::{self, Preview, Progress};
use crate::http::linkding_query::Parameters;
use crate::http::problem::HttpResult;
use crate::model::BookmarkUrl;
use crate::{Api, Library, Result};

/// How long to wait for a preview, counted from its first request. So without a worker, only the first check waits.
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
    /// The URL as it was sent: the extension's cache compares the two.
    url: Option<String>,
    title: Option<String>,
    description: Option<String>,
    preview_image: (),
}

pub(super) async fn check(library: Library, State(api): State<Api>, parameters: Parameters) -> HttpResult<Json<Check>> {
    let asked = parameters.0.get("url").cloned();
    let (mut bookmark, mut title, mut description) = (None, None, None);
    if let Some(url) = asked.as_deref().and_then(|text| same_url::parse(text).ok()) {
        let ignore_cache = parameters.text("ignore_cache") == Some("true");
        bookmark = same_url::find(&library, &url).await?;
        (title, description) = match bookmark.as_ref().filter(|_| !ignore_cache) {
            Some(saved) => (saved.page.title.clone(), saved.page.description.clone()),
            None => preview(&api, &library, &url, ignore_cache).await.map(|page| (page.title, page.description))?,
        };
    }
    let metadata = Metadata { url: asked, title, description, preview_image: () };
    Ok(Json(Check { bookmark: bookmark.map(BookmarkView::from), metadata, auto_tags: [] }))
}

/// Requests a preview, and returns as much of it as is known when it finishes or the wait ends.
async fn preview(api: &Api, library: &Library, url: &BookmarkUrl, ignore_cache: bool) -> Result<Preview> {
    if ignore_cache || previews::find(library, url).await?.is_none() {
        previews::request(library, url).await?;
    }
    let started = (Instant::now(), api.store.now());
    loop {
        let (preview, progress) = previews::find(library, url).await?.unwrap_or_default();
        let deadline = started.0 + WAIT.saturating_sub(started.1.since(preview.created));
        if progress == Progress::Finished || Instant::now() >= deadline {
            return Ok(preview);
        }
        if progress == Progress::Unsent && !dispatch(api.clone(), deadline).await {
            return Ok(preview);
        }
        sleep(POLL).await;
    }
}

/// Sends the task, since no dispatcher may be running in the background, as on AWS Lambda. Returns false on failure.
async fn dispatch(api: Api, deadline: Instant) -> bool {
    // This is spawned, since cancelling a dispatch would leave tasks leased but never published.
    matches!(timeout_at(deadline, tokio::spawn(async move { api.dispatch().await })).await, Ok(Ok(Ok(_))))
}
