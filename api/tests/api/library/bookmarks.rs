//! Saving, reading, editing and deleting.

use std::time::Duration;

use gistmark_testkit::{Engine, on_both_databases};
use serde_json::json;

use crate::support::{TestApi, pick};

on_both_databases!(
    a_save_answers_at_once_with_the_bookmark,
    a_second_save_adds_tags_and_note_and_loses_nothing,
    an_edit_changes_only_the_fields_sent,
    a_title_sent_back_unchanged_is_no_edit,
    a_changed_url_is_fetched_and_keeps_the_old_page_meanwhile,
    a_deleted_bookmark_comes_back_whole_until_it_expires,
    a_restored_bookmark_joins_one_saved_meanwhile,
    text_at_the_limits_is_kept_whole,
    many_clients_saving_one_url_get_one_bookmark,
);

async fn a_save_answers_at_once_with_the_bookmark(engine: Engine) {
    let app = TestApi::start(engine).await;
    let body =
        json!({ "url": " tides.example/lag ", "note": "for Tuesday", "tags": ["sea", " Sea ", ""], "unread": true });

    let answer = app.client.post("/bookmarks", body).await;

    let bookmark = answer.expect(201);
    assert_eq!(
        pick(&bookmark, "url note tags unread archived status title summary failure link.state"),
        json!([
            "https://tides.example/lag",
            "for Tuesday",
            ["sea"],
            true,
            false,
            "pending",
            null,
            null,
            null,
            "unknown"
        ])
    );
    assert_eq!(answer.header("location"), format!("{}/bookmarks/{}", app.client.base, bookmark["id"]));
    assert_eq!(bookmark["_links"]["self"]["href"], answer.header("location"));
    assert_eq!(app.bookmark(answer.header("location")).await, bookmark);
}

async fn a_second_save_adds_tags_and_note_and_loses_nothing(engine: Engine) {
    let app = TestApi::start(engine).await;
    let path =
        app.client.keep(json!({ "url": "https://a.example/", "title": "Mine", "note": "first", "tags": ["a"] })).await;
    let again = json!({ "url": "https://a.example/", "title": "Other", "note": "second", "tags": ["A", "b"] });

    for _ in 0..2 {
        let bookmark = app.client.post("/bookmarks", again.clone()).await.expect(200);
        assert_eq!(
            pick(&bookmark, "title note tags status"),
            json!(["Mine", "first\n\nsecond", ["a", "b"], "pending"])
        );
        assert_eq!(app.bookmark(&path).await, bookmark);
    }
    assert_eq!(app.take_tasks().await.len(), 1);
}

async fn an_edit_changes_only_the_fields_sent(engine: Engine) {
    let app = TestApi::start(engine).await;
    let path =
        app.client.keep(json!({ "url": "https://a.example/", "title": "Mine", "note": "n", "tags": ["a"] })).await;

    let patched = app.client.patch(&path, json!({ "archived": true, "summary": "forged", "id": 99 })).await.expect(200);
    assert_eq!(pick(&patched, "title note tags archived summary"), json!(["Mine", "n", ["a"], true, null]));

    let put = json!({ "url": "https://a.example/", "note": null, "tags": [] });
    let put = app.client.send("PUT", &path, put.to_string()).await.expect(200);
    assert_eq!(pick(&put, "title note tags archived status"), json!(["Mine", "", [], true, "unfetched"]));
    app.client.send("PUT", &path, "{}").await.expect_problem(422, "url is missing");
}

async fn a_title_sent_back_unchanged_is_no_edit(engine: Engine) {
    let app = TestApi::start(engine).await;
    let path =
        app.save_read("https://a.example/", json!({ "summary": "s", "title": "Old", "description": "old" })).await;
    let got = app.bookmark(&path).await;

    assert_eq!(app.client.send("PUT", &path, got.to_string()).await.expect(200), got);

    app.apply(json!({ "url": "a.example", "summary": "s", "title": "New", "description": "new" })).await;
    assert_eq!(pick(&app.bookmark(&path).await, "title description"), json!(["New", "new"]));
    assert_eq!(app.client.patch(&path, json!({ "title": "Mine" })).await.expect(200)["title"], "Mine");
    assert_eq!(app.client.patch(&path, json!({ "title": null })).await.expect(200)["title"], "New");
}

async fn a_changed_url_is_fetched_and_keeps_the_old_page_meanwhile(engine: Engine) {
    let app = TestApi::start(engine).await;
    let path =
        app.save_read("https://a.example/old", json!({ "summary": "s", "title": "Old", "text": "herons" })).await;
    app.client.keep(json!({ "url": "https://a.example/taken" })).await;
    app.client.patch(&path, json!({ "url": "a.example/taken?utm_source=x" })).await.expect_problem(409, "already has");

    let changed = app.client.patch(&path, json!({ "url": "https://a.example/new" })).await.expect(200);

    assert_eq!(pick(&changed, "status title summary has_content"), json!(["pending", "Old", "s", true]));
    assert_eq!(app.bookmark(&format!("{path}/content")).await, json!({ "text": "herons", "html": "<p>herons</p>" }));
    assert_eq!(app.client.list("/bookmarks?q=herons").await.len(), 1);
    assert_eq!(app.take_task().await.url, "https://a.example/new");
}

async fn a_deleted_bookmark_comes_back_whole_until_it_expires(engine: Engine) {
    let app = TestApi::start(engine).await;
    let path =
        app.save_read("https://a.example/", json!({ "summary": "s", "title": "T", "text": "herons wade" })).await;
    let before = app.client.patch(&path, json!({ "note": "n", "tags": ["birds/water"] })).await.expect(200);

    app.client.delete(&path).await.expect(204);
    app.client.get(&path).await.expect_problem(404, "no bookmark");
    assert_eq!(app.client.list("/bookmarks?q=herons").await.len(), 0);

    assert_eq!(app.client.post(&format!("{path}/restore"), json!({})).await.expect(200), before);
    assert_eq!(app.client.column("/bookmarks?q=herons&tag=birds", "title").await, ["T"]);

    app.client.delete(&path).await.expect(204);
    app.pass(Duration::from_secs(30 * 24 * 3600 + 1));
    app.client.post(&format!("{path}/restore"), json!({})).await.expect_problem(404, "trash");
}

async fn a_restored_bookmark_joins_one_saved_meanwhile(engine: Engine) {
    let app = TestApi::start(engine).await;
    let deleted = app.client.keep(json!({ "url": "https://a.example/", "note": "old", "tags": ["a"] })).await;
    app.client.delete(&deleted).await.expect(204);
    let newer = app.client.keep(json!({ "url": "https://a.example/", "note": "new" })).await;
    assert_ne!(newer, deleted);

    app.client.post(&format!("{deleted}/restore"), json!({})).await.expect(200);

    assert_eq!(pick(&app.bookmark(&newer).await, "note tags"), json!(["new\n\nold", ["a"]]));
}

async fn text_at_the_limits_is_kept_whole(engine: Engine) {
    let app = TestApi::start(engine).await;
    // Text that does not compress, or Postgres would squeeze it into an index entry and hide a fault.
    let noise = |bytes: usize| -> String {
        let words = (1u64..).map(|n| format!("{:016x}-", n.wrapping_mul(0x9e37_79b9_7f4a_7c15)));
        words.flat_map(String::into_bytes).take(bytes).map(char::from).collect()
    };
    let (url, note, title, tag) =
        (format!("https://a.example/{}", noise(16 * 1024 - 18)), noise(256 * 1024), noise(9000), noise(1024));

    let path = app.client.keep(json!({ "url": url, "note": note, "title": title, "tags": [tag] })).await;

    assert_eq!(pick(&app.bookmark(&path).await, "url note title tags"), json!([url, note, title, [tag]]));
    let nul = app.client.patch(&path, json!({ "note": "a\u{0}b", "title": "c\u{0}d", "tags": ["e\u{0}f"] })).await;
    assert_eq!(pick(&nul.expect(200), "note title tags"), json!(["ab", "cd", ["e f"]]));
}

async fn many_clients_saving_one_url_get_one_bookmark(engine: Engine) {
    let app = TestApi::start(engine).await;
    let save = |n| app.client.post("/bookmarks", json!({ "url": "https://a.example/", "tags": [format!("t{n}")] }));

    let answers = futures_util::future::join_all((0..32).map(save)).await;

    let count = |status| answers.iter().filter(|answer| answer.status == status).count();
    assert_eq!((count(201), count(200)), (1, 31));
    let [bookmark] = app.client.list("/bookmarks").await.try_into().unwrap();
    assert_eq!(bookmark["tags"].as_array().unwrap().len(), 32);
}
