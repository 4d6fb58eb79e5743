//! RSS feeds, at the same paths as in linkding. A feed reader cannot log in, so a key in the address opens the library.

mod rss;

use axum::Router;
use axum::extract::rejection::PathRejection;
use axum::extract::{Path, State};
use axum::routing::get;

use crate::features::{accounts, search};
use crate::http::linkding_query::{Parameters, filter_of, public_slice};
use crate::http::problem::{HttpResult, Problem};
use crate::store::Filter;
use crate::{Api, PublicUrl};
use rss::Feed;

/// The path under which all of [`routes`] are.
pub(super) const ROOT: &str = "/feeds";

pub(super) fn routes() -> Router<Api> {
    Router::new().route("/feeds/shared", get(public)).route("/feeds/{key}/{name}", get(private))
}

async fn private(
    State(api): State<Api>,
    base: PublicUrl,
    parameters: Parameters,
    path: Result<Path<(String, String)>, PathRejection>,
) -> HttpResult<Feed> {
    let no_feed = || Problem::not_found("there is no such feed; its key may have been revoked");
    let Path((key, name)) = path.map_err(|_| no_feed())?;
    let library = accounts::feed_library(&api.store, &key).await?.ok_or_else(no_feed)?;
    let asked = filter_of(&library, &parameters).await?;
    let (title, filter) = match name.as_str() {
        "all" => ("All bookmarks", Filter { archived: Some(false), ..asked }),
        "unread" => ("Unread bookmarks", Filter { archived: Some(false), unread: Some(true), ..asked }),
        "shared" => ("Shared bookmarks", Filter { shared: Some(true), ..asked }),
        _ => return Err(no_feed()),
    };
    let bookmarks = search::slice(&library, &filter, parameters.window()).await?.bookmarks;
    Ok(Feed { title: with_search(title, &parameters), link: base.join("/"), bookmarks })
}

async fn public(State(api): State<Api>, base: PublicUrl, parameters: Parameters) -> HttpResult<Feed> {
    let bookmarks = public_slice(&api, &parameters).await?.bookmarks;
    Ok(Feed { title: with_search("Public shared bookmarks", &parameters), link: base.join("/"), bookmarks })
}

fn with_search(title: &str, parameters: &Parameters) -> String {
    parameters.text("q").map_or_else(|| title.to_owned(), |search| format!("{title}: {search}"))
}
