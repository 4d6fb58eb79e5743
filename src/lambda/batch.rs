//! Handles batches of messages from Amazon MQ.
//!
//! Lambda redelivers a failed batch in full, and delivers no later messages until it succeeds.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, bail};
use base64::prelude::*;
use futures_util::StreamExt;
use gistmark_queue::{Broker, Message, Queue, Task, TaskResult};
use serde::Deserialize;
use tokio::time::Instant;

use super::services::Services;
use super::with_margin;

/// The time reserved at the end of an invocation for publishing failures for the unfinished pages.
const REPORT_MARGIN: Duration = Duration::from_secs(3);
const RESULTS_PER_COMMIT: usize = 32;

/// The fields of the event that gistmark needs. `aws_lambda_events` is not used, because it expects numbers in
/// properties for which AWS sends null.
#[derive(Deserialize)]
pub struct Batch {
    /// The messages of each queue. The keys have the form `queue::vhost`.
    #[serde(rename = "rmqMessagesByQueue")]
    queues: BTreeMap<String, Vec<Envelope>>,
}

#[derive(Deserialize)]
struct Envelope {
    /// The message body, in base64.
    data: Option<String>,
    redelivered: Option<bool>,
}

pub async fn handle(services: &Services<'_>, batch: Batch, deadline: Instant) -> Result<()> {
    for (source, envelopes) in batch.queues {
        let name = source.rsplit_once("::").map_or(source.as_str(), |(name, _)| name);
        let is_from = |queue: Queue| name.strip_prefix(&services.queue_prefix) == Some(queue.name());
        if is_from(Queue::Tasks) {
            fetch(services, decode(&services.broker, envelopes).await?, deadline).await?;
        } else if is_from(Queue::Results) {
            apply(services, decode(&services.broker, envelopes).await?, deadline).await?;
        } else {
            bail!("`{name}` is not the queue of tasks or of results; check GISTMARK_QUEUE_PREFIX");
        }
    }
    Ok(())
}

/// Returns each message, and whether it is a redelivery. Messages that cannot be parsed go to the dead queue.
async fn decode<M: Message>(broker: &Broker, envelopes: Vec<Envelope>) -> Result<Vec<(M, bool)>> {
    let mut messages = Vec::with_capacity(envelopes.len());
    for Envelope { data, redelivered } in envelopes {
        let data = data.unwrap_or_default();
        let bytes = BASE64_STANDARD.decode(&data).unwrap_or_else(|_| data.into_bytes());
        match M::decode(&bytes) {
            Ok(message) => messages.push((message, redelivered == Some(true))),
            Err(reason) => retry_once(async || broker.bury(bytes.clone(), &reason).await).await?,
        }
    }
    Ok(messages)
}

async fn fetch(services: &Services<'_>, mut tasks: Vec<(Task, bool)>, deadline: Instant) -> Result<()> {
    let worker = services.worker().await?;
    let _in_progress = InProgressFile::record(&mut tasks);
    let mut results = std::pin::pin!(worker.answer_batch(tasks, with_margin(deadline, REPORT_MARGIN)));
    while let Some(result) = results.next().await {
        retry_once(async || services.broker.publish(std::slice::from_ref(&result)).await).await?;
    }
    Ok(())
}

async fn apply(services: &Services<'_>, results: Vec<(TaskResult, bool)>, deadline: Instant) -> Result<()> {
    let web = services.web().await?;
    let results: Vec<_> = results.into_iter().map(|(result, _)| result).collect();
    for chunk in results.chunks(RESULTS_PER_COMMIT) {
        web.api.apply_results(chunk).await?;
    }
    web.publish_due_tasks(deadline).await;
    Ok(())
}

/// Retries a failed call once. A connection that closed during a short freeze is only noticed when it is next used.
async fn retry_once<E>(attempt: impl AsyncFn() -> Result<(), E>) -> Result<(), E> {
    if attempt().await.is_ok() { Ok(()) } else { attempt().await }
}

/// A file that lists the tasks in progress. It is deleted on drop, so only a crash leaves it behind.
///
/// Lambda retries the batch of a function that crashed, but may not mark it as redelivered. It does keep the temporary
/// folder. Without this file, a page that crashes the worker could block the queue forever.
struct InProgressFile(PathBuf);

impl InProgressFile {
    /// Writes the tasks' ids to the file. Tasks that the previous file listed are marked as redelivered.
    fn record(tasks: &mut [(Task, bool)]) -> Self {
        let path = std::env::temp_dir().join("gistmark-tasks-under-way");
        let (last, mut next) = (std::fs::read_to_string(&path).unwrap_or_default(), String::new());
        for (task, is_redelivered) in tasks {
            if let Some(id) = &task.task_id {
                *is_redelivered |= last.lines().any(|line| line == id);
                next.extend([id, "\n"]);
            }
        }
        if let Err(error) = std::fs::write(&path, next) {
            tracing::warn!("cannot record the tasks in progress in {}: {error}", path.display());
        }
        Self(path)
    }
}

impl Drop for InProgressFile {
    fn drop(&mut self) {
        let _ = std::fs::remove_file(&self.0);
    }
}
