//! Batches of messages from Amazon MQ. One that fails comes again whole, and nothing behind it is delivered meanwhile.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, bail};
use base64::prelude::*;
use futures_util::StreamExt;
use gistmark_queue::{Broker, Message, Queue, Task, TaskResult};
use serde::Deserialize;
use tokio::time::Instant;

use super::before;
use super::services::Services;

/// What is kept back of the time for fetching, to report on the pages that did not make it.
const TIME_TO_REPORT: Duration = Duration::from_secs(3);
const RESULTS_PER_COMMIT: usize = 32;

/// Only what is needed of the event: AWS sends null for properties that `aws_lambda_events` takes for numbers.
#[derive(Deserialize)]
pub struct Batch {
    /// By `queue::vhost`.
    #[serde(rename = "rmqMessagesByQueue")]
    queues: BTreeMap<String, Vec<Envelope>>,
}

#[derive(Deserialize)]
struct Envelope {
    /// Base64.
    data: Option<String>,
    redelivered: Option<bool>,
}

pub async fn take(services: &Services<'_>, batch: Batch, deadline: Instant) -> Result<()> {
    for (source, envelopes) in batch.queues {
        let name = source.rsplit_once("::").map_or(source.as_str(), |(name, _)| name);
        let is = |queue: Queue| name.strip_prefix(&services.queue_prefix) == Some(queue.name());
        if is(Queue::Tasks) {
            fetch(services, open(&services.broker, envelopes).await?, deadline).await?;
        } else if is(Queue::Results) {
            apply(services, open(&services.broker, envelopes).await?, deadline).await?;
        } else {
            bail!("`{name}` is not the queue of tasks or of results; check GISTMARK_QUEUE_PREFIX");
        }
    }
    Ok(())
}

/// Each message, and whether it was delivered before. Unreadable ones go to the dead queue.
async fn open<M: Message>(broker: &Broker, envelopes: Vec<Envelope>) -> Result<Vec<(M, bool)>> {
    let mut messages = Vec::with_capacity(envelopes.len());
    for Envelope { data, redelivered } in envelopes {
        let data = data.unwrap_or_default();
        let bytes = BASE64_STANDARD.decode(&data).unwrap_or_else(|_| data.into_bytes());
        match M::decode(&bytes) {
            Ok(message) => messages.push((message, redelivered == Some(true))),
            Err(reason) => twice(async || broker.bury(bytes.clone(), &reason).await).await?,
        }
    }
    Ok(messages)
}

async fn fetch(services: &Services<'_>, mut tasks: Vec<(Task, bool)>, deadline: Instant) -> Result<()> {
    let worker = services.worker().await?;
    let _note = UnderWay::note(&mut tasks);
    let mut results = std::pin::pin!(worker.answer_batch(tasks, before(deadline, TIME_TO_REPORT)));
    while let Some(result) = results.next().await {
        twice(async || services.broker.publish(std::slice::from_ref(&result)).await).await?;
    }
    Ok(())
}

async fn apply(services: &Services<'_>, results: Vec<(TaskResult, bool)>, deadline: Instant) -> Result<()> {
    let web = services.web().await?;
    let results: Vec<_> = results.into_iter().map(|(result, _)| result).collect();
    for some in results.chunks(RESULTS_PER_COMMIT) {
        web.api.apply_results(some).await?;
    }
    web.publish_due_tasks(deadline).await;
    Ok(())
}

/// The first use of a connection is how its death during a short freeze comes to light.
async fn twice<E>(attempt: impl AsyncFn() -> Result<(), E>) -> Result<(), E> {
    if attempt().await.is_ok() { Ok(()) } else { attempt().await }
}

/// A file that names the tasks under way, and outlasts only a crash.
///
/// Lambda retries the batch of a function that died, and does not promise to mark it as redelivered. It does keep the
/// temporary folder. Without this, a page that kills its worker could hold up the queue for ever.
struct UnderWay(PathBuf);

impl UnderWay {
    /// Also marks as delivered before the tasks that the last note names.
    fn note(tasks: &mut [(Task, bool)]) -> Self {
        let path = std::env::temp_dir().join("gistmark-tasks-under-way");
        let (last, mut next) = (std::fs::read_to_string(&path).unwrap_or_default(), String::new());
        for (task, is_redelivered) in tasks {
            if let Some(id) = &task.task_id {
                *is_redelivered |= last.lines().any(|line| line == id);
                next.extend([id, "\n"]);
            }
        }
        if let Err(error) = std::fs::write(&path, next) {
            tracing::warn!("cannot note the tasks under way in {}: {error}", path.display());
        }
        Self(path)
    }
}

impl Drop for UnderWay {
    fn drop(&mut self) {
        let _ = std::fs::remove_file(&self.0);
    }
}
