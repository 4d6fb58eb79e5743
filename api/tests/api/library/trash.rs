//! The trash, and undoing a merge.

use gistmark_testkit::{Engine, on_both_databases};
use serde_json::{Value, json};

use crate::support::{DAY, TestApi, pick};

on_both_databases!(
    the_trash_is_listed_latest_first_and_nowhere_else,
    a_bookmark_comes_back_whole_for_thirty_days,
    entries_are_removed_for_good_one_by_one_or_all,
    a_restored_page_from_the_browser_wins_over_a_fetched_one,
    of_two_pages_from_the_browser_one_stays_in_the_trash,
    a_restored_title_that_cannot_stay_goes_into_the_note,
    a_merge_is_undone_but_for_what_was_edited_since,
    a_merge_cannot_be_undone_once_a_copy_has_left_the_trash,
);

const URL: &str = "https://tides.example/lag";

async fn restore(app: &TestApi, path: &str) -> Value {
    app.client.send("POST", &format!("{path}/restore"), "").await.expect(200)
}

async fn the_trash_is_listed_latest_first_and_nowhere_else(engine: Engine) {
    let app = TestApi::start(engine).await;
    let ada = app.account("ada").await;
    ada.patch("/account", json!({ "sharing": true })).await.expect(200);
    for name in ["b", "a", "c"] {
        let fields =
            json!({ "url": format!("https://{name}.example/"), "title": name, "tags": ["sea"], "shared": true });
        ada.keep(fields).await;
    }
    for id in [2, 1, 3] {
        ada.delete(&format!("/bookmarks/{id}")).await.expect(204);
    }

    let first = ada.get("/bookmarks/trash?size=2").await.expect(200);
    assert_eq!(ada.column("/bookmarks/trash?size=2", "title").await[..2], ["c", "b"]);
    assert_eq!(ada.column(first["_links"]["next"]["href"].as_str().unwrap(), "title").await, ["a"]);
    assert_eq!(pick(&ada.get("/bookmarks/stats").await.expect(200), "total unfetched trash"), json!([0, 0, 3]));
    for list in ["/bookmarks", "/bookmarks?q=example", "/bookmarks?tag=sea", "/bookmarks?sort=title", "/shared/ada"] {
        assert_eq!(ada.list(list).await.len(), 0, "{list}");
    }
    for target in ["/bookmarks/export", "/api/bookmarks/", "/api/bookmarks/shared/", "/feeds/shared", "/tags"] {
        assert!(!ada.get(target).await.text.contains(".example"), "{target}");
    }
    ada.get("/bookmarks/1").await.expect(404);
    assert_eq!(app.account("bob").await.list("/bookmarks/trash").await.len(), 0);

    let deletion = &first["_embedded"]["bookmarks"][0]["deletion"];
    assert_eq!(ada.post("/bookmarks/restore", json!({ "deletion": deletion })).await.expect(200)["changed"], 1);
    assert_eq!(ada.column("/bookmarks?tag=sea", "title").await, ["c"]);
}

async fn a_bookmark_comes_back_whole_for_thirty_days(engine: Engine) {
    let app = TestApi::start(engine).await;
    let path = app.save_read(URL, json!({ "summary": "Slow.", "text": "A heron waits.", "points": ["Ebb"] })).await;
    let before = app.client.patch(&path, json!({ "note": "Mine", "tags": ["sea/north"] })).await.expect(200);
    let wait = async |days| {
        app.client.delete(&path).await.expect(204);
        app.pass(days * DAY);
        app.api.upkeep().await.unwrap();
    };

    wait(29).await;
    assert_eq!(restore(&app, &path).await, before);
    assert_eq!(app.client.list("/bookmarks?q=heron+mine+ebb&tag=sea").await.len(), 1);

    wait(31).await;
    app.client.send("POST", &format!("{path}/restore"), "").await.expect_problem(404, "trash");
    assert_eq!(app.database.texts("SELECT url FROM bookmarks UNION ALL SELECT text FROM contents").await, [""; 0]);
}

async fn entries_are_removed_for_good_one_by_one_or_all(engine: Engine) {
    let app = TestApi::start(engine).await;
    for _ in 0..3 {
        app.client.delete(&app.client.keep(json!({ "url": URL })).await).await.expect(204);
    }
    app.client.keep(json!({ "url": URL })).await;

    app.client.delete("/bookmarks/trash/4").await.expect_problem(404, "trash");
    app.client.delete("/bookmarks/trash/2").await.expect(204);
    assert_eq!(app.client.list("/bookmarks/trash").await.len(), 2);
    assert_eq!(app.client.delete("/bookmarks/trash").await.expect(200)["changed"], 2);

    assert_eq!(app.database.count("SELECT COUNT(*) FROM bookmarks").await, 1);
    assert_eq!(app.client.column("/bookmarks", "url").await, [URL]);
}

async fn a_restored_page_from_the_browser_wins_over_a_fetched_one(engine: Engine) {
    let app = TestApi::start(engine).await;
    app.client.post("/bookmarks", json!({ "url": URL, "html": "<p>All of it." })).await.expect(201);
    app.answer(&app.take_task().await, json!({ "summary": "All of it.", "text": "All of it." })).await;
    app.client.delete("/bookmarks/1").await.expect(204);
    let newer = app.save_read(URL, json!({ "summary": "Subscribe.", "text": "Subscribe." })).await;

    let restored = restore(&app, "/bookmarks/1").await;

    assert_eq!(pick(&restored, "id summary from_browser"), json!([2, "All of it.", true]));
    assert_eq!(app.bookmark(&format!("{newer}/content")).await["text"], "All of it.");
    assert_eq!(app.client.list("/bookmarks/trash").await.len(), 0);
}

async fn of_two_pages_from_the_browser_one_stays_in_the_trash(engine: Engine) {
    let app = TestApi::start(engine).await;
    let send = async |text: &str| {
        app.client.post("/bookmarks", json!({ "url": URL, "html": text, "note": text })).await.expect(201);
        app.answer(&app.take_task().await, json!({ "summary": text, "text": text })).await;
    };
    send("First").await;
    app.client.delete("/bookmarks/1").await.expect(204);
    send("Second").await;

    assert_eq!(pick(&restore(&app, "/bookmarks/1").await, "summary note"), json!(["Second", "Second\n\nFirst"]));

    assert_eq!(app.client.column("/bookmarks/trash", "summary").await, ["First"]);
}

async fn a_restored_title_that_cannot_stay_goes_into_the_note(engine: Engine) {
    let app = TestApi::start(engine).await;
    let older =
        app.client.keep(json!({ "url": URL, "title": "Older", "description": "Only here", "note": "First" })).await;
    app.client.delete(&older).await.expect(204);
    app.client.keep(json!({ "url": URL, "title": "Newer" })).await;

    let restored = restore(&app, &older).await;

    assert_eq!(pick(&restored, "title description note"), json!(["Newer", "Only here", "First\n\nOlder"]));
}

async fn a_merge_is_undone_but_for_what_was_edited_since(engine: Engine) {
    let app = TestApi::start(engine).await;
    let sent =
        json!({ "url": "http://a.example/", "html": "<p>All.", "title": "Sent", "note": "Theirs", "tags": ["moon"] });
    app.client.post("/bookmarks", sent).await.expect(201);
    app.answer(&app.take_task().await, json!({ "summary": "All.", "text": "All." })).await;
    let other = app.bookmark("/bookmarks/1").await;
    let kept = app.save_read(URL, json!({ "summary": "Part.", "text": "Part." })).await;
    let before = app.client.patch(&kept, json!({ "note": "Mine", "tags": ["sea"] })).await.expect(200);
    app.client.post(&format!("{kept}/merge"), json!({ "ids": [1] })).await.expect(200);
    assert_eq!(pick(&app.client.list("/bookmarks/trash").await[0], "id merged_into"), json!([1, 2]));
    app.client.patch(&kept, json!({ "title": "Edited", "tags": ["sea", "moon", "new"] })).await.expect(200);

    let undone = app.client.send("POST", &format!("{kept}/unmerge"), "").await.expect(200);

    let fields = "note created summary from_browser";
    assert_eq!(pick(&undone, fields), pick(&before, fields));
    assert_eq!(pick(&undone, "title tags"), json!(["Edited", ["sea", "new"]]));
    assert_eq!(app.client.column("/bookmarks?q=part", "url").await, [URL]);
    assert_eq!(app.bookmark("/bookmarks/1").await, other);
    app.client.send("POST", &format!("{kept}/unmerge"), "").await.expect_problem(404, "no merge");
}

async fn a_merge_cannot_be_undone_once_a_copy_has_left_the_trash(engine: Engine) {
    let app = TestApi::start(engine).await;
    for name in ["a", "b", "c", "d", "e"] {
        app.client.keep(json!({ "url": format!("https://{name}.example/"), "note": name })).await;
    }
    app.client.post("/bookmarks/1/merge", json!({ "ids": [2, 3] })).await.expect(200);
    app.client.delete("/bookmarks/trash/2").await.expect(204);
    app.client.post("/bookmarks/4/merge", json!({ "ids": [5] })).await.expect(200);
    restore(&app, "/bookmarks/5").await;

    for (path, note) in [("/bookmarks/1", "a\n\nb\n\nc"), ("/bookmarks/4", "d\n\ne")] {
        app.client.send("POST", &format!("{path}/unmerge"), "").await.expect_problem(409, "restored or removed");
        assert_eq!(app.bookmark(path).await["note"], note);
    }
}
