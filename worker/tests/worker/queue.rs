use std::sync::Arc;

use axum::Router;
use axum::response::Html;
use axum::routing::get;
use gistmark_queue::{Broker, FailureCode, Queue, Task, TaskResult};
use gistmark_testkit::{Site, TestQueues, article, eventually};
use gistmark_worker::{Config, Worker};
use tokio::sync::Semaphore;
use tokio::task::JoinHandle;
use tokio_util::sync::CancellationToken;

use crate::support::*;

/// A site whose `/held` answers one request for each permit that it is given.
async fn held_site() -> (Site, Requests, Arc<Semaphore>) {
    let (requests, gate) = (Requests::default(), Arc::new(Semaphore::new(0)));
    let permits = gate.clone();
    let held = async move || {
        permits.acquire().await.unwrap().forget();
        Html(article("tides"))
    };
    let router = Router::new().route("/held", get(held)).route("/story", story());
    (Site::serve(requests.watch(router)).await, requests, gate)
}

fn start(broker: &Broker, concurrency: usize) -> (CancellationToken, JoinHandle<()>) {
    let (worker, broker) = (Worker::new(Config { concurrency, ..config() }).unwrap(), broker.clone());
    let stop = CancellationToken::new();
    (stop.clone(), tokio::spawn(async move { worker.run(broker, stop).await }))
}

async fn results(broker: &Broker, count: usize) -> Vec<TaskResult> {
    let all_in = async || (broker.backlog(Queue::Results).await.unwrap().waiting >= count).then_some(());
    eventually("the results", all_in).await;
    let (mut subscription, mut results) = (broker.subscribe::<TaskResult>(count), Vec::new());
    for _ in 0..count {
        results.push(subscription.next().await.message);
    }
    results
}

async fn await_requests(requests: &Requests, count: usize) {
    eventually("the fetches to start", async || (requests.uris().len() >= count).then_some(())).await;
}

#[tokio::test]
async fn a_slow_page_holds_up_no_other() {
    let (broker, (site, ..)) = (Broker::in_process(), held_site().await);
    let quick = Task { task_id: Some("7".into()), ..task(&format!("{}/story", site.address)) };
    broker.publish(&[task(&site.url("/held")), quick.clone()]).await.unwrap();
    start(&broker, 2);
    let result = results(&broker, 1).await.remove(0);
    assert_is_story(&result.page);
    assert_eq!((result.url, result.task_id), (quick.url, quick.task_id));
}

#[tokio::test]
async fn a_stop_finishes_the_tasks_under_way_and_takes_no_more() {
    let (broker, (site, requests, gate)) = (Broker::in_process(), held_site().await);
    broker.publish(&vec![task(&site.url("/held")); 5]).await.unwrap();
    let (stop, running) = start(&broker, 3);
    await_requests(&requests, 3).await;
    stop.cancel();
    gate.add_permits(5);
    running.await.unwrap();
    results(&broker, 3).await.iter().for_each(|result| assert_is_story(&result.page));
    assert_eq!((requests.uris().len(), broker.backlog(Queue::Tasks).await.unwrap().waiting), (3, 2));
}

#[tokio::test]
async fn a_task_that_a_worker_left_unfinished_is_reported_and_not_fetched_again() {
    let (queues, (site, requests, _gate)) = (TestQueues::new().await, held_site().await);
    let broker = Broker::amqp(&queues.url, &queues.prefix).unwrap();
    broker.publish(&[task(&site.url("/story")), task(&site.url("/held"))]).await.unwrap();
    let (stop, running) = start(&broker, 1);
    await_requests(&requests, 2).await;
    stop.cancel();
    running.await.unwrap();

    start(&broker, 1);
    let codes: Vec<_> = results(&broker, 2).await.into_iter().map(|result| Some(result.failure?.code)).collect();
    assert_eq!(codes, [None, Some(FailureCode::Interrupted)]);
    assert_eq!(requests.uris(), ["/story", "/held"]);
}
