//! How meaning and words are combined in a best search.

use gistmark_testkit::{Engine, TinyModel, on_both_databases};
use serde_json::json;

use super::{NOTHING, find, keep, run_model};
use crate::support::TestApi;

on_both_databases!(meaning_adds_to_the_words_and_obeys_the_filters);

async fn meaning_adds_to_the_words_and_obeys_the_filters(engine: Engine) {
    let app = TestApi::start(engine).await;
    let client = &app.client;
    let _running = run_model(&app, client, TinyModel::default()).await;
    for title in ["The ocean", "Waves and an owl", "A loaf", "Old car"] {
        keep(client, title).await;
    }
    client.keep(json!({ "url": "https://tides.example/", "title": "High tide", "tags": ["trip"] })).await;

    assert_eq!(find(client, "ocean").await, ["exact: The ocean", "meaning: High tide", "meaning: Waves and an owl"]);
    assert_eq!(find(client, "sea #trip").await, ["meaning: High tide"]);
    assert_eq!(find(client, "sea site:tides.example").await, ["meaning: High tide"]);
    assert_eq!(find(client, "sea -tide -owl").await, ["meaning: The ocean"]);
    assert_eq!(find(client, "sea \"owl\"").await, ["close: Waves and an owl"]);
    assert_eq!(find(client, "qzxv").await, NOTHING);
    assert_eq!(client.column("/bookmarks?q=sea", "title").await, NOTHING);
    let paged = client.column("/bookmarks?match=best&q=ocean&size=1", "title").await;
    assert_eq!(paged, ["The ocean", "High tide", "Waves and an owl"]);
}
