//! What a worker's result does, and does not do.

use gistmark_queue::{Page, TaskResult};
use gistmark_testkit::{Engine, on_both_databases};
use serde_json::json;

use crate::support::{DAY, TestApi, http_failure, pick};

on_both_databases!(
    a_result_needs_only_a_url_and_a_summary,
    a_result_applied_twice_changes_nothing,
    results_that_arrive_together_apply_in_order,
    a_result_never_replaces_the_users_title,
    a_failed_or_empty_refetch_erases_nothing,
    a_stale_result_is_dropped,
    a_task_whose_result_waits_is_neither_sent_again_nor_given_up,
    saving_again_keeps_the_task_that_is_about_to_go_out,
    a_result_with_a_task_id_reaches_only_that_tasks_bookmark,
    a_result_without_a_task_id_applies_to_pending_bookmarks_or_else_to_all,
    whatever_a_worker_sends_is_stored_safely,
);

async fn a_result_needs_only_a_url_and_a_summary(engine: Engine) {
    let app = TestApi::start(engine).await;
    let (asked, unasked) =
        (app.client.save("www.example.com").await, app.client.keep(json!({ "url": "b.example" })).await);

    app.apply(json!({ "url": "www.example.com", "summary": "a search engine" })).await;
    app.apply(json!({ "url": "https://B.example/?utm_medium=x", "summary": "", "task_id": "someone else's" })).await;
    app.apply(json!({ "url": "never-saved.example", "summary": "s" })).await;
    app.apply(json!({ "url": "not a URL", "summary": "s" })).await;

    assert_eq!(pick(&app.bookmark(&asked).await, "status summary"), json!(["done", "a search engine"]));
    assert_eq!(pick(&app.bookmark(&unasked).await, "status summary"), json!(["done", null]));
    assert_eq!((app.client.list("/bookmarks").await.len(), app.take_tasks().await.len()), (2, 0));
}

async fn a_result_applied_twice_changes_nothing(engine: Engine) {
    let app = TestApi::start(engine).await;
    let path = app.client.save("a.example").await;
    let (task, fields) =
        (app.take_task().await, json!({ "url": "a.example", "summary": "s", "title": "T", "text": "t" }));
    app.answer(&task, fields.clone()).await;
    let once = app.bookmark(&path).await;

    app.answer(&task, fields.clone()).await;
    app.apply(fields).await;

    assert_eq!(app.bookmark(&path).await, once);
}

async fn results_that_arrive_together_apply_in_order(engine: Engine) {
    let app = TestApi::start(engine).await;
    let (twice, once) = (app.client.save("a.example").await, app.client.save("b.example").await);
    let batch = json!([
        { "url": "a.example", "title": "Tides", "summary": "ebb", "text": "heron" },
        { "url": "b.example", "summary": "bread", "text": "loaf" },
        { "url": "a.example", "summary": "flood", "text": "egret" },
    ]);

    app.api.apply_results(&serde_json::from_value::<Vec<_>>(batch).unwrap()).await.unwrap();

    assert_eq!(pick(&app.bookmark(&twice).await, "status title summary"), json!(["done", "Tides", "flood"]));
    assert_eq!(pick(&app.bookmark(&once).await, "status summary"), json!(["done", "bread"]));
    for (query, found) in [("ebb", 0), ("heron", 0), ("tides+flood+egret", 1), ("bread+loaf", 1)] {
        assert_eq!(app.client.list(&format!("/bookmarks?q={query}")).await.len(), found, "{query}");
    }
}

async fn a_result_never_replaces_the_users_title(engine: Engine) {
    let app = TestApi::start(engine).await;
    let page = json!({ "summary": "s", "title": "The page's", "description": "the page's" });
    app.client.post("/bookmarks", json!({ "url": "a.example", "title": "For Sunday" })).await.expect(201);
    let edited = app.client.save("b.example").await;
    let tasks = app.take_tasks().await;
    app.client.patch(&edited, json!({ "title": "Typed meanwhile", "description": "mine" })).await.expect(200);

    for task in tasks {
        app.answer(&task, page.clone()).await;
    }
    app.refresh(&edited).await;
    app.answer(&app.take_task().await, page).await;

    assert_eq!(app.client.column("/bookmarks", "title").await, ["Typed meanwhile", "For Sunday"]);
    assert_eq!(app.client.column("/bookmarks", "description").await, ["mine", "the page's"]);
}

async fn a_failed_or_empty_refetch_erases_nothing(engine: Engine) {
    let app = TestApi::start(engine).await;
    let path = app.save_read("a.example/p", json!({ "summary": "s", "title": "T", "text": "a < b" })).await;

    for (fields, status, code) in
        [(http_failure(404), "failed", json!("http")), (json!({ "summary": "", "text": " " }), "done", json!(null))]
    {
        app.refresh(&path).await;
        app.answer(&app.take_task().await, fields).await;

        assert_eq!(
            pick(&app.bookmark(&path).await, "status failure.code title summary"),
            json!([status, code, "T", "s"])
        );
        assert_eq!(
            app.bookmark(&format!("{path}/content")).await,
            json!({ "text": "a < b", "html": "<p>a &lt; b</p>" })
        );
    }
}

async fn a_stale_result_is_dropped(engine: Engine) {
    let app = TestApi::start(engine).await;
    let path = app.client.save("a.example").await;
    let first = app.take_task().await;
    app.answer(&first, json!({ "summary": "first" })).await;
    app.refresh(&path).await;
    let second = app.take_task().await;

    app.answer(&first, http_failure(404)).await;
    assert_eq!(app.bookmark(&path).await["status"], "pending");
    app.answer(&second, json!({ "summary": "second" })).await;
    app.answer(&first, json!({ "summary": "first" })).await;
    assert_eq!(app.bookmark(&path).await["summary"], "second");

    app.refresh(&path).await;
    let third = app.take_task().await;
    app.client.patch(&path, json!({ "url": "b.example" })).await.expect(200);
    app.answer(&third, json!({ "summary": "of the old address" })).await;
    assert_eq!(pick(&app.bookmark(&path).await, "status summary"), json!(["pending", "second"]));
}

async fn a_result_with_a_task_id_reaches_only_that_tasks_bookmark(engine: Engine) {
    let app = TestApi::start(engine).await;
    let (ada, bob) = (app.account("ada").await, app.account("bob").await);
    ada.save("a.example/story").await;
    app.answer(&app.take_task().await, json!({ "summary": "The story.", "text": "The story." })).await;
    let before = ada.get("/bookmarks/export").await.text;
    bob.save("a.example/story?utm_source=x").await;

    let task = app.take_task().await;
    app.answer(&task, json!({ "summary": "Subscribe.", "text": "Subscribe.", "final_url": task.url })).await;

    assert_eq!(bob.column("/bookmarks", "summary").await, ["Subscribe."]);
    assert_eq!(ada.get("/bookmarks/export").await.text, before);
}

async fn a_result_without_a_task_id_applies_to_pending_bookmarks_or_else_to_all(engine: Engine) {
    let app = TestApi::start(engine).await;
    let (ada, bob, cyd) = (app.account("ada").await, app.account("bob").await, app.account("cyd").await);
    ada.keep(json!({ "url": "a.example" })).await;
    bob.save("a.example/?fbclid=x").await;
    app.take_task().await;
    cyd.save("a.example").await;
    let summaries = async || {
        let (ada, bob) = (ada.column("/bookmarks", "summary").await, bob.column("/bookmarks", "summary").await);
        [ada, bob, cyd.column("/bookmarks", "summary").await].concat()
    };

    app.apply(json!({ "url": "a.example", "summary": "asked" })).await;
    assert_eq!(summaries().await, ["", "asked", "asked"]);
    assert_eq!(app.take_tasks().await, []);

    app.apply(json!({ "url": "a.example", "summary": "unasked" })).await;
    assert_eq!(summaries().await, ["unasked"; 3]);
}

async fn whatever_a_worker_sends_is_stored_safely(engine: Engine) {
    let app = TestApi::start(engine).await;
    let fields = json!({
        "summary": "a\u{0}b", "title": "茶".repeat(100_000), "text": "c\u{0}d", "moved_to": "javascript:x()",
        "html": "<img src=x onerror=x()><iframe src=//b.example></iframe><p style=top:0 id=app>e</p><script>x()</script>",
    });

    let path = app.save_read("https://a.example/", fields).await;

    assert_eq!(pick(&app.bookmark(&path).await, "summary title link.moved_to"), json!(["ab", "茶".repeat(682), null]));
    let content = app.bookmark(&format!("{path}/content")).await;
    assert_eq!(content, json!({ "text": "cd", "html": "<img src=\"https://a.example/x\"><p>e</p>" }));

    let nested =
        app.save_read("b.example", json!({ "summary": "s", "text": "deep", "html": "<div>".repeat(500_000) })).await;
    assert_eq!(app.bookmark(&format!("{nested}/content")).await["html"], "<p>deep</p>");
}

async fn a_task_whose_result_waits_is_neither_sent_again_nor_given_up(engine: Engine) {
    let app = TestApi::start(engine).await;
    let path = app.client.save("a.example").await;
    let page = Page { summary: Some("late".to_owned()), ..Page::default() };
    app.broker.publish_patiently(&TaskResult::new(&app.take_task().await, Ok(page))).await;

    for _ in 0..12 {
        app.pass(DAY);
        assert_eq!(app.take_tasks().await, []);
    }

    let result = app.broker.subscribe::<TaskResult>(1).next().await.message;
    app.api.apply_results(&[result]).await.unwrap();
    assert_eq!(pick(&app.bookmark(&path).await, "status summary"), json!(["done", "late"]));
}

async fn saving_again_keeps_the_task_that_is_about_to_go_out(engine: Engine) {
    let app = TestApi::start(engine).await;
    app.client.save("a.example").await;

    app.client.post("/bookmarks", json!({ "url": "a.example" })).await.expect(200);

    assert_eq!(app.take_task().await.task_id.unwrap(), "1.1.0");
}
