//! The way from a pending row to a summary: tasks out, results in.

mod consumer;
mod dispatcher;

use std::time::Duration;

use tokio_util::sync::CancellationToken;

use crate::time::MINUTE;
use crate::{Api, Error, Result};

/// Longer than the broker is given to answer, so that its own error comes first.
const SHORTEST_DEADLINE: Duration = Duration::from_secs(15);

/// Why a step of the pipeline did not get done. Taking it again later is always safe.
#[derive(Debug, thiserror::Error)]
pub enum PipelineError {
    #[error("the database failed: {0}")]
    Store(#[from] Error),
    #[error(transparent)]
    Queue(#[from] gistmark_queue::QueueError),
    #[error("the database or the broker gave no answer in {} seconds", .0.as_secs())]
    NoAnswer(Duration),
}

impl Api {
    /// Sends tasks, applies results and does upkeep until `stop`, through any outage of database or broker.
    pub async fn run_pipeline(&self, stop: CancellationToken) {
        if !self.broker.is_durable() {
            log_failure("look for interrupted tasks", self.report_interrupted().await);
        }
        let in_background = async { tokio::join!(self.store.relay_signals(), self.run_upkeep()) };
        tokio::join!(self.run_dispatcher(&stop), self.run_consumer(&stop), stop.run_until_cancelled(in_background));
        if !self.broker.is_durable() {
            log_failure("put unfinished tasks back", self.store.release_all_leases().await);
        }
    }

    /// Queues the link checks that are due, clears out what has expired and indexes what is new. Runs once a minute.
    pub async fn upkeep(&self) -> Result<()> {
        if let Some(interval) = self.config.recheck_interval {
            self.store.queue_link_checks(interval).await?;
        }
        self.store.clear_expired().await?;
        self.store.index_likeness().await
    }

    async fn run_upkeep(&self) {
        loop {
            log_failure("do upkeep", self.in_time(self.upkeep()).await);
            tokio::time::sleep(MINUTE).await;
        }
    }

    /// Gives a step as long as a lease. A query to a server that has vanished would otherwise wait for ever.
    async fn in_time<T>(
        &self,
        step: impl Future<Output = Result<T, impl Into<PipelineError>>>,
    ) -> Result<T, PipelineError> {
        let deadline = self.config.limits.lease.max(SHORTEST_DEADLINE);
        tokio::time::timeout(deadline, step).await.map_err(|_| PipelineError::NoAnswer(deadline))?.map_err(Into::into)
    }

    /// Queues in process have no broker to redeliver what a killed process held, so its successor does.
    async fn report_interrupted(&self) -> Result<(), PipelineError> {
        self.apply_results(&self.store.interrupted_tasks().await?).await
    }
}

fn log_failure(work: &str, outcome: Result<(), impl std::fmt::Display>) {
    if let Err(error) = outcome {
        tracing::warn!("could not {work}: {error}");
    }
}
