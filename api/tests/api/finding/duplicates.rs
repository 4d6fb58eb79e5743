//! Likely duplicates, and merging them.

use std::ops::Range;
use std::time::Duration;

use gistmark_testkit::{Client, Engine, on_both_databases};
use serde_json::{Value, json};

use crate::support::{TestApi, pick};

on_both_databases!(
    pages_with_one_final_or_canonical_address_are_duplicates,
    nearly_the_same_text_is_a_duplicate_and_half_the_same_is_not,
    login_walls_and_front_pages_are_not_duplicates,
    a_text_shared_by_more_than_eight_bookmarks_is_ignored,
    duplicates_follow_edits_and_stay_in_their_account,
    a_merge_loses_nothing_and_can_be_undone,
    a_merge_keeps_the_page_that_a_browser_sent,
    a_merge_that_fails_changes_nothing,
);

/// A text of numbered words. Two share as much as their ranges do.
fn text(words: Range<usize>) -> String {
    words.map(|nth| format!("w{nth} ")).collect()
}

async fn read(app: &TestApi, url: &str, mut fields: Value) -> String {
    fields["summary"] = json!("");
    app.save_read(url, fields).await
}

/// The URLs of each group.
async fn groups(client: &Client) -> Value {
    let answer = client.get("/bookmarks/duplicates").await.expect(200);
    let urls =
        |group: &Value| Value::from_iter(group["bookmarks"].as_array().unwrap().iter().map(|b| b["url"].clone()));
    answer["groups"].as_array().unwrap().iter().map(urls).collect()
}

fn ids(paths: &[&str]) -> Value {
    json!({ "ids": Vec::from_iter(paths.iter().map(|path| path["/bookmarks/".len()..].parse::<i64>().unwrap())) })
}

async fn pages_with_one_final_or_canonical_address_are_duplicates(engine: Engine) {
    let app = TestApi::start(engine).await;
    let (story, short, amp) = ("https://a.example/story", "https://s.example/x1", "https://a.example/amp/story");
    let path = app.client.keep(json!({ "url": story })).await;
    read(&app, short, json!({ "final_url": "https://a.example/story?utm_source=s" })).await;
    assert_eq!(groups(&app.client).await, json!([[story, short]]));

    read(&app, amp, json!({ "canonical_url": story })).await;
    let (plain, secure) = ("http://www.b.example/p/", "https://b.example/p");
    for url in [plain, secure, "https://b.example/p?page=2"] {
        app.client.keep(json!({ "url": url })).await;
    }

    assert_eq!(groups(&app.client).await, json!([[plain, secure], [story, short, amp]]));
    assert_eq!(app.client.column(&format!("{path}/duplicates"), "url").await, [short, amp]);
}

async fn nearly_the_same_text_is_a_duplicate_and_half_the_same_is_not(engine: Engine) {
    let app = TestApi::start(engine).await;
    read(&app, "https://a.example/first", json!({ "text": text(0..400) })).await;
    read(&app, "https://b.example/copy", json!({ "text": format!("Reprinted by leave. {}", text(10..410)) })).await;
    read(&app, "https://c.example/reply", json!({ "text": text(200..600) })).await;

    assert_eq!(groups(&app.client).await, json!([["https://a.example/first", "https://b.example/copy"]]));
}

async fn login_walls_and_front_pages_are_not_duplicates(engine: Engine) {
    let app = TestApi::start(engine).await;
    for nth in 0..2 {
        let own_text = text(nth * 100..nth * 100 + 100);
        let pages = [
            ("front.example/", json!({ "canonical_url": "https://front.example/index.html" })),
            ("section.example/", json!({ "canonical_url": "https://section.example/blog", "text": own_text })),
            ("wall.example/", json!({ "final_url": "https://wall.example/users/sign_in", "text": text(300..400) })),
            ("gone.example/", json!({ "final_url": "https://gone.example/", "text": text(400..500) })),
            ("short.example/", json!({ "text": "Loading, please wait. This page needs a moment." })),
            ("app.example/#/note/", json!({ "canonical_url": "https://app.example/", "text": text(500..600) })),
        ];
        for (start, fields) in pages {
            read(&app, &format!("https://{start}story{nth}"), fields).await;
        }
    }

    assert_eq!(groups(&app.client).await, json!([]));
}

async fn a_text_shared_by_more_than_eight_bookmarks_is_ignored(engine: Engine) {
    let app = TestApi::start(engine).await;
    let add = async |nth| read(&app, &format!("https://a.example/p{nth}"), json!({ "text": text(0..100) })).await;
    for nth in 0..8 {
        add(nth).await;
    }
    assert_eq!(groups(&app.client).await[0].as_array().unwrap().len(), 8);

    for nth in 8..12 {
        add(nth).await;
        assert_eq!(groups(&app.client).await, json!([]));
    }
}

async fn duplicates_follow_edits_and_stay_in_their_account(engine: Engine) {
    let app = TestApi::start(engine).await;
    let (ann, bob) = (app.account("ann").await, app.account("bob").await);
    let first = ann.keep(json!({ "url": "https://a.example/p" })).await;
    let second = ann.keep(json!({ "url": "http://a.example/p" })).await;
    let foreign = bob.keep(json!({ "url": "https://a.example/p/" })).await;
    ann.patch(&first, json!({ "note": "still the same page" })).await.expect(200);

    assert_eq!(groups(&ann).await, json!([["https://a.example/p", "http://a.example/p"]]));
    assert_eq!(groups(&bob).await, json!([]));
    bob.post(&format!("{foreign}/merge"), ids(&[&first])).await.expect_problem(404, "no bookmark");
    bob.post(&format!("{first}/merge"), ids(&[&foreign])).await.expect_problem(404, "no bookmark");

    ann.patch(&second, json!({ "url": "http://a.example/q" })).await.expect(200);
    assert_eq!(groups(&ann).await, json!([]));
}

async fn a_merge_loses_nothing_and_can_be_undone(engine: Engine) {
    let app = TestApi::start(engine).await;
    let oldest = read(&app, "http://a.example/p", json!({ "title": "Tides", "text": "The sea is slow." })).await;
    let before = app.client.patch(&oldest, json!({ "note": "first", "tags": ["sea"] })).await.expect(200);
    app.pass(Duration::from_secs(60));
    let other = app.client.keep(json!({ "url": "https://a.example/p/", "note": "second", "tags": ["moon"] })).await;
    let kept = app.client.keep(json!({ "url": "https://a.example/p", "note": "mine", "tags": ["Sea"] })).await;

    let merged = app.client.post(&format!("{kept}/merge"), ids(&[&oldest, &other, &kept, &other])).await.expect(200);

    assert_eq!(
        pick(&merged, "url note tags title created"),
        json!(["https://a.example/p", "mine\n\nfirst\n\nsecond", ["sea", "moon"], "Tides", before["created"]])
    );
    assert_eq!(app.bookmark(&format!("{kept}/content")).await["text"], "The sea is slow.");
    assert_eq!(app.client.list("/bookmarks").await, std::slice::from_ref(&merged));
    assert_eq!(app.client.list("/bookmarks?q=slow&tag=moon").await.len(), 1);
    assert_eq!(groups(&app.client).await, json!([]));
    assert_eq!(app.client.send("POST", &format!("{oldest}/restore"), "").await.expect(200), before);
}

async fn a_merge_keeps_the_page_that_a_browser_sent(engine: Engine) {
    let app = TestApi::start(engine).await;
    let kept = read(&app, "https://a.example/p", json!({ "text": "Subscribe to read on." })).await;
    let sent = app.client.post("/bookmarks", json!({ "url": "http://a.example/p", "html": "<p>All of it." })).await;
    let unread = json!({ "ids": [sent.expect(201)["id"]] });

    app.client.post(&format!("{kept}/merge"), unread).await.expect(200);
    let task = app.take_task().await;
    assert_eq!(task.html.as_deref(), Some("<p>All of it."));
    app.answer(&task, json!({ "summary": "", "text": "All of it." })).await;

    let last = read(&app, "https://a.example/p/", json!({ "text": "Subscribe to read on." })).await;
    let merged = app.client.post(&format!("{last}/merge"), ids(&[&kept])).await.expect(200);
    assert_eq!(merged["from_browser"], true);
    assert_eq!(app.bookmark(&format!("{last}/content")).await["text"], "All of it.");
}

async fn a_merge_that_fails_changes_nothing(engine: Engine) {
    let app = TestApi::start(engine).await;
    let kept = app.client.keep(json!({ "url": "https://a.example/1", "note": "a".repeat(200_000) })).await;
    let small = app.client.keep(json!({ "url": "https://a.example/2", "tags": ["sea"] })).await;
    let large = app.client.keep(json!({ "url": "https://a.example/3", "note": "b".repeat(200_000) })).await;
    let before = app.client.list("/bookmarks").await;
    let merge = async |body| app.client.post(&format!("{kept}/merge"), body).await;

    merge(ids(&[&small, &large])).await.expect_problem(422, "256 KiB");
    merge(ids(&[&small, "/bookmarks/999"])).await.expect_problem(404, "999");
    merge(ids(&[&kept])).await.expect_problem(422, "another bookmark");
    merge(ids(&[&*small; 101])).await.expect_problem(422, "at most 100");

    assert_eq!(app.client.list("/bookmarks").await, before);
}
