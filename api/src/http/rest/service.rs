//! The entry points, health checks and metrics.

use std::time::Duration;

use axum::Json;
use axum::extract::State;
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{IntoResponse, Response};
use gistmark_queue::{Backlog, Queue};
use serde::Serialize;
use tokio::time::timeout;
use utoipa::ToSchema;

use super::hal::{Directory, Links};
use crate::features::accounts;
use crate::http::extract::WantsHtml;
use crate::http::problem::{HttpResult, Problem};
use crate::http::{LINKDING_VERSION, web_ui};
use crate::{Api, Library, PublicUrl};

const PROBE_DEADLINE: Duration = Duration::from_secs(2);
const OPEN_METRICS: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";

/// The entry points, or the web UI where `Accept` prefers HTML.
#[utoipa::path(get, path = "/", tag = "service", responses((status = 200, body = Directory)))]
pub(super) async fn index(WantsHtml(html): WantsHtml, base: PublicUrl, headers: HeaderMap) -> HttpResult<Response> {
    if html {
        return web_ui::file("index.html", &headers);
    }
    let paths = [
        ("self", "/"),
        ("bookmarks", "/bookmarks"),
        ("search", "/bookmarks/search"),
        ("stats", "/bookmarks/stats"),
        ("events", "/bookmarks/events"),
        ("import", "/bookmarks/import"),
        ("export", "/bookmarks/export"),
        ("trash", "/bookmarks/trash"),
        ("tags", "/tags"),
        ("searches", "/searches"),
        ("account", "/account"),
        ("health", "/health"),
        ("metrics", "/metrics"),
        ("openapi", "/openapi.json"),
    ];
    Ok(Json(Directory { links: Links::new(&base, paths) }).into_response())
}

#[derive(Serialize, ToSchema)]
pub(super) struct Health {
    /// `healthy` while the database answers, else `unhealthy`.
    status: &'static str,
    /// The version of linkding whose API is served under `/api/`.
    version: &'static str,
    gistmark_version: &'static str,
    /// Whether requests can be served. That takes the database, but not the broker.
    ready: bool,
    /// `up` or `down`.
    database: &'static str,
    /// `up` or `down`.
    broker: &'static str,
}

/// Whether the process is ready, and how its database and broker are.
#[utoipa::path(get, path = "/health", tag = "service", security(()), responses(
    (status = 200, body = Health),
    (status = 503, body = Health, description = "The database is down"),
))]
pub(super) async fn health(State(api): State<Api>) -> (StatusCode, Json<Health>) {
    let (database, backlog) = tokio::join!(timeout(PROBE_DEADLINE, api.store.ping()), task_backlog(&api));
    let ready = matches!(database, Ok(Ok(())));
    let state = |is_up| if is_up { "up" } else { "down" };
    let health = Health {
        status: if ready { "healthy" } else { "unhealthy" },
        version: LINKDING_VERSION,
        gistmark_version: env!("CARGO_PKG_VERSION"),
        ready,
        database: state(ready),
        broker: state(backlog.is_some()),
    };
    (if ready { StatusCode::OK } else { StatusCode::SERVICE_UNAVAILABLE }, Json(health))
}

/// Answers as long as the process does. Use this as the liveness check, not `/health`.
#[utoipa::path(get, path = "/health/live", tag = "service", security(()), responses((status = 204)))]
pub(super) async fn live() -> StatusCode {
    StatusCode::NO_CONTENT
}

/// Requests, tasks and fetches, for Prometheus. They cover every account, so only the first may see them.
#[utoipa::path(get, path = "/metrics", tag = "service",
    responses((status = 200, content_type = "application/openmetrics-text")))]
pub(super) async fn show_metrics(library: Library, State(api): State<Api>) -> HttpResult<impl IntoResponse> {
    if !accounts::is_first(&library).await? {
        return Err(Problem::forbidden("only the first account may see the metrics"));
    }
    let (tasks, backlog) = tokio::join!(api.store.count_tasks(), task_backlog(&api));
    let text = api.store.metrics.render(&tasks?, backlog).map_err(Problem::internal)?;
    Ok(([(header::CONTENT_TYPE, OPEN_METRICS)], text))
}

/// Returns the state of the task queue, or `None` if the broker does not answer promptly.
pub(super) async fn task_backlog(api: &Api) -> Option<Backlog> {
    timeout(PROBE_DEADLINE, api.broker.backlog(Queue::Tasks)).await.ok()?.ok()
}
