//! gistmark as an AWS Lambda function, which picks its work from each event. `docs/running/lambda.md` describes it.
//!
//! The process is frozen between invocations, so this takes the pipeline's steps one at a time and runs none of its
//! loops.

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

/// What is kept back of an invocation's time, to answer in.
const TIME_TO_ANSWER: Duration = Duration::from_millis(500);
/// The answer to an event that asks for none.
const DONE: &[u8] = b"null";

/// Whether Lambda started this process.
pub fn is_host() -> bool {
    std::env::var_os(runtime::ADDRESS_VARIABLE).is_some_and(|address| !address.is_empty())
}

/// Answers invocations until Lambda ends the process.
pub async fn run(settings: &Settings) -> Result<()> {
    let runtime = Runtime::from_env()?;
    let mut services = Services::start(settings).await?;
    loop {
        let (invocation, event) = runtime.next().await?;
        services.thaw().await;
        let outcome = answer(&services, event, before(invocation.deadline, TIME_TO_ANSWER)).await;
        services.prepare_to_freeze().await;
        runtime.finish(invocation, outcome).await?;
    }
}

async fn answer(services: &Services<'_>, event: Bytes, deadline: Instant) -> Result<Vec<u8>> {
    let json: Value = serde_json::from_slice(&event).context("the event is not JSON")?;
    drop(event);
    if json["requestContext"].is_object() {
        return http::answer(services, serde_json::from_value(json).context("unreadable HTTP event")?, deadline).await;
    }
    let work = async {
        if json["eventSource"] == "aws:rmq" {
            batch::take(services, serde_json::from_value(json).context("unreadable batch")?, deadline).await
        } else if json["detail-type"] == "Scheduled Event" {
            on_schedule(services).await
        } else {
            bail!("the event is not from API Gateway, a function URL, a load balancer, RabbitMQ or a schedule")
        }
    };
    timeout_at(deadline, work).await.context("the function's time ran out")??;
    Ok(DONE.to_vec())
}

async fn on_schedule(services: &Services<'_>) -> Result<()> {
    let api = &services.web().await?.api;
    let upkeep = api.upkeep().await;
    api.dispatch_and_leave().await?;
    Ok(upkeep?)
}

/// `margin` before `deadline`, but no sooner than halfway there: a function may have been given little time.
fn before(deadline: Instant, margin: Duration) -> Instant {
    deadline - margin.min(deadline.duration_since(Instant::now()) / 2)
}
