//! Takes results from their queue and stores them.

use futures_util::FutureExt;
use gistmark_queue::{Backoff, Delivery, Message, TaskResult};
use tokio_util::sync::CancellationToken;

use super::{PipelineError, results};
use crate::model::FetchResult;
use crate::{Api, Error, Store};

/// Results that arrive together share a commit, up to this many.
const BATCH_SIZE: usize = 32;

impl Api {
    /// Applies results. After an error some of them may be applied, and applying those again changes nothing.
    ///
    /// A result that can never be stored goes to the dead queue, and does not affect the others.
    pub async fn apply_results(&self, results: &[TaskResult]) -> Result<(), PipelineError> {
        match store_results(&self.store, results.to_vec()).await {
            Err(error) if !error.is_outage() => {}
            outcome => return Ok(outcome?),
        }
        for result in results {
            match store_results(&self.store, vec![result.clone()]).await {
                Err(error) if !error.is_outage() => self.broker.bury(result.encode(), error).await?,
                outcome => outcome?,
            }
        }
        Ok(())
    }
}

/// Sanitises results and applies them in one transaction.
pub(super) async fn store_results(store: &Store, results: Vec<TaskResult>) -> Result<(), Error> {
    if results.is_empty() {
        return Ok(());
    }
    let check = |result| FetchResult::new(result).inspect_err(|error| tracing::info!("dropped a result: {error}")).ok();
    let results: Vec<_> = tokio::task::spawn_blocking(move || results.into_iter().filter_map(check).collect()).await?;
    results::apply(store, &results).await
}

pub(super) async fn run(api: &Api, stop: &CancellationToken) {
    // The next batch arrives while this one is being stored.
    let mut results = api.broker.subscribe::<TaskResult>(2 * BATCH_SIZE);
    loop {
        let mut batch = Vec::from_iter(stop.run_until_cancelled(results.next()).await);
        // Results in an in-process queue would be lost with the process, so they are applied even after the stop.
        if !batch.is_empty() || !api.broker.is_durable() {
            batch.extend(std::iter::from_fn(|| results.next().now_or_never()).take(BATCH_SIZE - 1));
        }
        if batch.is_empty() {
            return;
        }
        apply_and_acknowledge(api, batch, stop).await;
    }
}

/// Retries until the batch is committed, and acknowledges it only then.
async fn apply_and_acknowledge(api: &Api, batch: Vec<Delivery<TaskResult>>, stop: &CancellationToken) {
    let (results, receipts): (Vec<_>, Vec<_>) = batch.into_iter().map(|one| (one.message, one.receipt)).unzip();
    let mut backoff = Backoff::default();
    while let Err(error) = api.with_deadline(api.apply_results(&results)).await {
        if stop.run_until_cancelled(backoff.wait(error)).await.is_none() {
            return;
        }
    }
    for receipt in receipts {
        receipt.ack().await;
    }
}
