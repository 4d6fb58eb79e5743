//! The pipeline of `gistmark mcp`, beside a server.

use std::time::Duration;

use gistmark_queue::Task;
use gistmark_testkit::{Engine, on_both_databases};
use serde_json::json;
use tokio_util::sync::CancellationToken;

use crate::support::{DAY, TestApi};

on_both_databases!(it_takes_only_saves_that_no_server_took, it_takes_over_a_lease_that_a_killed_process_left);

/// Runs the standby pipeline in a process whose clock is `ahead`, until it sends a task. Returns that task's URL.
async fn first_task_of_standby(server: &TestApi, ahead: Duration) -> String {
    let (standby, stop) = (server.another_process().await, CancellationToken::new());
    standby.pass(ahead);
    let taking = async {
        let task = standby.broker.subscribe::<Task>(1).next().await;
        task.receipt.ack().await;
        stop.cancel();
        task.message.url
    };
    let both = async { tokio::join!(standby.api.run_standby_pipeline(true, stop.clone()), taking) };
    let ((), url) = tokio::time::timeout(Duration::from_secs(60), both).await.unwrap();
    assert_eq!(standby.waiting_tasks().await, 0);
    url
}

async fn it_takes_only_saves_that_no_server_took(engine: Engine) {
    let server = TestApi::start(engine).await;
    let leased_path = server.client.save("https://leased.example/").await;
    let leased = server.take_task().await;
    server.client.send("POST", "/bookmarks/import", "https://imported.example/\n").await.expect(200);
    server.client.save("https://overdue.example/").await;
    server.pass(Duration::from_secs(20));
    server.client.save("https://recent.example/").await;

    assert_eq!(first_task_of_standby(&server, Duration::from_secs(4)).await, "https://overdue.example/");

    let mut left = Vec::from_iter(server.take_tasks().await.into_iter().map(|task| task.url));
    left.sort();
    assert_eq!(left, ["https://imported.example/", "https://overdue.example/", "https://recent.example/"]);
    server.answer(&leased, json!({ "summary": "Read." })).await;
    assert_eq!(server.bookmark(&leased_path).await["summary"], "Read.");
}

async fn it_takes_over_a_lease_that_a_killed_process_left(engine: Engine) {
    let server = TestApi::start(engine).await;
    server.client.save("https://left.example/").await;
    server.take_task().await;

    assert_eq!(first_task_of_standby(&server, DAY).await, "https://left.example/");
}
