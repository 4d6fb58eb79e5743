//! Runs gistmark as an AWS Lambda function. See `docs/running/lambda.md`.
//!
//! Lambda freezes the process between invocations, so the pipeline's background loops cannot run. Instead, each event
//! triggers single steps of the pipeline.

mod batch;
mod http;
mod runtime;
mod services;

use std::time::Duration;

use anyhow::{Context, Result, bail};
use axum::body::Bytes;
use serde_json::Value;
use tokio::time::{Instant, timeout_at};

use crate::settings::Settings;
use runtime::Runtime;
use services::Services;

/// The time reserved at the end of an invocation for sending its response.
const RESPONSE_MARGIN: Duration = Duration::from_millis(500);
/// The response to an event whose source ignores the response.
const EMPTY_RESPONSE: &[u8] = b"null";

/// Whether Lambda started this process.
pub fn is_running_on_lambda() -> bool {
    std::env::var_os(runtime::ADDRESS_VARIABLE).is_some_and(|address| !address.is_empty())
}

/// Handles invocations until Lambda ends the process.
pub async fn run(settings: &Settings) -> Result<()> {
    let runtime = Runtime::from_env()?;
    let mut services = Services::start(settings).await?;
    loop {
        let (invocation, event) = runtime.next().await?;
        services.thaw().await;
        let outcome = handle(&services, event, with_margin(invocation.deadline, RESPONSE_MARGIN)).await;
        services.prepare_to_freeze().await;
        runtime.finish(invocation, outcome).await?;
    }
}

async fn handle(services: &Services<'_>, event: Bytes, deadline: Instant) -> Result<Vec<u8>> {
    let json: Value = serde_json::from_slice(&event).context("the event is not JSON")?;
    drop(event);
    if json["requestContext"].is_object() {
        return http::handle(services, serde_json::from_value(json).context("unreadable HTTP event")?, deadline).await;
    }
    let work = async {
        if json["eventSource"] == "aws:rmq" {
            batch::handle(services, serde_json::from_value(json).context("unreadable batch")?, deadline).await
        } else if json["detail-type"] == "Scheduled Event" {
            on_schedule(services).await
        } else {
            bail!("the event is not from API Gateway, a function URL, a load balancer, RabbitMQ or a schedule")
        }
    };
    timeout_at(deadline, work).await.context("the function's time ran out")??;
    Ok(EMPTY_RESPONSE.to_vec())
}

async fn on_schedule(services: &Services<'_>) -> Result<()> {
    let api = &services.web().await?.api;
    let maintenance = api.upkeep().await;
    api.dispatch_and_leave().await?;
    Ok(maintenance?)
}

/// Moves `deadline` earlier by `margin`, but by at most half the remaining time, since the timeout may be short.
fn with_margin(deadline: Instant, margin: Duration) -> Instant {
    deadline - margin.min(deadline.duration_since(Instant::now()) / 2)
}
