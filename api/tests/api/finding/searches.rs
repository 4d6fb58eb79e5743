//! Saved searches.

use gistmark_testkit::{Engine, on_both_databases};
use serde_json::json;

use crate::support::{TestApi, pick};

on_both_databases!(
    searches_are_listed_in_the_order_saved_and_can_be_deleted,
    a_search_without_a_name_or_past_a_limit_is_refused
);

async fn searches_are_listed_in_the_order_saved_and_can_be_deleted(engine: Engine) {
    let app = TestApi::start(engine).await;
    let list = async || app.client.get("/searches").await.expect(200)["_embedded"]["searches"].clone();
    assert_eq!(list().await, json!([]));

    let sea = app.client.post("/searches", json!({ "name": " Sea ", "query": "tide or #sea" })).await.expect(201);
    let later = app.client.post("/searches", json!({ "name": "Later", "query": "!unread" })).await.expect(201);

    assert_eq!(pick(&sea, "name query"), json!(["Sea", "tide or #sea"]));
    assert_eq!(list().await, json!([sea, later]));
    let path = format!("/searches/{}", sea["id"]);
    app.client.delete(&path).await.expect(204);
    app.client.delete(&path).await.expect_problem(404, "no saved search");
    assert_eq!(list().await, json!([later]));
}

async fn a_search_without_a_name_or_past_a_limit_is_refused(engine: Engine) {
    let app = TestApi::start(engine).await;
    for (search, cause) in [
        (json!({ "name": " \u{0}", "query": "tide" }), "needs a name"),
        (json!({ "name": "Sea" }), "query"),
        (json!({ "name": "é".repeat(257), "query": "tide" }), "256 characters"),
        (json!({ "name": "Sea", "query": "a".repeat(4097) }), "4096 characters"),
    ] {
        app.client.post("/searches", search).await.expect_problem(422, cause);
    }
}
