//! Tags.

use gistmark_testkit::{Engine, on_both_databases};
use serde_json::json;

use super::{column, keep};
use crate::support::{TestApi, pick};

on_both_databases!(
    names_are_split_joined_and_merged_as_in_linkding,
    tags_with_spaces_and_commas_survive_the_extension,
    a_tag_with_spaces_is_found_and_added_by_its_word,
    tags_are_made_listed_and_deleted,
);

const URL: &str = "https://tides.example/lag";

async fn names_are_split_joined_and_merged_as_in_linkding(engine: Engine) {
    let app = TestApi::start(engine).await;
    app.client.keep(json!({ "url": "https://moon.example/", "tags": ["Moon"] })).await;

    let saved = keep(&app.client, json!({ "url": URL, "tag_names": ["neap tide", "sea, SEA,", "moon"] })).await;

    assert_eq!(saved["tag_names"], json!(["Moon", "neap-tide", "sea"]));
    assert_eq!(app.bookmark("/bookmarks/2").await["tags"], json!(["neap-tide", "sea", "Moon"]));
}

async fn tags_with_spaces_and_commas_survive_the_extension(engine: Engine) {
    let app = TestApi::start(engine).await;
    let tags = ["to read", "deep sea", "Smith, J.", "deep-sea", ","];
    let path = app.client.keep(json!({ "url": URL, "tags": tags })).await;
    let shown: Vec<String> =
        serde_json::from_value(app.client.get("/api/bookmarks/1/").await.expect(200)["tag_names"].clone()).unwrap();
    let save = async |typed: String| {
        keep(&app.client, json!({ "url": URL, "tag_names": Vec::from_iter(typed.split_whitespace()) })).await;
        app.bookmark(&path).await["tags"].clone()
    };

    assert_eq!(save(shown.join(" ")).await, json!(tags));
    assert_eq!(save("moon TO-READ".to_owned()).await, json!(["to read", "moon"]));
}

async fn a_tag_with_spaces_is_found_and_added_by_its_word(engine: Engine) {
    let app = TestApi::start(engine).await;
    app.client.keep(json!({ "url": "https://moon.example/", "tags": ["Deep sea"] })).await;
    assert_eq!(column(&app.client, "/api/tags/", "name").await, ["Deep-sea"]);

    keep(&app.client, json!({ "url": URL, "tag_names": ["deep-sea"] })).await;

    assert_eq!(app.bookmark("/bookmarks/2").await["tags"], json!(["Deep sea"]));
    for (search, count) in [("%23deep-sea", 2), ("not+%23deep-sea", 0), ("%23deep-space", 0)] {
        assert_eq!(app.client.get(&format!("/api/bookmarks/?q={search}")).await.expect(200)["count"], count);
    }
}

async fn tags_are_made_listed_and_deleted(engine: Engine) {
    let app = TestApi::start(engine).await;
    keep(&app.client, json!({ "url": URL, "tag_names": ["sea", "sea/north"] })).await;
    let create = async |name| app.client.post("/api/tags/", json!({ "name": name })).await.expect(201);

    assert_eq!(create("an unused one").await["name"], "an unused one");
    let sea = create("SEA").await;

    assert_eq!(pick(&sea, "id name"), json!([1, "sea"]));
    assert_eq!(app.client.get("/api/tags/1/").await.expect(200), sea);
    assert_eq!(column(&app.client, "/api/tags/?limit=5000&offset=1", "name").await, ["sea/north", "an-unused-one"]);
    app.client.delete("/api/tags/1/").await.expect(204);
    assert_eq!(app.bookmark("/bookmarks/1").await["tags"], json!(["sea/north"]));
    assert_eq!(app.client.get("/api/tags/?limit=1").await.expect(200)["count"], 2);
}
