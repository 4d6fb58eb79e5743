//! Taking tasks: in an endless loop, or a batch at a time.

use std::time::Duration;

use futures_util::{Stream, StreamExt, stream};
use gistmark_queue::{Broker, Delivery, Failure, FailureCode, Task, TaskResult};
use tokio::task::JoinSet;
use tokio::time::{Instant, timeout_at};
use tokio_util::sync::CancellationToken;

use crate::{Worker, link};

/// How long the tasks under way may go on after a stop. Docker kills a container ten seconds after asking it to stop.
const GRACE: Duration = Duration::from_secs(5);

impl Worker {
    /// Answers the broker's tasks until `stop` is cancelled.
    pub async fn run(&self, broker: Broker, stop: CancellationToken) {
        let mut tasks = broker.subscribe::<Task>(self.concurrency);
        let mut under_way = JoinSet::new();
        loop {
            // The prefetch alone is no bound: after a reconnection, the broker has forgotten what is under way.
            while under_way.try_join_next().is_some() {}
            let next = async {
                if under_way.len() >= self.concurrency {
                    under_way.join_next().await;
                }
                tasks.next().await
            };
            let Some(delivery) = stop.run_until_cancelled(next).await else { break };
            under_way.spawn(self.clone().answer(delivery, broker.clone()));
        }
        // The subscription stays open meanwhile, since acknowledgements travel on its channel.
        let _ = tokio::time::timeout(GRACE, async { while under_way.join_next().await.is_some() {} }).await;
        if !under_way.is_empty() {
            tracing::info!(tasks = under_way.len(), "stopping with tasks under way; they will be sent again");
        }
        under_way.shutdown().await;
    }

    /// Answers every task by `deadline`, each as soon as it can. A task comes with whether it was delivered before.
    pub fn answer_batch(&self, tasks: Vec<(Task, bool)>, deadline: Instant) -> impl Stream<Item = TaskResult> {
        let answer = move |(task, redelivered): (Task, bool)| async move {
            let started = Instant::now();
            // A page that never had its turn must not lose an attempt.
            let result = if redelivered || started >= deadline {
                interrupted(&task)
            } else {
                timeout_at(deadline, self.process(&task)).await.unwrap_or_else(|_| out_of_time(&task))
            };
            log(&task, &result, started.elapsed());
            result
        };
        stream::iter(tasks).map(answer).buffer_unordered(self.concurrency)
    }

    async fn answer(self, delivery: Delivery<Task>, broker: Broker) {
        let (task, started) = (&delivery.message, Instant::now());
        // It may be this very page that killed the last worker. The api decides when to risk it again.
        let result = if delivery.redelivered { interrupted(task) } else { self.process(task).await };
        log(task, &result, started.elapsed());
        broker.publish_patiently(&result).await;
        delivery.receipt.ack().await;
    }
}

fn interrupted(task: &Task) -> TaskResult {
    TaskResult::new(task, Err(Failure::new(FailureCode::Interrupted, "a worker stopped while it had this page")))
}

fn out_of_time(task: &Task) -> TaskResult {
    TaskResult::new(task, Err(Failure::new(FailureCode::Timeout, "the worker's time ran out before the page was read")))
}

fn log(task: &Task, result: &TaskResult, took: Duration) {
    let url = || link::parse(&result.url).map(|url| String::from(link::without_credentials(url))).ok();
    let (bookmark, millis) = (task.bookmark_id(), took.as_millis() as u64);
    match &result.failure {
        None => tracing::info!(bookmark, url = url(), millis, "summarised"),
        Some(failure) => {
            tracing::info!(bookmark, url = url(), millis, code = %failure.code, "not summarised: {failure}")
        }
    }
}
