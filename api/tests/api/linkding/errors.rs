//! Statuses, and the shapes of errors.

use gistmark_testkit::{Answer, Engine, on_both_databases};
use serde_json::json;

use super::keep;
use crate::support::TestApi;

on_both_databases!(
    a_bad_field_is_named_with_a_list_of_messages,
    other_errors_have_a_detail_field,
    a_missing_or_wrong_key_asks_for_a_token,
    a_path_without_its_slash_is_redirected,
    assets_are_said_to_be_not_supported,
);

const URL: &str = "https://tides.example/lag";

#[track_caller]
fn expect_detail(answer: &Answer, status: u16, cause: &str) {
    let body = answer.expect(status);
    assert_eq!((answer.header("content-type"), body.as_object().unwrap().len()), ("application/json", 1), "{body}");
    assert!(body["detail"].as_str().unwrap().contains(cause), "{body}");
}

async fn a_bad_field_is_named_with_a_list_of_messages(engine: Engine) {
    let app = TestApi::start(engine).await;
    keep(&app.client, json!({ "url": URL })).await;
    keep(&app.client, json!({ "url": "https://moon.example/" })).await;
    let (save, first) = (("POST", "/api/bookmarks/"), "/api/bookmarks/1/");

    for ((method, path), body, field) in [
        (save, json!({}), "/url"),
        (save, json!({ "url": "" }), "/url"),
        (save, json!({ "url": "tides" }), "/url"),
        (save, json!({ "url": "javascript:alert(1)" }), "/url"),
        (save, json!({ "url": URL, "title": null }), "/title"),
        (save, json!({ "url": URL, "notes": "n".repeat(300_000) }), "/notes"),
        (save, json!({ "url": URL, "unread": "perhaps" }), "/unread"),
        (save, json!({ "url": URL, "date_added": "Tuesday" }), "/date_added"),
        (save, json!({ "url": URL, "tag_names": "sea" }), "/tag_names"),
        (save, json!({ "url": URL, "tag_names": ["sea", " "] }), "/tag_names/1"),
        (save, json!({ "url": URL, "tag_names": ["t".repeat(2000)] }), "/tag_names"),
        (save, json!([]), "/non_field_errors"),
        (("PUT", first), json!({ "title": "T" }), "/url"),
        (("PATCH", first), json!({ "url": "https://moon.example/" }), "/url"),
        (("POST", "/api/tags/"), json!({ "example": "sea" }), "/name"),
        (("POST", "/api/tags/"), json!({ "name": "t".repeat(2000) }), "/name"),
        (("POST", "/api/bundles/"), json!({ "search": "tide" }), "/name"),
        (("POST", "/api/bundles/"), json!({ "name": "B", "filter_unread": true }), "/filter_unread"),
    ] {
        let faults = app.client.send(method, path, body.to_string()).await.expect(400);
        assert!(faults.pointer(&format!("{field}/0")).is_some_and(|message| message.is_string()), "{field}: {faults}");
    }
}

async fn other_errors_have_a_detail_field(engine: Engine) {
    let app = TestApi::start(engine).await;
    let client = &app.client;

    expect_detail(&client.send("POST", "/api/bookmarks/", "{").await, 400, "not valid JSON");
    for path in ["bookmarks/7", "bookmarks/seven", "tags/7", "bundles/7", "seven"] {
        expect_detail(&client.get(&format!("/api/{path}/")).await, 404, "there is no");
    }
    expect_detail(&client.patch("/api/tags/1/", json!({ "name": "sea" })).await, 405, "PATCH");
    expect_detail(&client.with("accept", "application/xml").get("/api/tags/").await, 406, "Accept");
    expect_detail(&client.with("content-type", "text/plain").post("/api/tags/", json!({})).await, 415, "text/plain");
}

async fn a_missing_or_wrong_key_asks_for_a_token(engine: Engine) {
    let app = TestApi::start(engine).await;
    app.account("ada").await;

    for (header, value) in [("accept", "text/html, */*; q=.2"), ("authorization", "Token 00"), ("authorization", "00")]
    {
        let answer = app.client.with(header, value).get("/api/bookmarks/").await;
        expect_detail(&answer, 401, "token");
        assert_eq!(answer.header("www-authenticate"), "Token");
    }
}

async fn a_path_without_its_slash_is_redirected(engine: Engine) {
    let app = TestApi::start(engine).await;
    for (method, path) in [("GET", "/api"), ("POST", "/api/bookmarks"), ("GET", "/api/bookmarks/7/archive")] {
        let answer = app.client.send(method, &format!("{path}?q=a%20b"), "").await;
        assert_eq!((answer.status, answer.header("location")), (301, &*format!("{}{path}/?q=a%20b", app.client.base)));
    }
    assert_eq!(app.client.get("/api/").await.expect(200)["tags"], format!("{}/api/tags/", app.client.base));
}

async fn assets_are_said_to_be_not_supported(engine: Engine) {
    let app = TestApi::start(engine).await;
    for path in ["1/assets/", "1/assets/2/download/"] {
        expect_detail(&app.client.get(&format!("/api/bookmarks/{path}")).await, 501, "not supported");
    }
    for path in ["1/assets/upload/", "singlefile/"] {
        let upload = app.client.send("POST", &format!("/api/bookmarks/{path}"), vec![b'x'; 2 << 20]).await;
        expect_detail(&upload, 501, "not supported");
    }
}
