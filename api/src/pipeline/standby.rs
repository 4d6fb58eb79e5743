//! A dispatcher for a process that may or may not run beside a server.
//!
//! A server takes a task within a second of its falling due. This dispatcher acts as if the time were a little earlier,
//! so it gets only the tasks and expired leases that no server has dealt with.

use std::time::Duration;

use gistmark_queue::Queue;
use tokio_util::sync::CancellationToken;

use super::{PipelineError, consumer, log_failure};
use crate::{Api, Result, Store, tasks};

const DELAY: Duration = Duration::from_secs(3);
const POLL_INTERVAL: Duration = Duration::from_millis(500);

/// Sends overdue tasks until `stop`, and returns the ids of all that it leased.
pub(super) async fn run(api: &Api, stop: &CancellationToken) -> Vec<i64> {
    let mut leased = Vec::new();
    while stop.run_until_cancelled(tokio::time::sleep(POLL_INTERVAL)).await.is_some() {
        log_failure("send overdue tasks", api.with_deadline(send_overdue(api, &mut leased)).await);
    }
    leased
}

async fn send_overdue(api: &Api, all_leased: &mut Vec<i64>) -> Result<(), PipelineError> {
    let (store, limits, queue) = (&api.store, api.config.limits, Queue::Tasks);
    if !tasks::has_overdue_work(&mut *store.reader().await?, queue, store.now() - DELAY).await? {
        return Ok(());
    }
    let backlog = api.broker.backlog(queue).await?;
    let mut change = store.change().await?;
    let (leased, failures) = tasks::lease_overdue(change.tasks(), queue, limits, backlog, store.clock(), DELAY).await?;
    change.commit().await?;
    all_leased.extend(&leased.ids);
    api.broker.publish_to(queue, &leased.messages).await?;
    Ok(consumer::store_results(store, failures).await?)
}

/// Puts those of the tasks that are still leased back in their lanes, and leaves a server's leases alone.
pub(super) async fn release(store: &Store, ids: &[i64]) -> Result<()> {
    for ids in ids.chunks(1000) {
        let mut change = store.change().await?;
        tasks::release(change.tasks(), ids).await?;
        change.commit().await?;
    }
    Ok(())
}
