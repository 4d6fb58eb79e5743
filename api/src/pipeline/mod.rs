//! The background work of the api role: sending tasks, applying results, and maintenance.

mod consumer;
mod dispatcher;
mod indexer;
mod maintenance;
mod results;
mod standby;

use std::time::Duration;

use tokio_util::sync::CancellationToken;

use crate::time::MINUTE;
use crate::{Api, Error, Result, Store, tasks};

/// Longer than the broker is given to answer, so that the broker's own error is reported first.
const MIN_DEADLINE: Duration = Duration::from_secs(15);

/// Why a step of the pipeline failed. It is always safe to repeat the step later.
#[derive(Debug, thiserror::Error)]
pub enum PipelineError {
    #[error("the database failed: {0}")]
    Store(#[from] Error),
    #[error(transparent)]
    Queue(#[from] gistmark_queue::QueueError),
    #[error("the database or the broker gave no answer in {} seconds", .0.as_secs())]
    NoAnswer(Duration),
}

impl From<sqlx::Error> for PipelineError {
    fn from(error: sqlx::Error) -> Self {
        Self::Store(error.into())
    }
}

impl Api {
    /// Sends tasks, applies results and does maintenance until `stop`. It waits out outages of database and broker.
    pub async fn run_pipeline(&self, stop: CancellationToken) {
        if !self.broker.is_durable() {
            log_failure("look for interrupted tasks", self.report_interrupted().await);
        }
        let background = async {
            tokio::join!(self.store.signals.relay(self.store.location()), self.run_maintenance(), indexer::run(self))
        };
        tokio::join!(dispatcher::run(self, &stop), consumer::run(self, &stop), stop.run_until_cancelled(background));
        if !self.broker.is_durable() {
            log_failure("put unfinished tasks back", release_all_leases(&self.store).await);
        }
    }

    /// Like [`Api::run_pipeline`], for a process with in-process queues whose database a server may be using too.
    ///
    /// It does maintenance and indexing. If it `has_worker`, it also sends the newly saved links that no server takes.
    pub async fn run_standby_pipeline(&self, has_worker: bool, stop: CancellationToken) {
        let sending = async { if has_worker { standby::run(self, &stop).await } else { Vec::new() } };
        // These futures are large, and a debug build would copy them on the stack until it overflows.
        let background = async { tokio::join!(Box::pin(self.run_maintenance()), Box::pin(indexer::run(self))) };
        let (leased, ..) =
            tokio::join!(Box::pin(sending), Box::pin(consumer::run(self, &stop)), stop.run_until_cancelled(background));
        log_failure("put unfinished tasks back", standby::release(&self.store, &leased).await);
    }

    /// Does one round of maintenance: queues link checks, deletes what has expired and indexes what has changed.
    pub async fn upkeep(&self) -> Result<()> {
        maintenance::run_once(&self.store, &self.config).await
    }

    async fn run_maintenance(&self) {
        loop {
            log_failure("do maintenance", self.with_deadline(self.upkeep()).await);
            tokio::time::sleep(MINUTE).await;
        }
    }

    /// Times a step out after the length of a lease. A query to a server that has vanished would otherwise wait for ever.
    async fn with_deadline<T>(
        &self,
        step: impl Future<Output = Result<T, impl Into<PipelineError>>>,
    ) -> Result<T, PipelineError> {
        let deadline = self.config.limits.lease.max(MIN_DEADLINE);
        tokio::time::timeout(deadline, step).await.map_err(|_| PipelineError::NoAnswer(deadline))?.map_err(Into::into)
    }

    /// With in-process queues no broker redelivers the tasks of a process that was killed, so the next process does.
    async fn report_interrupted(&self) -> Result<(), PipelineError> {
        let failures = tasks::interrupted(&mut *self.store.reader().await?).await?;
        self.apply_results(&failures).await
    }
}

async fn release_all_leases(store: &Store) -> Result<()> {
    let mut change = store.change().await?;
    tasks::release_all(change.tasks()).await?;
    change.commit().await
}

fn log_failure(work: &str, outcome: Result<(), impl std::fmt::Display>) {
    if let Err(error) = outcome {
        tracing::warn!("could not {work}: {error}");
    }
}
