//! The worker's endless loop.

use std::time::{Duration, Instant};

use gistmark_queue::{Broker, Delivery, Failure, FailureCode, Task, TaskResult};
use tokio::task::JoinSet;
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

    async fn answer(self, delivery: Delivery<Task>, broker: Broker) {
        let (task, started) = (&delivery.message, Instant::now());
        // It may be this very page that killed the last worker. The api decides when to risk it again.
        let result = if delivery.redelivered { interrupted(task) } else { self.process(task).await };
        log(&result, started.elapsed());
        broker.publish_patiently(&result).await;
        delivery.receipt.ack().await;
    }
}

fn interrupted(task: &Task) -> TaskResult {
    TaskResult::new(task, Err(Failure::new(FailureCode::Interrupted, "a worker stopped while it had this page")))
}

fn log(result: &TaskResult, took: Duration) {
    let url = || link::parse(&result.url).map(|url| String::from(link::without_credentials(url))).ok();
    let millis = took.as_millis();
    match &result.failure {
        None => tracing::debug!(url = url(), millis, "summarised"),
        Some(failure) => tracing::info!(url = url(), millis, code = %failure.code, "not summarised: {failure}"),
    }
}
