//! Ordinary use loses nothing that is stored, and publishes nothing that is private.

use gistmark_testkit::{Engine, on_both_databases};
use serde_json::{Value, json};

use crate::support::{TestApi, encoded, http_failure, pick};

on_both_databases!(
    an_article_stays_until_the_edited_url_has_been_read,
    a_page_from_the_browser_outlasts_an_edit_of_the_url,
    browser_html_outlasts_a_task_that_fails,
    an_export_holds_saved_searches_and_unused_tags,
    a_password_in_a_url_is_never_published,
    a_public_search_does_not_find_a_hidden_title_or_summary,
);

const URL: &str = "http://tides.example/lag";

async fn page(app: &TestApi, path: &str) -> Value {
    let mut bookmark = app.bookmark(path).await;
    bookmark["text"] = app.bookmark(&format!("{path}/content")).await["text"].take();
    pick(&bookmark, "status summary author text")
}

async fn edit_url(app: &TestApi, path: &str, url: &str) {
    app.client.patch(path, json!({ "url": url })).await.expect(200);
}

async fn an_article_stays_until_the_edited_url_has_been_read(engine: Engine) {
    let app = TestApi::start(engine).await;
    let path = app.save_read(URL, json!({ "summary": "Old.", "author": "Ada", "text": "Heron." })).await;

    edit_url(&app, &path, "https://other.example/").await;
    assert_eq!(page(&app, &path).await, json!(["pending", "Old.", "Ada", "Heron."]));
    for (answer, status) in [(http_failure(404), "failed"), (json!({ "summary": "" }), "done")] {
        app.answer(&app.take_task().await, answer).await;
        assert_eq!(page(&app, &path).await, json!([status, "Old.", "Ada", "Heron."]));
        app.refresh(&path).await;
    }

    app.answer(&app.take_task().await, json!({ "summary": "New.", "text": "Egret." })).await;
    assert_eq!(page(&app, &path).await, json!(["done", "New.", null, "Egret."]));
    assert_eq!(app.client.list("/bookmarks?q=heron").await.len(), 0);
}

async fn a_page_from_the_browser_outlasts_an_edit_of_the_url(engine: Engine) {
    let app = TestApi::start(engine).await;
    app.client.post("/bookmarks", json!({ "url": URL, "html": "<p>Secret." })).await.expect(201);

    edit_url(&app, "/bookmarks/1", "https://tides.example/lag").await;
    let task = app.take_task().await;
    assert_eq!((task.url.as_str(), task.html.as_deref()), ("https://tides.example/lag", Some("<p>Secret.")));
    app.answer(&task, json!({ "summary": "Secret.", "text": "Secret." })).await;

    for (url, answer) in
        [("https://b.example/", http_failure(404)), (URL, json!({ "summary": "Log in.", "text": "Log in." }))]
    {
        edit_url(&app, "/bookmarks/1", url).await;
        app.answer(&app.take_task().await, answer).await;
        assert_eq!(page(&app, "/bookmarks/1").await, json!(["done", "Secret.", null, "Secret."]));
    }
}

async fn browser_html_outlasts_a_task_that_fails(engine: Engine) {
    let (app, other) = (TestApi::start(engine).await, TestApi::start(engine).await);
    app.client.post("/bookmarks", json!({ "url": URL, "html": "<p>Secret." })).await.expect(201);
    for _ in 0..10 {
        app.answer(&app.take_task().await, json!({ "failure": { "code": "interrupted" } })).await;
    }
    assert_eq!(app.bookmark("/bookmarks/1").await["status"], "failed");
    other.import(app.client.get("/bookmarks/export").await.text).await;

    for app in [app, other] {
        app.refresh("/bookmarks/1").await;
        let task = app.take_task().await;
        assert_eq!(task.html.as_deref(), Some("<p>Secret."));

        // Once a worker has found the HTML unreadable, a refresh fetches the page.
        app.answer(&task, json!({ "failure": { "code": "needs_scripts" } })).await;
        app.refresh("/bookmarks/1").await;
        assert_eq!(app.take_task().await.html, None);
    }
}

async fn an_export_holds_saved_searches_and_unused_tags(engine: Engine) {
    let (app, other) = (TestApi::start(engine).await, TestApi::start(engine).await);
    app.client.post("/searches", json!({ "name": "Sea", "query": "#sea https://a.example/" })).await.expect(201);
    let bundle =
        json!({ "name": "First", "any_tags": "a b", "excluded_tags": "c", "filter_unread": "no", "order": -1 });
    app.client.post("/api/bundles/", bundle).await.expect(201);
    app.client.post("/api/tags/", json!({ "name": "Someday" })).await.expect(201);
    let export = app.client.get("/bookmarks/export").await.text;

    for _ in 0..2 {
        assert_eq!(pick(&other.import(export.clone()).await, "imported skipped"), json!([0, []]));
    }

    assert_eq!(other.client.get("/bookmarks/export").await.text, export);
    let searches = other.client.get("/searches").await.expect(200)["_embedded"]["searches"].take();
    assert_eq!(pick(&searches[0], "name query"), json!(["First", "(#a or #b) not #c not !unread"]));
    assert_eq!(searches[1]["name"], "Sea");
    assert_eq!(other.client.get("/api/tags/").await.expect(200)["results"][0]["name"], "Someday");
}

async fn public_matches(app: &TestApi, search: &str) -> Value {
    app.client.get(&format!("/api/bookmarks/shared/?q={}", encoded(search))).await.expect(200)["count"].take()
}

async fn a_password_in_a_url_is_never_published(engine: Engine) {
    let app = TestApi::start(engine).await;
    let ada = app.account("ada").await;
    ada.patch("/account", json!({ "sharing": true })).await.expect(200);
    for url in ["https://hush:hu@hush@a.example/tide", "https://hush@b.example/tide", "https://tide.example/@ada"] {
        ada.keep(json!({ "url": url, "shared": true })).await;
    }
    let feed = ada.send("POST", "/account/feed-key", "").await.expect(200)["feeds"]["all"].take();

    for target in ["/shared/ada", "/api/bookmarks/shared/", "/feeds/shared", feed.as_str().unwrap()] {
        let text = app.client.get(target).await.text;
        assert!(text.contains("https://a.example/tide") && !text.contains("hush"), "{target}: {text}");
    }
    assert_eq!([public_matches(&app, "hush").await, public_matches(&app, "tide").await], [0, 3]);
    let own = ada.get("/api/bookmarks/1/").await.expect(200);
    assert_eq!(own["url"], "https://hush:hu@hush@a.example/tide");
    assert!(own["web_archive_snapshot_url"].as_str().unwrap().ends_with("/https://a.example/tide"), "{own}");
}

async fn a_public_search_does_not_find_a_hidden_title_or_summary(engine: Engine) {
    let app = TestApi::start(engine).await;
    let ada = app.account("ada").await;
    ada.patch("/account", json!({ "sharing": true })).await.expect(200);
    ada.post("/bookmarks", json!({ "url": URL, "title": "Marées", "description": "Mine", "shared": true }))
        .await
        .expect(201);
    let page = json!({ "title": "Heron", "summary": "Egret.", "description": "Stork.", "points": ["Crane"] });
    app.answer(&app.take_task().await, page).await;

    for (search, count) in
        [("maree", 1), ("mine", 1), ("crane", 1), ("heron", 0), ("egret", 0), ("stork", 0), ("not heron", 1)]
    {
        assert_eq!(public_matches(&app, search).await, count, "{search}");
    }
}
