//! The entry points, the profile, and the routes that are not supported.

use axum::Json;
use axum::http::{StatusCode, Uri, header};
use axum::response::IntoResponse;
use serde_json::{Value, json};

use crate::features::accounts;
use crate::http::LINKDING_VERSION;
use crate::http::problem::{HttpResult, Problem};
use crate::{Library, PublicUrl};

pub(super) async fn index(base: PublicUrl) -> Json<Value> {
    let entry_point = |name| (name, base.join(format_args!("/api/{name}/")));
    Json(["bookmarks", "tags", "bundles"].into_iter().map(entry_point).collect())
}

/// gistmark has none of linkding's settings but sharing, so the others have their defaults.
pub(super) async fn profile(library: Library) -> HttpResult<Json<Value>> {
    let sharing = accounts::get(&library).await?.sharing;
    Ok(Json(json!({
        "theme": "auto",
        "bookmark_date_display": "relative",
        "bookmark_link_target": "_blank",
        "web_archive_integration": "disabled",
        "tag_search": "strict",
        "enable_sharing": sharing,
        "enable_public_sharing": sharing,
        "enable_favicons": false,
        "display_url": false,
        "permanent_notes": false,
        "search_preferences": {},
        "version": LINKDING_VERSION,
    })))
}

pub(super) async fn no_assets() -> Problem {
    let detail = "assets and snapshots are not supported: gistmark keeps a page's article, at /bookmarks/{id}/content";
    Problem::new(StatusCode::NOT_IMPLEMENTED, detail)
}

/// Handles paths that match no route. Every route ends in a slash, so a path without one is redirected.
pub(super) async fn add_slash(base: PublicUrl, uri: Uri) -> HttpResult<impl IntoResponse> {
    let path = uri.path();
    if path.ends_with('/') {
        return Err(Problem::not_found(format!("there is nothing at {path:.200}")));
    }
    let query = uri.query().map(|query| format!("?{query}")).unwrap_or_default();
    Ok((StatusCode::MOVED_PERMANENTLY, [(header::LOCATION, base.join(format_args!("{path}/{query}")))]))
}
