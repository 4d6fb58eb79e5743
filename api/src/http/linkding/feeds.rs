//! Feeds. A feed reader cannot log in, so the key in the address is what opens a library.

use axum::extract::rejection::PathRejection;
use axum::extract::{Path, State};

use super::lists::{filter_of, public_slice};
use super::params::Parameters;
use super::rss::Feed;
use crate::http::problem::{Answer, Problem};
use crate::store::Filter;
use crate::{Api, PublicUrl};

pub(super) async fn private(
    State(api): State<Api>,
    base: PublicUrl,
    parameters: Parameters,
    path: Result<Path<(String, String)>, PathRejection>,
) -> Answer<Feed> {
    let no_feed = || Problem::not_found("there is no such feed; its key may have been revoked");
    let Path((key, name)) = path.map_err(|_| no_feed())?;
    let library = api.store.feed_library(&key).await?.ok_or_else(no_feed)?;
    let asked = filter_of(&library, &parameters).await?;
    let (title, filter) = match name.as_str() {
        "all" => ("All bookmarks", Filter { archived: Some(false), ..asked }),
        "unread" => ("Unread bookmarks", Filter { archived: Some(false), unread: Some(true), ..asked }),
        "shared" => ("Shared bookmarks", Filter { shared: Some(true), ..asked }),
        _ => return Err(no_feed()),
    };
    let bookmarks = library.slice(&filter, parameters.window()).await?.bookmarks;
    Ok(Feed { title: with_search(title, &parameters), link: base.join("/"), bookmarks })
}

pub(super) async fn public(State(api): State<Api>, base: PublicUrl, parameters: Parameters) -> Answer<Feed> {
    let bookmarks = public_slice(&api, &parameters).await?.bookmarks;
    Ok(Feed { title: with_search("Public shared bookmarks", &parameters), link: base.join("/"), bookmarks })
}

fn with_search(title: &str, parameters: &Parameters) -> String {
    parameters.text("q").map_or_else(|| title.to_owned(), |search| format!("{title}: {search}"))
}
