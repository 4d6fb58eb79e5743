//! A language model that answers one request at a time, and slowly.

use std::sync::Arc;
use std::time::Duration;

use axum::routing::{get, post};
use axum::{Json, Router};
use futures_util::StreamExt;
use gistmark_queue::{Broker, Queue, SummaryKind, Task, TaskResult};
use gistmark_testkit::{Site, TestQueues, article, eventually};
use gistmark_worker::{Config, Worker, WriterConfig};
use serde_json::json;
use tokio::sync::{Mutex, Semaphore};
use tokio::time::{Instant, sleep};
use tokio_util::sync::CancellationToken;

use crate::support::*;

struct Model {
    site: Site,
    requests: Requests,
    /// The model gives one answer for each permit.
    answers: Arc<Semaphore>,
}

impl Model {
    async fn serve(answers: usize, time_to_answer: Duration) -> Self {
        let (requests, answers) = (Requests::default(), Arc::new(Semaphore::new(answers)));
        let (permits, turn) = (answers.clone(), Arc::new(Mutex::new(())));
        let complete = async move || {
            let _turn = turn.lock().await;
            permits.acquire().await.unwrap().forget();
            sleep(time_to_answer).await;
            Json(json!({"choices": [{"message": {"content": "The tide is late."}}]}))
        };
        let router = requests.watch(Router::new().route("/v1/chat/completions", post(complete)));
        Self { site: Site::serve(router.route("/stuck", get(std::future::pending::<()>))).await, requests, answers }
    }

    fn worker(&self, writer_concurrency: usize, timeout_secs: u64) -> Worker {
        let (endpoint, timeout) = (self.site.url("/v1").parse().unwrap(), Duration::from_secs(timeout_secs));
        let writer = Some(WriterConfig { endpoint, model: "small".into(), api_key: None, timeout });
        Worker::new(Config { writer, writer_concurrency, ..config() }).unwrap()
    }
}

fn pages(count: usize) -> Vec<Task> {
    vec![Task { html: Some(article("tides")), ..task("https://a.example/") }; count]
}

/// Runs `test` on each transport, with `tasks` in the queue and `worker` taking them.
async fn on_both_transports(setup: impl AsyncFn() -> (Model, Worker, Vec<Task>), test: impl AsyncFn(&Model, &Broker)) {
    let queues = TestQueues::new().await;
    let run = async |broker: Broker| {
        let (model, worker, tasks) = setup().await;
        broker.publish(&tasks).await.unwrap();
        tokio::select! {
            () = worker.run(broker.clone(), CancellationToken::new()) => unreachable!("the worker is never stopped"),
            () = test(&model, &broker) => {}
        }
    };
    tokio::join!(run(Broker::in_process()), run(Broker::amqp(&queues.url, &queues.prefix).unwrap()));
}

async fn assert_written(broker: &Broker, count: usize) {
    let mut results = broker.subscribe::<TaskResult>(count);
    for _ in 0..count {
        assert_eq!(results.next().await.message.page.summary_kind, Some(SummaryKind::Written));
    }
}

#[tokio::test]
async fn waiting_for_the_model_does_not_count_against_the_time_out() {
    // All answers together take twice the time-out.
    let setup = async || {
        let model = Model::serve(20, Duration::from_millis(500)).await;
        let worker = model.worker(1, 5);
        (model, worker, pages(20))
    };
    let from_the_queue = on_both_transports(&setup, async |_, broker| assert_written(broker, 20).await);
    let as_a_batch = async {
        let (_model, worker, tasks) = setup().await;
        let batch = tasks.into_iter().map(|task| (task, false)).collect();
        let results = worker.answer_batch(batch, Instant::now() + Duration::from_secs(90));
        assert_eq!(
            results.map(|result| result.page.summary_kind).collect::<Vec<_>>().await,
            [Some(SummaryKind::Written); 20]
        );
    };
    tokio::join!(from_the_queue, as_a_batch);
}

#[tokio::test]
async fn tasks_wait_for_the_model_in_the_queue_where_their_leases_are_renewed() {
    let setup = async || {
        let model = Model::serve(0, Duration::ZERO).await;
        let worker = model.worker(2, 90);
        (model, worker, pages(10))
    };
    on_both_transports(setup, async |model, broker| {
        eventually("two requests", async || (model.requests.uris().len() >= 2).then_some(())).await;
        assert_eq!((model.requests.uris().len(), broker.backlog(Queue::Tasks).await.unwrap().waiting), (2, 8));
        model.answers.add_permits(10);
        assert_written(broker, 10).await;
    })
    .await;
}

#[tokio::test]
async fn a_slow_site_does_not_keep_other_pages_from_the_model() {
    let setup = async || {
        let model = Model::serve(2, Duration::ZERO).await;
        let (worker, stuck) = (model.worker(1, 90), task(&model.site.url("/stuck")));
        (model, worker, [vec![stuck], pages(2)].concat())
    };
    on_both_transports(setup, async |_, broker| assert_written(broker, 2).await).await;
}

#[tokio::test]
async fn at_the_end_of_a_batch_a_waiting_page_keeps_its_own_sentences() {
    let model = Model::serve(0, Duration::ZERO).await;
    let batch = pages(2).into_iter().map(|task| (task, false)).collect();
    let worker = model.worker(1, 90);
    let results: Vec<TaskResult> = worker.answer_batch(batch, Instant::now() + Duration::from_secs(5)).collect().await;
    assert_eq!(results.len(), 2);
    results.iter().for_each(|result| assert_is_story(&result.page));
}
