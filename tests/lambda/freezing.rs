//! Tests of connections that break while a function is frozen, and of outages while it runs.

use std::time::Duration;

use gistmark_testkit::Proxy;
use serde_json::json;

use crate::events::{Gateway, Request, envelope, schedule};
use crate::stack::{RESULTS, Stack, TASKS, open_installation};

/// Returns a stack that has opened all its connections, and the proxies in front of its database and its broker.
async fn warm_stack() -> (Stack, [Proxy; 2]) {
    let installation = open_installation().await;
    let (database, broker) =
        (Proxy::before(&installation.database.url).await, Proxy::before(&installation.queues().url).await);
    let installation = installation.with("DATABASE_URL", &database.url).with("AMQP_URL", &broker.url);
    let stack = Stack::start(Gateway::FunctionUrl, installation).await;
    assert_link_is_summarised(&stack, "tides").await;
    (stack, [database, broker])
}

async fn assert_link_is_summarised(stack: &Stack, topic: &str) {
    let path = stack.save(topic).await;
    stack.fetch_and_apply().await;
    assert_eq!(stack.title(&path).await, format!("About {topic}"));
}

#[tokio::test]
async fn connections_that_were_closed_during_a_freeze_are_reopened() {
    let (stack, proxies) = warm_stack().await;

    proxies.iter().for_each(Proxy::cut);
    tokio::time::sleep(Duration::from_secs(1)).await;
    proxies.iter().for_each(Proxy::restore);

    assert_link_is_summarised(&stack, "eels").await;
}

#[tokio::test]
async fn connections_silently_dropped_during_a_long_freeze_are_not_waited_for() {
    let (stack, proxies) = warm_stack().await;

    proxies.iter().for_each(Proxy::black_hole);
    tokio::time::sleep(Duration::from_secs(16)).await;

    assert_link_is_summarised(&stack, "eels").await;
}

#[tokio::test]
async fn a_save_needs_no_broker_and_the_schedule_catches_up() {
    let (stack, [_database, broker]) = warm_stack().await;

    broker.cut();
    let path = stack.save("eels").await;
    assert!(stack.api.invoke(schedule()).await.unwrap_err().contains("broker"));

    broker.restore();
    stack.api.invoke(schedule()).await.unwrap();
    stack.fetch_and_apply().await;
    assert_eq!(stack.title(&path).await, "About eels");
}

#[tokio::test]
async fn without_the_database_a_request_gets_503_and_results_stay_queued() {
    let (stack, [database, _broker]) = warm_stack().await;
    let path = stack.save("eels").await;
    stack.deliver(TASKS).await;
    let results = stack.batch(RESULTS, vec![envelope(stack.take(RESULTS).await)]);
    let (short, request) = (Duration::from_secs(2), Request { method: "GET", target: &path, ..Request::default() });

    database.stall();
    let reply = stack.api.invoke_within(short, stack.gateway.event(&request)).await.unwrap();
    stack.gateway.read(&reply).expect_problem(503, "time ran out");
    assert!(stack.api.invoke_within(short, results.clone()).await.unwrap_err().contains("time ran out"));

    database.restore();
    stack.api.invoke(results).await.unwrap();
    assert_eq!(stack.title(&path).await, "About eels");
}

#[tokio::test]
async fn a_refused_change_holds_no_lock_through_the_freeze() {
    let stack = Stack::open().await;
    let body = json!({ "note": "for no one" }).to_string();

    stack
        .send(Request { method: "PATCH", target: "/bookmarks/7", headers: &[], body: body.as_bytes() })
        .await
        .expect(404);

    stack.installation.database.execute("SET lock_timeout = '30s'; SELECT 1 FROM users FOR UPDATE").await;
}
