//! Which tasks are dispatched to workers, and when.

use std::time::Duration;

use gistmark_api::{Config, Limits};
use gistmark_queue::Task;
use gistmark_testkit::{Engine, on_both_databases};
use serde_json::json;

use crate::support::{TestApi, config_without_host_limits, http_failure, pick};

on_both_databases!(
    a_host_is_rate_limited_without_delaying_other_hosts,
    imported_links_wait_in_the_database_and_a_new_link_is_sent_first,
    more_workers_allow_more_background_tasks_in_the_queue,
    a_task_is_sent_again_when_its_lease_expires,
    without_workers_tasks_are_not_duplicated_and_use_no_attempts,
    a_task_fails_after_ten_expired_leases,
    a_transient_failure_is_retried_with_back_off,
    a_429_response_pauses_all_tasks_for_its_host,
    interrupted_tasks_run_one_at_a_time_and_fail_after_ten_interruptions,
    two_dispatchers_never_send_one_task_twice,
);

const SECOND: Duration = Duration::from_secs(1);
const MINUTE: Duration = Duration::from_secs(60);
const LEASE: Duration = Duration::from_secs(120);

async fn import_and_queue_fetches(app: &TestApi, urls: impl Iterator<Item = String>) {
    app.client.send("POST", "/bookmarks/import", urls.collect::<Vec<_>>().join("\n")).await.expect(200);
}

fn urls(tasks: &[Task]) -> Vec<&str> {
    tasks.iter().map(|task| task.url.as_str()).collect()
}

async fn a_host_is_rate_limited_without_delaying_other_hosts(engine: Engine) {
    let limits = Limits { host_concurrency: 2, host_delay: MINUTE, lease: 60 * MINUTE };
    let app = TestApi::with_config(engine, Config { limits, ..Config::default() }).await;
    import_and_queue_fetches(&app, (0..200).map(|n| format!("https://a.example/{n}"))).await;

    let first = app.take_task().await;
    assert_eq!(app.take_tasks().await, [], "the pause has not passed");
    app.pass(MINUTE);
    assert_eq!(app.take_task().await.url, "https://a.example/1");
    app.pass(MINUTE);
    assert_eq!(app.take_tasks().await, [], "two are under way");

    app.client.save("https://b.example/").await;
    assert_eq!(app.take_task().await.url, "https://b.example/");

    app.client.save("https://a.example/saved-now").await;
    app.answer(&first, json!({ "summary": "s" })).await;
    assert_eq!(app.take_task().await.url, "https://a.example/saved-now");
}

async fn imported_links_wait_in_the_database_and_a_new_link_is_sent_first(engine: Engine) {
    let app = TestApi::start(engine).await;
    import_and_queue_fetches(&app, (0..500).map(|n| format!("https://h{n}.example/"))).await;
    app.api.dispatch().await.unwrap();
    assert_eq!(app.waiting_tasks().await, 16);

    app.client.save("https://new.example/").await;
    app.client.post("/bookmarks", json!({ "url": "https://h499.example/" })).await.expect(200);

    assert_eq!(urls(&app.take_tasks().await)[16..], ["https://new.example/", "https://h499.example/"]);
    assert_eq!(app.take_tasks().await.len(), 16);
}

async fn more_workers_allow_more_background_tasks_in_the_queue(engine: Engine) {
    let app = TestApi::start(engine).await;
    import_and_queue_fetches(&app, (0..500).map(|n| format!("https://h{n}.example/"))).await;
    app.api.dispatch().await.unwrap();
    let mut workers = Vec::new();

    for (count, waiting) in [(3, 48), (20, 128)] {
        while workers.len() < count {
            let mut worker = app.broker.subscribe::<Task>(1);
            worker.next().await;
            workers.push(worker);
            app.api.dispatch().await.unwrap();
        }
        assert_eq!(app.waiting_tasks().await, waiting);
    }
}

async fn a_task_is_sent_again_when_its_lease_expires(engine: Engine) {
    let app = TestApi::start(engine).await;
    let path = app.client.save("a.example").await;
    let task = app.take_task().await;
    app.pass(LEASE * 3 / 4);
    assert_eq!(app.take_tasks().await, []);

    app.pass(LEASE / 4);
    assert_eq!(app.take_task().await.url, task.url);

    app.answer(&task, json!({ "summary": "late, and as good" })).await;
    assert_eq!(app.bookmark(&path).await["summary"], "late, and as good");
    app.pass(LEASE);
    assert_eq!(app.take_tasks().await, []);
}

async fn without_workers_tasks_are_not_duplicated_and_use_no_attempts(engine: Engine) {
    let app = TestApi::start(engine).await;
    app.client.save("lost.example").await;
    app.take_task().await;
    let path = app.client.save("waiting.example").await;

    for _ in 0..30 {
        app.api.dispatch().await.unwrap();
        app.refresh(&path).await;
        app.pass(LEASE);
    }

    assert_eq!(urls(&app.take_tasks().await), ["https://waiting.example/", "https://lost.example/"]);
    assert_eq!(app.client.column("/bookmarks", "status").await, ["pending", "pending"]);
}

async fn a_task_fails_after_ten_expired_leases(engine: Engine) {
    let app = TestApi::start(engine).await;
    let path = app.client.save("a.example").await;
    for _ in 0..10 {
        app.take_task().await;
        app.pass(LEASE);
    }
    assert_eq!(app.take_tasks().await, []);
    assert_eq!(pick(&app.bookmark(&path).await, "status failure.code"), json!(["failed", "no_answer"]));
}

async fn a_transient_failure_is_retried_with_back_off(engine: Engine) {
    let app = TestApi::start(engine).await;
    let path = app.client.save("a.example").await;
    let mut told_to_wait = http_failure(503);
    told_to_wait["failure"]["retry_after_secs"] = json!(3600);

    let task = app.take_task().await;
    for _ in 0..5 {
        app.answer(&task, told_to_wait.clone()).await;
    }
    assert_eq!(
        pick(&app.bookmark(&path).await, "status failure.message"),
        json!(["pending", "the server said no (HTTP 503)"])
    );
    app.pass(55 * MINUTE);
    assert_eq!(app.take_tasks().await, []);

    for wait in [5 * MINUTE, 6 * SECOND, 20 * SECOND] {
        app.pass(wait);
        app.answer(&app.take_task().await, http_failure(500)).await;
    }
    assert_eq!(pick(&app.bookmark(&path).await, "status summary"), json!(["failed", null]));
    app.pass(60 * MINUTE);
    assert_eq!(app.take_tasks().await, []);
}

async fn a_429_response_pauses_all_tasks_for_its_host(engine: Engine) {
    let mut config = config_without_host_limits();
    config.limits.host_concurrency = 1;
    let app = TestApi::with_config(engine, config).await;
    import_and_queue_fetches(&app, (0..2).map(|n| format!("https://a.example/{n}"))).await;
    let mut slow_down = http_failure(429);
    slow_down["failure"]["retry_after_secs"] = json!(120);

    app.answer(&app.take_task().await, slow_down).await;

    assert_eq!(app.take_tasks().await, []);
    app.pass(2 * MINUTE);
    assert_eq!(app.take_task().await.url, "https://a.example/1");
}

async fn interrupted_tasks_run_one_at_a_time_and_fail_after_ten_interruptions(engine: Engine) {
    let app = TestApi::start(engine).await;
    let (crashing, harmless) = (app.client.save("killer.example").await, app.client.save("bystander.example").await);
    let interrupted = json!({ "failure": { "code": "interrupted", "message": "a worker stopped" } });
    for _ in 0..2 {
        let tasks = app.take_tasks().await;
        assert_eq!(tasks.len(), 2);
        for task in tasks {
            app.answer(&task, interrupted.clone()).await;
        }
    }

    for _ in 0..9 {
        let task = app.take_task().await;
        app.answer(&task, if task.url.contains("killer") { interrupted.clone() } else { json!({ "summary": "s" }) })
            .await;
    }

    assert_eq!(app.take_tasks().await, []);
    assert_eq!(pick(&app.bookmark(&crashing).await, "status failure.code"), json!(["failed", "interrupted"]));
    assert_eq!(app.bookmark(&harmless).await["status"], "done");
}

async fn two_dispatchers_never_send_one_task_twice(engine: Engine) {
    let mut config = config_without_host_limits();
    config.limits.host_concurrency = 2;
    let app = TestApi::with_config(engine, config).await;
    for n in 0..30 {
        app.client.save(&format!("h{}.example/{n}", n % 5)).await;
    }

    futures_util::future::try_join_all((0..4).map(|_| app.api.dispatch())).await.unwrap();

    let tasks = app.take_tasks().await;
    assert_eq!((tasks.len(), urls(&tasks).into_iter().collect::<std::collections::HashSet<_>>().len()), (10, 10));
}
