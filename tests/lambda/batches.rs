//! Tests of batches from Amazon MQ, and of scheduled events.

use std::sync::Arc;
use std::time::Duration;

use axum::routing::get;
use gistmark_testkit::Site;
use serde_json::{Value, json};
use tokio::sync::Notify;

use crate::events::{Gateway, batch, envelope, schedule};
use crate::installation::articles;
use crate::stack::{RESULTS, Stack, TASKS, open_installation};

/// Returns a site whose `/` never responds, and a notification for each visit.
async fn endless_site() -> (Site, Arc<Notify>) {
    let visited = Arc::new(Notify::new());
    let visits = visited.clone();
    let page = async move || {
        visits.notify_one();
        std::future::pending::<()>().await;
    };
    (Site::serve(articles().route("/", get(page))).await, visited)
}

#[tokio::test]
async fn a_bad_message_does_not_fail_its_batch() {
    let stack = Stack::open().await;
    let path = stack.save("tides").await;
    let among_bad_messages =
        |good: Value| vec![envelope("{no"), json!({ "data": "%%" }), envelope(good), json!({ "data": null })];

    stack.worker.invoke(stack.batch(TASKS, among_bad_messages(stack.take(TASKS).await))).await.unwrap();
    stack.api.invoke(stack.batch(RESULTS, among_bad_messages(stack.take(RESULTS).await))).await.unwrap();

    assert_eq!(stack.title(&path).await, "About tides");
    assert_eq!(stack.waiting("dead.queue").await, 6);
    assert_eq!(stack.installation.queues().take_text("dead.queue").await, "{no");
}

#[tokio::test]
async fn a_batch_from_another_queue_fails_so_that_its_messages_are_not_lost() {
    let stack = Stack::open().await;
    let outcome = stack.worker.invoke(batch("other.tasks.queue", vec![envelope("{}")])).await;
    assert!(outcome.unwrap_err().contains("GISTMARK_QUEUE_PREFIX"));
}

#[tokio::test]
async fn every_task_is_answered_before_the_deadline() {
    let stack =
        Stack::start(Gateway::FunctionUrl, open_installation().await.with("GISTMARK_WORKER_CONCURRENCY", 1)).await;
    let (site, _) = endless_site().await;
    let tasks = ["/", "/about/eels"].map(|path| envelope(json!({ "url": site.url(path) })));

    stack.worker.invoke_within(Duration::from_secs(15), stack.batch(TASKS, tasks.to_vec())).await.unwrap();

    assert!(stack.take(RESULTS).await["failure"]["message"].as_str().unwrap().contains("time ran out"));
    assert_eq!(stack.take(RESULTS).await["failure"]["code"], "interrupted");
}

#[tokio::test]
async fn a_redelivered_task_is_reported_and_sent_again() {
    let stack = Stack::open().await;
    let path = stack.save("tides").await;
    let mut again = envelope(stack.take(TASKS).await);
    again["redelivered"] = json!(true);

    stack.worker.invoke(stack.batch(TASKS, vec![again])).await.unwrap();
    stack.deliver(RESULTS).await;
    assert_eq!(stack.get(&path).await.expect(200)["failure"]["code"], "interrupted");

    stack.fetch_and_apply().await;
    assert_eq!(stack.title(&path).await, "About tides");
}

#[tokio::test]
async fn a_batch_retried_after_a_crash_is_detected_without_the_redelivered_flag() {
    let mut stack = Stack::open().await;
    let (site, visited) = endless_site().await;
    let batch = stack.batch(TASKS, vec![envelope(json!({ "url": site.url("/"), "task_id": "1.1.0" }))]);
    tokio::select! {
        outcome = stack.worker.invoke(batch.clone()) => panic!("the batch ended: {outcome:?}"),
        () = visited.notified() => {}
    }

    stack.restart_worker().await;
    stack.worker.invoke(batch).await.unwrap();

    assert_eq!(stack.take(RESULTS).await["failure"]["code"], "interrupted");
}

#[tokio::test]
async fn links_of_one_host_keep_their_pause_and_need_no_schedule() {
    let stack =
        Stack::start(Gateway::FunctionUrl, open_installation().await.with("GISTMARK_HOST_DELAY_MS", 1500)).await;
    let links = ["a", "b", "c"].map(|topic| stack.site.url(&format!("/about/{topic}")));
    let started = std::time::Instant::now();

    stack.post("/bookmarks/import", links.join("\n")).await.expect(200);
    for _ in links {
        stack.fetch_and_apply().await;
    }
    stack.save("d").await;
    stack.fetch_and_apply().await;

    assert_eq!(stack.get("/bookmarks/stats").await.expect(200)["done"], 4);
    assert!(started.elapsed() >= Duration::from_millis(3 * 1500));
}

#[tokio::test]
async fn the_schedule_sends_imports_and_lost_tasks_but_no_copies() {
    let stack = Stack::open().await;
    let expire_leases = async || stack.installation.database.execute("UPDATE tasks SET leased_until = 1").await;
    stack.installation.succeed(&["import", "-"], &stack.site.url("/about/tides"));

    stack.api.invoke(schedule()).await.unwrap();
    assert_eq!(stack.waiting(TASKS).await, 1);
    assert_eq!(stack.get("/bookmarks/stats").await.expect(200)["stalled"], true);

    expire_leases().await;
    stack.api.invoke(schedule()).await.unwrap();
    assert_eq!(stack.waiting(TASKS).await, 1);

    stack.take(TASKS).await;
    expire_leases().await;
    stack.api.invoke(schedule()).await.unwrap();
    stack.fetch_and_apply().await;
    assert_eq!(stack.title("/bookmarks/1").await, "About tides");
}
