//! Takes tasks from the broker in an endless loop, or answers a batch of them.
//!
//! A task's lease is renewed while it waits in the queue, but not once a worker has taken it. So a worker with a
//! language model takes only as many tasks as the model can serve at once, and leaves the rest in the queue. Only a
//! task whose site is slow lets one more in, so that it does not hold up every other page.

use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use futures_util::{Stream, StreamExt, stream};
use gistmark_queue::{Broker, Delivery, Failure, FailureCode, Receipt, Task, TaskResult};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio::task::JoinSet;
use tokio::time::{Instant, sleep, timeout, timeout_at};
use tokio_util::sync::CancellationToken;

use crate::{Worker, link};

/// How long the tasks under way may go on after a stop. Docker kills a container ten seconds after asking it to stop.
const GRACE: Duration = Duration::from_secs(5);
/// A task that has not been read after this long has a slow site.
const SLOW_SITE: Duration = Duration::from_secs(2);
/// How many tasks with slow sites may be set aside at once. They may all need the model at the same moment.
const MAX_SET_ASIDE: usize = 3;

/// One of the places for tasks under way. The broker sends the next task once this one is acknowledged.
struct Slot {
    receipt: Receipt,
    _permit: OwnedSemaphorePermit,
}

impl Worker {
    /// Answers the broker's tasks until `stop` is cancelled.
    pub async fn run(&self, broker: Broker, stop: CancellationToken) {
        let slot_count = self.writer.as_ref().map_or(self.concurrency, |writer| writer.concurrency);
        // The prefetch alone is not enough: after a reconnection, the broker has forgotten what is under way.
        let slots = Arc::new(Semaphore::new(slot_count));
        let set_aside = Arc::new(Semaphore::new(MAX_SET_ASIDE.min(self.concurrency - slot_count)));
        let mut tasks = broker.subscribe::<Task>(slot_count);
        let mut under_way = JoinSet::new();
        loop {
            while under_way.try_join_next().is_some() {}
            let next = async { (slots.clone().acquire_owned().await, tasks.next().await) };
            let Some((Ok(permit), delivery)) = stop.run_until_cancelled(next).await else { break };
            under_way.spawn(self.clone().answer(delivery, permit, set_aside.clone(), broker.clone()));
        }
        // Tasks that were never begun go back to the queue unmarked, so that they do not count as interrupted.
        let _ = timeout(GRACE, tasks.close_after(async { while under_way.join_next().await.is_some() {} })).await;
        if !under_way.is_empty() {
            tracing::info!(tasks = under_way.len(), "stopping with tasks under way; they will be sent again");
        }
        under_way.shutdown().await;
    }

    /// Answers every task by `deadline`, each as soon as it can. A task comes with whether it was delivered before.
    pub fn answer_batch(&self, tasks: Vec<(Task, bool)>, deadline: Instant) -> impl Stream<Item = TaskResult> {
        let answer = move |(task, redelivered): (Task, bool)| async move {
            let started = Instant::now();
            let deadline = deadline.min(started + self.task_time);
            // A page that never had its turn must not lose an attempt.
            let was_not_tried = redelivered || started >= deadline;
            let result = if was_not_tried { interrupted(&task) } else { self.extract(&task, deadline).await };
            self.finish(&task, result, started, deadline).await
        };
        stream::iter(tasks).map(answer).buffer_unordered(self.concurrency)
    }

    async fn answer(
        self,
        delivery: Delivery<Task>,
        permit: OwnedSemaphorePermit,
        set_aside: Arc<Semaphore>,
        broker: Broker,
    ) {
        let Delivery { message: task, redelivered, receipt } = delivery;
        let mut slot = Some(Slot { receipt, _permit: permit });
        let started = Instant::now();
        let deadline = started + self.task_time;
        // This very page may have killed the last worker, so the api decides when to try it again.
        let mut extracting =
            pin!(async { if redelivered { interrupted(&task) } else { self.extract(&task, deadline).await } });
        let (result, _place) = tokio::select! {
            result = &mut extracting => (result, None),
            Some(place) = self.wait_to_set_aside(set_aside) => {
                // If this worker now dies, the task is sent again when its lease ends.
                release(slot.take()).await;
                (extracting.await, Some(place))
            }
        };
        broker.publish_patiently(&self.finish(&task, result, started, deadline).await).await;
        release(slot).await;
    }

    /// Waits until a task counts as slow, may be set aside, and is keeping the model idle. `None` without a model.
    async fn wait_to_set_aside(&self, set_aside: Arc<Semaphore>) -> Option<OwnedSemaphorePermit> {
        let writer = self.writer.as_ref()?;
        sleep(SLOW_SITE).await;
        let place = set_aside.acquire_owned().await.ok()?;
        writer.has_room().await;
        Some(place)
    }

    /// Adds the written summary if it comes by `deadline`, and logs the result.
    async fn finish(&self, task: &Task, mut result: TaskResult, started: Instant, deadline: Instant) -> TaskResult {
        if timeout_at(deadline, self.write_summary(&mut result.page)).await.is_err() {
            tracing::warn!("keeping the page's own sentences: the task's time ran out before the model answered");
        }
        let url = || link::parse(&result.url).map(|url| String::from(link::without_credentials(url))).ok();
        let (bookmark, millis) = (task.bookmark_id(), started.elapsed().as_millis() as u64);
        match &result.failure {
            None => tracing::info!(bookmark, url = url(), millis, "summarised"),
            Some(failure) => {
                tracing::info!(bookmark, url = url(), millis, code = %failure.code, "not summarised: {failure}")
            }
        }
        result
    }
}

async fn release(slot: Option<Slot>) {
    if let Some(slot) = slot {
        slot.receipt.ack().await;
    }
}

fn interrupted(task: &Task) -> TaskResult {
    TaskResult::new(task, Err(Failure::new(FailureCode::Interrupted, "a worker stopped while it had this page")))
}
