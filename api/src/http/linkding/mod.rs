//! linkding's API, as a thin translation over the same features as gistmark's own.
//!
//! `docs/using/linkding.md` lists where gistmark answers differently.

mod bookmarks;
mod bundles;
mod check;
mod errors;
mod fields;
mod lists;
mod paging;
mod same_url;
mod service;
mod tags;
mod view;

use axum::Router;
use axum::middleware::{from_fn, from_fn_with_state};
use axum::routing::{any, get, post};

use super::auth;
use super::problem::wrong_method;
use crate::Api;

/// The path under which all of [`routes`] are.
pub(super) const ROOT: &str = "/api";

pub(super) fn routes(api: &Api) -> Router<Api> {
    let private = private().route_layer(from_fn_with_state(api.clone(), auth::require_caller));
    private
        .route("/api/bookmarks/shared/", get(lists::shared))
        .method_not_allowed_fallback(wrong_method)
        .route("/api", any(service::add_slash))
        .route("/api/{*rest}", any(service::add_slash))
        .route_layer(from_fn(errors::translate))
}

/// The routes that need credentials.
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
