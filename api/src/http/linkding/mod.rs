//! linkding's API and feeds, as a translation over the same [`Library`](crate::Library).
//!
//! `docs/using/linkding.md` lists where gistmark answers differently.

mod bookmarks;
mod bundles;
mod check;
mod dialect;
mod feeds;
mod fields;
mod lists;
mod paging;
mod params;
mod rss;
mod same_url;
mod service;
mod tag_words;
mod tags;
mod view;

use axum::Router;
use axum::middleware::{from_fn, from_fn_with_state};
use axum::routing::{any, get, post};

use super::{access, wrong_method};
use crate::Api;

/// The linkding whose API this is. Its clients test the number before they do anything else.
pub(super) const VERSION: &str = "1.46.2";

/// Where every path of [`routes`] starts.
pub(super) const ROOTS: [&str; 2] = ["/api", "/feeds"];

pub(super) fn routes(api: &Api) -> Router<Api> {
    let private = private().route_layer(from_fn_with_state(api.clone(), access::admit));
    private
        .route("/api/bookmarks/shared/", get(lists::shared))
        .method_not_allowed_fallback(wrong_method)
        .route("/api", any(service::add_slash))
        .route("/api/{*rest}", any(service::add_slash))
        .route_layer(from_fn(dialect::translate))
        .route("/feeds/shared", get(feeds::public))
        .route("/feeds/{key}/{name}", get(feeds::private))
}

/// The routes behind the gate.
fn private() -> Router<Api> {
    let bookmark = get(bookmarks::read).put(bookmarks::replace).patch(bookmarks::change).delete(bookmarks::delete);
    let bundle = get(bundles::read).put(bundles::replace).patch(bundles::change).delete(bundles::delete);
    Router::new()
        .route("/api/", get(service::index))
        .route("/api/user/profile/", get(service::profile))
        .route("/api/bookmarks/", get(lists::unarchived).post(bookmarks::save))
        .route("/api/bookmarks/archived/", get(lists::archived))
        .route("/api/bookmarks/check/", get(check::check))
        .route("/api/bookmarks/{id}/", bookmark)
        .route("/api/bookmarks/{id}/archive/", post(bookmarks::archive))
        .route("/api/bookmarks/{id}/unarchive/", post(bookmarks::unarchive))
        .route("/api/bookmarks/{id}/assets/", any(service::no_assets))
        .route("/api/bookmarks/{id}/assets/{*rest}", any(service::no_assets))
        .route("/api/bookmarks/singlefile/", any(service::no_assets))
        .route("/api/tags/", get(tags::list).post(tags::create))
        .route("/api/tags/{id}/", get(tags::read).delete(tags::delete))
        .route("/api/bundles/", get(bundles::list).post(bundles::create))
        .route("/api/bundles/{id}/", bundle)
}
