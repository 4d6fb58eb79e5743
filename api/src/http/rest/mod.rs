//! gistmark's own API, with a module for each resource. The OpenAPI description is generated from the handlers.

mod account;
mod bookmarks;
mod bulk;
mod events;
mod finding;
mod hal;
mod login;
mod openapi;
mod representation;
mod service;
mod shared;
mod tags;
mod transfer;
mod trash;

use axum::middleware::from_fn_with_state;
use axum::{Extension, Router};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::Api;
use crate::http::auth;
use finding::{lists, meaning, related, searches};

/// Returns the routes, and the path of each.
pub(super) fn routes(api: &Api) -> (Router<Api>, Vec<String>) {
    let private = private().route_layer(from_fn_with_state(api.clone(), auth::require_caller));
    let (router, description) = private.merge(public()).split_for_parts();
    let description = openapi::complete(description);
    let router = router.route_layer(Extension(openapi::Description::new(&description)));
    (router, description.paths.paths.into_keys().collect())
}

/// The routes that need credentials.
fn private() -> OpenApiRouter<Api> {
    OpenApiRouter::new()
        .routes(routes!(service::index))
        .routes(routes!(openapi::describe))
        .routes(routes!(service::show_metrics))
        .routes(routes!(lists::list, bookmarks::save))
        .routes(routes!(lists::searches))
        .routes(routes!(lists::search_by_url))
        .routes(routes!(lists::count))
        .routes(routes!(lists::stats))
        .routes(routes!(bookmarks::read, bookmarks::replace, bookmarks::change, bookmarks::delete))
        .routes(routes!(bookmarks::content))
        .routes(routes!(bookmarks::refresh))
        .routes(routes!(trash::restore))
        .routes(routes!(related::related))
        .routes(routes!(related::suggested_tags))
        .routes(routes!(related::duplicates))
        .routes(routes!(related::duplicate_groups))
        .routes(routes!(related::merge))
        .routes(routes!(bulk::change_many))
        .routes(routes!(trash::restore_many))
        .routes(routes!(trash::list_trash, trash::empty_trash))
        .routes(routes!(trash::purge))
        .routes(routes!(trash::unmerge))
        .routes(routes!(events::stream))
        .routes(routes!(transfer::import))
        .routes(routes!(transfer::export))
        .routes(routes!(tags::list_tags))
        .routes(routes!(tags::rename_tag))
        .routes(routes!(searches::list_searches, searches::save_search))
        .routes(routes!(searches::delete_search))
        .routes(routes!(meaning::read_meaning, meaning::switch_meaning))
        .routes(routes!(login::log_out))
        .routes(routes!(account::read_account, account::change_account))
        .routes(routes!(account::change_password))
        .routes(routes!(account::list_tokens, account::create_token))
        .routes(routes!(account::revoke_token))
        .routes(routes!(account::renew_feed_key, account::revoke_feed_key))
}

/// The routes that anyone may call.
fn public() -> OpenApiRouter<Api> {
    OpenApiRouter::new()
        .routes(routes!(service::health))
        .routes(routes!(service::live))
        .routes(routes!(login::log_in))
        .routes(routes!(shared::list_shared))
}
