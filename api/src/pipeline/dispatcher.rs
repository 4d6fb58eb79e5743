//! Publishing the tasks that are due.

use std::time::Duration;

use gistmark_queue::{Backoff, Queue};
use tokio_util::sync::CancellationToken;

use super::PipelineError;
use crate::Api;

/// A save wakes the dispatcher. This is for what does not: another process on SQLite, or room in the broker.
const POLL: Duration = Duration::from_secs(1);
/// The longest pause that [`Api::dispatch_and_leave`] waits out.
const LONGEST_WAIT: Duration = Duration::from_secs(2);

impl Api {
    /// Publishes all that is due and allowed to start. Gives how long it is, at most, until there may be more.
    pub async fn dispatch(&self) -> Result<Duration, PipelineError> {
        loop {
            if let Some(rest) = self.in_time(self.send_some()).await? {
                return Ok(rest);
            }
        }
    }

    /// Dispatches for a process that will not be there when a host's pause ends.
    ///
    /// Where the host has a task out, that task's result leads to the next call. Otherwise nothing would, so a short
    /// pause is waited out.
    pub async fn dispatch_and_leave(&self) -> Result<(), PipelineError> {
        let started = self.store.now();
        // The first use of a connection is how its death since the last call comes to light.
        if self.dispatch().await.is_err() {
            self.dispatch().await?;
        }
        if let Some(ends) = self.store.last_idle_pause(started, started + LONGEST_WAIT).await? {
            tokio::time::sleep(ends.since(self.store.now())).await;
            self.dispatch().await?;
        }
        Ok(())
    }

    /// `None` if it sent tasks, after which there may be more at once.
    async fn send_some(&self) -> Result<Option<Duration>, PipelineError> {
        let limits = self.config.limits;
        let outlook = self.store.outlook(limits).await?;
        let rest = || Some(outlook.next.map_or(POLL, |next| next.since(self.store.now()).min(POLL)));
        if !outlook.has_due_tasks && !outlook.has_old_leases {
            return Ok(rest());
        }
        // The broker is asked first, so that no lease is made or judged while it is away.
        let backlog = self.broker.backlog(Queue::Tasks).await?;
        if outlook.has_old_leases {
            let results_wait = self.broker.backlog(Queue::Results).await?.waiting > 0;
            self.store.review_leases(limits, backlog.waiting, results_wait).await?;
        }
        let leased = self.store.lease_tasks(limits, backlog).await?;
        if leased.ids.is_empty() {
            return Ok(rest());
        }
        if let Err(error) = self.broker.publish(&leased.messages).await {
            self.store.release_leases(&leased.ids).await?;
            return Err(error.into());
        }
        for task in &leased.messages {
            tracing::info!(bookmark = task.bookmark_id(), task_id = task.task_id, "sent a task");
        }
        Ok(None)
    }

    pub(super) async fn run_dispatcher(&self, stop: &CancellationToken) {
        let mut backoff = Backoff::default();
        // A pass is never cut short: a task with a lease and no message would have to wait the lease out.
        while !stop.is_cancelled() {
            match self.dispatch().await {
                Ok(rest) => {
                    backoff.reset();
                    stop.run_until_cancelled(tokio::time::timeout(rest, self.store.signals.work.notified())).await;
                }
                Err(error) => drop(stop.run_until_cancelled(backoff.wait(error)).await),
            }
        }
    }
}
