//! Counting requests, and the route that shows the counts.

use std::sync::Arc;
use std::time::Instant;

use axum::extract::{MatchedPath, Request, State};
use axum::http::header;
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

use super::problem::{Answer, Problem};
use super::routes::task_backlog;
use crate::metrics::{Metrics, RequestLabels};
use crate::{Api, Library};

const MEDIA_TYPE: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";
const METHODS: [&str; 7] = ["GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS"];

pub(super) async fn count(State(metrics): State<Arc<Metrics>>, request: Request, next: Next) -> Response {
    let started = Instant::now();
    let method = METHODS.into_iter().find(|known| request.method() == known).unwrap_or("other");
    let route = request.extensions().get::<MatchedPath>().map_or("other", MatchedPath::as_str).to_owned();
    let response = next.run(request).await;
    metrics.count_request(&RequestLabels { method, route, status: response.status().as_u16() }, started.elapsed());
    response
}

/// Requests, tasks and fetches, for Prometheus. They cover every account, so only the first may see them.
#[utoipa::path(get, path = "/metrics", tag = "service",
    responses((status = 200, content_type = "application/openmetrics-text")))]
pub(super) async fn show_metrics(library: Library, State(api): State<Api>) -> Answer<impl IntoResponse> {
    if !library.is_of_first_account().await? {
        return Err(Problem::forbidden("only the first account may see the metrics"));
    }
    let (tasks, backlog) = tokio::join!(api.store.census(), task_backlog(&api));
    let text = api.store.metrics.render(&tasks?, backlog).map_err(Problem::internal)?;
    Ok(([(header::CONTENT_TYPE, MEDIA_TYPE)], text))
}
