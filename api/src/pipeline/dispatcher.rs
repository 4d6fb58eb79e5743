//! Publishes the tasks that are due.

use std::time::Duration;

use gistmark_queue::{Backoff, Queue};
use tokio_util::sync::CancellationToken;

use super::{PipelineError, consumer};
use crate::Api;
use crate::tasks::{self, Kind};

/// A commit wakes the dispatcher. It also polls, to notice another process on SQLite or room in the broker.
const POLL_INTERVAL: Duration = Duration::from_secs(1);
/// The longest pause of a host that [`Api::dispatch_and_leave`] waits for.
const MAX_PAUSE_AWAITED: Duration = Duration::from_secs(2);

impl Api {
    /// Publishes every task that is due and within the limits. Returns how long to wait before calling it again.
    pub async fn dispatch(&self) -> Result<Duration, PipelineError> {
        let mut wait = POLL_INTERVAL;
        for queue in Kind::queues() {
            wait = wait.min(loop {
                if let Some(wait) = self.with_deadline(send_batch(self, queue)).await? {
                    break wait;
                }
            });
        }
        Ok(wait)
    }

    /// Like [`Api::dispatch`], for a process that is about to be frozen, as on AWS Lambda.
    ///
    /// If a paused host has a leased task, that task's result leads to the next call. Otherwise nothing would, so this
    /// waits for a short pause to end and dispatches again.
    pub async fn dispatch_and_leave(&self) -> Result<(), PipelineError> {
        let started = self.store.now();
        // A connection that died while the process was frozen fails on its first use.
        if self.dispatch().await.is_err() {
            self.dispatch().await?;
        }
        let pause =
            tasks::end_of_idle_hosts_pauses(&mut *self.store.reader().await?, started, started + MAX_PAUSE_AWAITED)
                .await?;
        if let Some(ends) = pause {
            tokio::time::sleep(ends.since(self.store.now())).await;
            self.dispatch().await?;
        }
        Ok(())
    }
}

pub(super) async fn run(api: &Api, stop: &CancellationToken) {
    let mut backoff = Backoff::default();
    // A pass is never cancelled: a task with a lease but no message would have to wait for the lease to expire.
    while !stop.is_cancelled() {
        match api.dispatch().await {
            Ok(wait) => {
                backoff.reset();
                stop.run_until_cancelled(tokio::time::timeout(wait, api.store.signals.tasks.notified())).await;
            }
            Err(error) => drop(stop.run_until_cancelled(backoff.wait(error)).await),
        }
    }
}

/// Sends one batch of tasks. Returns `None` if it sent any, since more may be due at once, and otherwise how long to wait.
async fn send_batch(api: &Api, queue: Queue) -> Result<Option<Duration>, PipelineError> {
    let (store, limits) = (&api.store, api.config.limits);
    let due = tasks::due_work(&mut *store.reader().await?, queue, limits, store.now()).await?;
    let wait = || Some(due.next.map_or(POLL_INTERVAL, |next| next.since(store.now())));
    if !due.has_due_tasks && !due.has_old_leases {
        return Ok(wait());
    }
    // The broker is asked first, so that no lease starts or expires while it is unreachable.
    let backlog = api.broker.backlog(queue).await?;
    if due.has_old_leases {
        renew_or_expire_leases(api, queue, backlog.waiting).await?;
    }

    let mut change = store.change().await?;
    let leased = tasks::lease(change.tasks(), queue, limits, backlog, store.clock()).await?;
    change.commit().await?;
    if leased.ids.is_empty() {
        return Ok(wait());
    }
    if let Err(error) = api.broker.publish_to(queue, &leased.messages).await {
        let mut change = store.change().await?;
        tasks::release(change.tasks(), &leased.ids).await?;
        change.commit().await?;
        return Err(error.into());
    }
    for task in &leased.messages {
        tracing::info!(bookmark = task.bookmark_id(), task_id = task.task_id, "sent a task");
    }
    Ok(None)
}

async fn renew_or_expire_leases(api: &Api, queue: Queue, waiting: usize) -> Result<(), PipelineError> {
    let results_waiting = api.broker.backlog(Queue::Results).await?.waiting > 0;
    let mut change = api.store.change().await?;
    let failures =
        tasks::renew_or_expire_leases(change.tasks(), queue, api.config.limits, waiting, results_waiting).await?;
    change.commit().await?;
    Ok(consumer::store_results(&api.store, failures).await?)
}
