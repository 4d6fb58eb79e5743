//! gistmark's own routes, a module for each resource. Each is described where it is written.

mod account;
mod alike;
mod bookmarks;
mod bulk;
mod events;
mod lists;
mod login;
mod searches;
mod service;
mod shared;
mod tags;
mod transfer;

use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::{metrics, openapi};
use crate::Api;
pub(super) use service::task_backlog;

/// The routes behind the gate.
pub(super) fn private() -> OpenApiRouter<Api> {
    OpenApiRouter::new()
        .routes(routes!(service::index))
        .routes(routes!(openapi::describe))
        .routes(routes!(metrics::show_metrics))
        .routes(routes!(lists::list, bookmarks::save))
        .routes(routes!(lists::searches))
        .routes(routes!(lists::search_by_url))
        .routes(routes!(lists::stats))
        .routes(routes!(bookmarks::read, bookmarks::replace, bookmarks::change, bookmarks::delete))
        .routes(routes!(bookmarks::content))
        .routes(routes!(bookmarks::refresh))
        .routes(routes!(bookmarks::restore))
        .routes(routes!(alike::related))
        .routes(routes!(alike::suggested_tags))
        .routes(routes!(alike::duplicates))
        .routes(routes!(alike::duplicate_groups))
        .routes(routes!(alike::merge))
        .routes(routes!(bulk::change_many))
        .routes(routes!(bulk::restore_many))
        .routes(routes!(events::stream))
        .routes(routes!(transfer::import))
        .routes(routes!(transfer::export))
        .routes(routes!(tags::list_tags))
        .routes(routes!(tags::rename_tag))
        .routes(routes!(searches::list_searches, searches::save_search))
        .routes(routes!(searches::delete_search))
        .routes(routes!(login::log_out))
        .routes(routes!(account::read_account, account::change_account))
        .routes(routes!(account::change_password))
        .routes(routes!(account::list_tokens, account::create_token))
        .routes(routes!(account::revoke_token))
        .routes(routes!(account::renew_feed_key, account::revoke_feed_key))
}

/// The routes that anyone may call.
pub(super) fn public() -> OpenApiRouter<Api> {
    OpenApiRouter::new()
        .routes(routes!(service::health))
        .routes(routes!(service::live))
        .routes(routes!(login::log_in))
        .routes(routes!(shared::list_shared))
}
