//! `check`, with the test as the worker. No dispatcher runs here but the one that a check calls.

use std::time::Duration;

use futures_util::future::join_all;
use gistmark_queue::Task;
use gistmark_testkit::{Client, Engine, eventually, on_both_databases};
use serde_json::{Value, json};

use super::keep;
use crate::support::{TestApi, encoded, http_failure, pick};

on_both_databases!(
    a_new_page_gets_its_title_through_any_process_and_is_not_saved,
    a_saved_page_is_answered_without_a_fetch,
    an_invalid_url_is_answered_without_a_fetch,
    a_failure_gives_no_title_and_is_not_retried,
    a_result_without_a_task_id_fills_the_preview,
    a_checked_page_is_fetched_when_saved_and_its_title_stays_the_pages,
    checks_without_a_worker_pile_up_no_tasks,
    a_check_tells_nothing_of_another_account,
    previews_and_their_tasks_expire,
);

const URL: &str = "https://Tides.example/lag";
const MINUTE: Duration = Duration::from_secs(60);

async fn check(client: &Client, url: &str) -> Value {
    client.get(&format!("/api/bookmarks/check/?url={}", encoded(url))).await.expect(200)
}

/// The next task that something else sends.
async fn next_task(app: &TestApi) -> Task {
    eventually("a task", async || (app.waiting_tasks().await > 0).then_some(())).await;
    app.take_task().await
}

/// Checks [`URL`] while a worker answers with `page`. The second check is for a machine too slow for the first.
async fn check_answered(app: &TestApi, client: &Client, page: Value) -> Value {
    tokio::join!(check(client, URL), async { app.answer(&next_task(app).await, page).await });
    check(client, URL).await
}

async fn a_new_page_gets_its_title_through_any_process_and_is_not_saved(engine: Engine) {
    let app = TestApi::start(engine).await;
    let other = app.another_process().await;
    let page = json!({ "title": "Tides", "description": "On lag", "summary": "Water is slow." });
    let afresh = format!("/api/bookmarks/check/?ignore_cache=true&url={URL}");

    // On a machine too slow for the wait, another round follows.
    let answer = eventually("a result within the wait", async || {
        let worker = async { other.answer(&next_task(&app).await, page.clone()).await };
        Some(tokio::join!(app.client.get(&afresh), worker).0.expect(200))
            .filter(|it| !it["metadata"]["title"].is_null())
    })
    .await;

    let metadata = json!({ "url": URL, "title": "Tides", "description": "On lag", "preview_image": null });
    assert_eq!(answer, json!({ "bookmark": null, "metadata": metadata, "auto_tags": [] }));
    assert_eq!(check(&app.client, URL).await, answer);
    assert!(app.client.list("/bookmarks").await.is_empty() && app.take_tasks().await.is_empty());
}

async fn a_saved_page_is_answered_without_a_fetch(engine: Engine) {
    let app = TestApi::start(engine).await;
    let path = app.save_read(URL, json!({ "title": "Tides", "summary": "Water is slow." })).await;
    app.client.patch(&path, json!({ "title": "Mine", "archived": true })).await.expect(200);

    let answer = check(&app.client, "https://tides.example/lag/").await;

    assert_eq!(answer["bookmark"], app.client.get("/api/bookmarks/1/").await.expect(200));
    assert_eq!(pick(&answer["metadata"], "url title"), json!(["https://tides.example/lag/", "Tides"]));
    assert!(app.take_tasks().await.is_empty());
}

async fn an_invalid_url_is_answered_without_a_fetch(engine: Engine) {
    let app = TestApi::start(engine).await;
    for url in ["", "tides", "chrome://newtab/", "about:blank", "https://"] {
        assert_eq!(
            pick(&check(&app.client, url).await, "bookmark metadata.url metadata.title"),
            json!([null, url, null])
        );
    }
    assert!(app.client.get("/api/bookmarks/check/").await.expect(200)["metadata"].is_object());
    assert!(app.take_tasks().await.is_empty());
}

async fn a_failure_gives_no_title_and_is_not_retried(engine: Engine) {
    let app = TestApi::start(engine).await;

    assert_eq!(check_answered(&app, &app.client, http_failure(503)).await["metadata"]["title"], json!(null));

    app.pass(5 * MINUTE);
    assert!(app.take_tasks().await.is_empty());
    let afresh = format!("/api/bookmarks/check/?ignore_cache=true&url={URL}");
    let worker = async { app.answer(&next_task(&app).await, json!({ "title": "Tides", "summary": "Slow." })).await };
    tokio::join!(app.client.get(&afresh), worker);
    assert_eq!(check(&app.client, URL).await["metadata"]["title"], "Tides");
}

async fn a_result_without_a_task_id_fills_the_preview(engine: Engine) {
    let app = TestApi::start(engine).await;
    let worker = async { app.apply(json!({ "url": next_task(&app).await.url, "summary": "S.", "title": "T" })).await };

    tokio::join!(check(&app.client, URL), worker);

    assert_eq!(check(&app.client, URL).await["metadata"]["title"], "T");
    app.pass(5 * MINUTE);
    assert!(app.take_tasks().await.is_empty());
}

async fn a_checked_page_is_fetched_when_saved_and_its_title_stays_the_pages(engine: Engine) {
    let app = TestApi::start(engine).await;
    let page = json!({ "title": "Tides", "description": "On lag", "summary": "Slow." });
    let metadata = check_answered(&app, &app.client, page).await["metadata"].clone();

    let saved = keep(&app.client, metadata).await;

    assert_eq!(pick(&saved, "title description"), json!(["Tides", "On lag"]));
    app.answer(&app.take_task().await, json!({ "title": "Newer", "description": "Anew", "summary": "Slow." })).await;
    assert_eq!(
        pick(&app.bookmark("/bookmarks/1").await, "title description summary"),
        json!(["Newer", "Anew", "Slow."])
    );
}

async fn checks_without_a_worker_pile_up_no_tasks(engine: Engine) {
    let app = TestApi::start(engine).await;
    let switch_tabs = async |sites: std::ops::Range<usize>| {
        let urls: Vec<String> = sites.flat_map(|site| vec![format!("https://{site}.example/"); 2]).collect();
        for answer in join_all(urls.iter().map(|url| check(&app.client, url))).await {
            assert_eq!(answer["metadata"]["title"], json!(null));
        }
    };

    switch_tabs(0..12).await;
    app.api.dispatch().await.unwrap();
    app.pass(60 * MINUTE);
    app.api.dispatch().await.unwrap();
    app.api.upkeep().await.unwrap();
    switch_tabs(6..18).await;

    let mut urls: Vec<String> = app.take_tasks().await.into_iter().map(|task| task.url).collect();
    assert_eq!(urls.len(), 8);
    urls.sort();
    urls.dedup();
    assert_eq!(urls.len(), 8);
}

async fn a_check_tells_nothing_of_another_account(engine: Engine) {
    let app = TestApi::start(engine).await;
    let (ada, bob) = (app.account("ada").await, app.account("bob").await);
    check_answered(&app, &ada, json!({ "title": "As Ada saw it", "summary": "S." })).await;
    let saved = ada.post("/api/bookmarks/", json!({ "url": URL })).await.expect(201);
    app.take_task().await;

    let answer = check_answered(&app, &bob, json!({ "title": "As Bob saw it", "summary": "S." })).await;

    assert_eq!(pick(&answer, "bookmark metadata.title"), json!([null, "As Bob saw it"]));
    assert_eq!(check(&ada, URL).await["bookmark"], saved);
}

async fn previews_and_their_tasks_expire(engine: Engine) {
    let app = TestApi::start(engine).await;
    check_answered(&app, &app.client, json!({ "title": "Tides", "summary": "S." })).await;
    // A worker takes this one, and never answers.
    tokio::join!(check(&app.client, "https://moon.example/"), next_task(&app));
    app.pass(11 * MINUTE);
    app.take_task().await;

    app.api.upkeep().await.unwrap();

    let left = app.database.texts("SELECT 'preview' FROM previews UNION ALL SELECT url FROM tasks").await;
    assert_eq!(left, [""; 0]);
}
