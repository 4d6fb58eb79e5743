//! Tags, and changing many bookmarks at once.

use gistmark_testkit::{Engine, on_both_databases};
use serde_json::{Value, json};

use crate::support::{TestApi, encoded, pick};

on_both_databases!(
    tags_nest_count_and_complete,
    a_rename_takes_nested_tags_along_and_may_merge,
    bulk_actions_change_a_selection_or_a_whole_search,
    a_bulk_delete_can_be_undone,
);

async fn with_tags(engine: Engine, tags: Value) -> TestApi {
    let app = TestApi::start(engine).await;
    for (n, tags) in tags.as_array().unwrap().iter().enumerate() {
        app.client.keep(json!({ "url": format!("a.example/{n}"), "tags": tags })).await;
    }
    app
}

async fn counts(app: &TestApi, target: &str) -> Value {
    let tags = app.client.get(target).await.expect(200);
    tags["_embedded"]["tags"].as_array().unwrap().iter().map(|tag| pick(tag, "name count")).collect()
}

async fn tags_of_each(app: &TestApi) -> Value {
    app.client.list("/bookmarks?sort=oldest").await.iter().map(|bookmark| bookmark["tags"].clone()).collect()
}

async fn tags_nest_count_and_complete(engine: Engine) {
    let app =
        with_tags(engine, json!([["Food/tea", "Food/bread"], ["food/TEA", "salt, pepper"], ["foodie", "Байкал"]]))
            .await;

    assert_eq!(
        counts(&app, "/tags").await,
        json!([["Food", 2], ["Food/bread", 1], ["Food/tea", 2], ["foodie", 1], ["salt, pepper", 1], ["Байкал", 1]])
    );
    assert_eq!(counts(&app, "/tags?prefix=FOOD/t").await, json!([["Food/tea", 2]]));
    for (filter, wanted) in [("food", 2), ("food/bread", 1), ("salt, pepper", 1), ("БАЙКАЛ", 1), ("tea", 0)] {
        assert_eq!(app.client.list(&format!("/bookmarks?tag={}", encoded(filter))).await.len(), wanted, "{filter}");
    }
    assert_eq!(app.client.column("/bookmarks?tag=food/tea&tag=food/bread", "url").await, ["https://a.example/0"]);
}

async fn a_rename_takes_nested_tags_along_and_may_merge(engine: Engine) {
    let app = with_tags(engine, json!([["js", "js/node"], ["js", "web"], ["json"]])).await;
    let rename = async |from, to| app.client.post("/tags/rename", json!({ "from": from, "to": to })).await;

    assert_eq!(rename("JS", "web").await.expect(200), json!({ "changed": 2 }));
    assert_eq!(tags_of_each(&app).await, json!([["web", "web/node"], ["web"], ["json"]]));

    rename("web", "Web").await.expect(200);
    rename("json", "json/old").await.expect(200);
    assert_eq!(counts(&app, "/tags").await, json!([["json", 1], ["json/old", 1], ["Web", 2], ["Web/node", 1]]));
    rename("web", " ").await.expect_problem(422, "`to` is empty");
}

async fn bulk_actions_change_a_selection_or_a_whole_search(engine: Engine) {
    let app = with_tags(engine, json!([["a"], ["a", "b"], []])).await;
    let bulk = async |query, body| {
        app.client.post(&format!("/bookmarks/bulk?{query}"), body).await.expect(200)["changed"].clone()
    };

    assert_eq!(bulk("", json!({ "action": "tag", "ids": [2, 3, 3, 99], "tags": ["B"] })).await, 1);
    assert_eq!(bulk("tag=b", json!({ "action": "untag", "all": true, "tags": ["A"] })).await, 1);
    assert_eq!(tags_of_each(&app).await, json!([["a"], ["b"], ["b"]]));

    assert_eq!(bulk("q=not+%23a", json!({ "action": "archive", "all": true })).await, 2);
    assert_eq!(bulk("", json!({ "action": "unread", "ids": [1] })).await, 1);
    assert_eq!(bulk("archived=true", json!({ "action": "refresh", "all": true })).await, 2);
    let stats = app.client.get("/bookmarks/stats").await.expect(200);
    assert_eq!(pick(&stats, "archived unread pending"), json!([2, 1, 2]));
    assert_eq!(app.take_tasks().await.len(), 2);
}

async fn a_bulk_delete_can_be_undone(engine: Engine) {
    let app = with_tags(engine, json!([["kept"]])).await;
    app.import((0..450).map(|n| format!("https://b.example/{n}\n")).collect::<String>()).await;
    let before = app.client.list("/bookmarks?size=1000").await;

    let deleted = app
        .client
        .post("/bookmarks/bulk?q=site:b.example", json!({ "action": "delete", "all": true }))
        .await
        .expect(200);
    assert_eq!(deleted["changed"], 450);
    assert_eq!(tags_of_each(&app).await, json!([["kept"]]));

    assert_eq!(app.client.post("/bookmarks/restore", deleted).await.expect(200), json!({ "changed": 450 }));
    assert_eq!(app.client.list("/bookmarks?size=1000").await, before);
}
