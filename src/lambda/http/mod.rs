//! Handles HTTP events from API Gateway, a function URL or a load balancer.
//!
//! `lambda_http` is not used, because it panics on a path that is not a valid URI, decodes a load balancer's query
//! twice (`c%2B%2B` arrives as `c` and two spaces), and does not support base paths.

mod event;
mod mount;
mod reply;

use anyhow::Result;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use gistmark_api::Problem;
use tokio::time::{Instant, timeout_at};
use tower::ServiceExt;

use super::services::Services;
pub use event::Event;

const OUT_OF_TIME: &str = "the function's time ran out: the database is slow or unreachable, or there was too much to \
    do. Try again; for an import or export, run `gistmark import FILE` or `gistmark export` with the same DATABASE_URL";

pub async fn handle(services: &Services<'_>, event: Event, deadline: Instant) -> Result<Vec<u8>> {
    let (format, is_write) = (event.format(), event.is_write());
    let responding = async { format.reply(respond(services, event).await).await };
    let reply = match timeout_at(deadline, responding).await {
        Ok(reply) => reply,
        Err(_) => return format.reply(Problem::unavailable(OUT_OF_TIME).into_response()).await.map(|reply| reply.json),
    }?;
    if is_write && reply.status.is_success() {
        services.web().await?.publish_due_tasks(deadline).await;
    }
    Ok(reply.json)
}

async fn respond(services: &Services<'_>, event: Event) -> Response {
    if let Some(redirect) = event.trailing_slash_redirect() {
        return redirect.into_response();
    }
    let (request, web) = match (event.into_request(), services.web().await) {
        (Ok(request), Ok(web)) => (request, web),
        (Err(problem), _) => return problem.into_response(),
        (_, Err(error)) => return Problem::internal(format!("{error:#}")).into_response(),
    };
    let Ok(response) = web.router.clone().oneshot(request).await;
    // Lambda responses cannot stream. A 204 tells the browser not to reconnect, and the web UI then polls.
    if response.headers().get(header::CONTENT_TYPE).is_some_and(|kind| kind == "text/event-stream") {
        return StatusCode::NO_CONTENT.into_response();
    }
    response
}
