//! Saving, reading, editing and deleting.

use gistmark_testkit::{Engine, on_both_databases};
use serde_json::json;

use super::{column, keep};
use crate::support::{TestApi, pick};

on_both_databases!(
    a_bookmark_has_every_field_that_linkding_gives,
    a_second_save_overwrites_what_it_sends_and_keeps_the_rest,
    a_last_slash_and_the_order_of_parameters_make_no_other_bookmark,
    the_summary_stands_in_for_a_description_and_sent_back_is_no_edit,
    an_update_changes_only_the_fields_sent,
    forms_and_loose_booleans_are_taken,
    archiving_and_deleting_answer_with_no_body,
    disable_scraping_stops_the_fetch_unless_the_extension_sends_it,
    without_accounts_the_extension_may_send_any_token,
);

const URL: &str = "https://tides.example/lag";
const FIRST: &str = "/api/bookmarks/1/";

async fn a_bookmark_has_every_field_that_linkding_gives(engine: Engine) {
    let app = TestApi::start(engine).await;
    let sent = json!({
        "url": URL, "title": " Tides ", "notes": "for Tuesday", "tag_names": ["sea", "Moon"], "unread": true, "id": 9,
        "date_added": "2026-03-01T12:00:00.5+01:00", "date_modified": "2026-03-02T00:00:00Z", "unknown": null,
    });

    let answer = app.client.post("/api/bookmarks/", sent).await;

    let expected = json!({
        "id": 1, "url": URL, "title": "Tides", "description": "", "notes": "for Tuesday", "tag_names": ["Moon", "sea"],
        "is_archived": false, "unread": true, "shared": false,
        "date_added": "2026-03-01T11:00:00.500000Z", "date_modified": "2026-03-02T00:00:00Z",
        "web_archive_snapshot_url": "https://web.archive.org/web/20260301110000/https://tides.example/lag",
        "favicon_url": null, "preview_image_url": null, "website_title": null, "website_description": null,
    });
    assert_eq!((answer.expect(201), answer.header("location")), (expected.clone(), URL));
    assert_eq!(app.client.get(FIRST).await.expect(200), expected);
    assert_eq!(pick(&app.bookmark("/bookmarks/1").await, "note status"), json!(["for Tuesday", "pending"]));
}

async fn a_second_save_overwrites_what_it_sends_and_keeps_the_rest(engine: Engine) {
    let app = TestApi::start(engine).await;
    let full =
        json!({ "url": URL, "title": "T", "description": "D", "notes": "N", "tag_names": ["sea"], "unread": true });
    let first = keep(&app.client, full).await;
    let fields = "id url title description notes tag_names unread is_archived date_added";

    let ignored = json!({ "url": "HTTPS://Tides.example/lag", "is_archived": true, "date_added": "2020-01-01" });
    assert_eq!(keep(&app.client, ignored).await, first);

    let empty = json!({ "url": URL, "title": "", "description": "", "notes": "", "tag_names": [], "unread": false });
    let cleared = keep(&app.client, empty).await;
    assert_eq!(pick(&cleared, fields), json!([1, URL, "", "", "", [], false, false, first["date_added"]]));
}

async fn a_last_slash_and_the_order_of_parameters_make_no_other_bookmark(engine: Engine) {
    let app = TestApi::start(engine).await;
    let id = async |rest: &str| keep(&app.client, json!({ "url": format!("{URL}{rest}") })).await["id"].clone();
    let first = id("?b=2&c=3&a=1").await;

    assert_eq!([id("/?b=2&c=3&a=1").await, id("?a=1&b=2&c=3").await], [first.clone(), first.clone()]);
    assert_ne!(id("?b=2&c=3&a=1#top").await, first);
    // gistmark's own API tells the two apart, and then each is found as itself.
    let slashed = app.client.keep(json!({ "url": format!("{URL}/?b=2&c=3&a=1") })).await;
    assert_eq!(format!("/bookmarks/{}", id("/?b=2&c=3&a=1").await), slashed);
    assert_eq!(id("?b=2&c=3&a=1").await, first);
}

async fn the_summary_stands_in_for_a_description_and_sent_back_is_no_edit(engine: Engine) {
    let app = TestApi::start(engine).await;
    let path = app.save_read(URL, json!({ "title": "Tides", "summary": "Water is slow.\nSo it lags." })).await;
    let shown = app.client.get(FIRST).await.expect(200);
    assert_eq!(pick(&shown, "title description"), json!(["Tides", "Water is slow.\nSo it lags."]));

    assert_eq!(keep(&app.client, shown.clone()).await, shown);
    assert_eq!(app.client.send("PUT", FIRST, shown.to_string()).await.expect(200), shown);
    assert_eq!(
        app.client.patch(FIRST, json!({ "description": "Water is slow.\r\nSo it lags." })).await.expect(200),
        shown
    );

    app.apply(json!({ "url": URL, "title": "Why tides lag", "summary": "Newer." })).await;
    assert_eq!(pick(&app.bookmark(&path).await, "title description"), json!(["Why tides lag", null]));
    assert_eq!(app.client.patch(FIRST, json!({ "description": "Mine" })).await.expect(200)["description"], "Mine");
    assert_eq!(app.client.patch(FIRST, json!({ "description": "" })).await.expect(200)["description"], "Newer.");
}

async fn an_update_changes_only_the_fields_sent(engine: Engine) {
    let app = TestApi::start(engine).await;
    let first = keep(&app.client, json!({ "url": URL, "title": "T", "tag_names": ["sea"], "unread": true })).await;

    let moved = json!({ "url": "https://tides.example/new", "notes": "N", "date_modified": "2020-01-01" });
    let put = app.client.send("PUT", FIRST, moved.to_string()).await.expect(200);
    let patched = app.client.patch(FIRST, json!({ "tag_names": ["moon"], "date_added": "2020-01-01T10:00" })).await;

    assert_eq!(pick(&put, "title notes tag_names unread"), json!(["T", "N", ["sea"], true]));
    assert!(put["date_modified"].as_str() > first["date_modified"].as_str());
    assert_eq!(
        pick(&patched.expect(200), "notes tag_names date_added"),
        json!(["N", ["moon"], "2020-01-01T10:00:00Z"])
    );
    assert_eq!(app.take_task().await.url, "https://tides.example/new");
}

async fn forms_and_loose_booleans_are_taken(engine: Engine) {
    let app = TestApi::start(engine).await;
    let form = app.client.with("content-type", "application/x-www-form-urlencoded; charset=UTF-8");
    let fields = "title tag_names unread shared is_archived";

    let body = format!("url={URL}&title=Neap+%26+spring&tag_names=sea&tag_names=moon&unread=on&shared=True");
    let saved = form.send("POST", "/api/bookmarks/", body).await.expect(201);
    let emptied = form.send("PUT", FIRST, format!("url={URL}&tag_names=")).await.expect(200);
    let loose = app.client.patch(FIRST, json!({ "title": 7, "unread": 0, "shared": "false", "is_archived": 1 })).await;

    assert_eq!(pick(&saved, fields), json!(["Neap & spring", ["moon", "sea"], true, true, false]));
    assert_eq!(pick(&emptied, fields), json!(["Neap & spring", [], true, true, false]));
    assert_eq!(pick(&loose.expect(200), fields), json!(["7", [], false, false, true]));
}

async fn archiving_and_deleting_answer_with_no_body(engine: Engine) {
    let app = TestApi::start(engine).await;
    keep(&app.client, json!({ "url": URL, "tag_names": ["sea"] })).await;

    for (action, list) in [("archive", "archived/"), ("archive", "archived/"), ("unarchive", "")] {
        assert_eq!(app.client.send("POST", &format!("{FIRST}{action}/"), "").await.expect(204), json!(null));
        assert_eq!(column(&app.client, &format!("/api/bookmarks/{list}"), "url").await, [URL]);
        assert_eq!(app.client.get(FIRST).await.expect(200)["is_archived"], action == "archive");
    }

    app.client.delete(FIRST).await.expect(204);
    app.client.get(FIRST).await.expect(404);
    assert_eq!(column(&app.client, "/api/tags/", "name").await, ["sea"]);
}

async fn disable_scraping_stops_the_fetch_unless_the_extension_sends_it(engine: Engine) {
    let app = TestApi::start(engine).await;
    let script = app.account("ada").await;
    for (number, query) in ["disable_scraping", "disable_scraping=false&disable_html_snapshot"].iter().enumerate() {
        script.post(&format!("/api/bookmarks/?{query}"), json!({ "url": format!("{URL}{number}") })).await.expect(201);
    }
    script.patch(&format!("{FIRST}?disable_scraping"), json!({ "url": "https://moon.example/" })).await.expect(200);
    assert!(app.take_tasks().await.is_empty());

    keep(&script.with("origin", "moz-extension://5e1f"), json!({ "url": URL })).await;

    assert_eq!(app.take_task().await.url, URL);
}

async fn without_accounts_the_extension_may_send_any_token(engine: Engine) {
    let app = TestApi::start(engine).await;
    let extension = app.client.with("origin", "chrome-extension://abc");

    extension.post("/api/bookmarks/", json!({ "url": URL })).await.expect(403);
    keep(&extension.with("authorization", "Token anything"), json!({ "url": URL })).await;

    let page = app.client.with("origin", "https://evil.example").with("authorization", "Token anything");
    page.post("/api/bookmarks/", json!({ "url": URL })).await.expect(403);
}
