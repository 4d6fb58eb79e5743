//! The minus, and the filters that other tools have taught people.

use gistmark_api::search::Query;
use gistmark_testkit::{Engine, on_both_databases};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::{TestApi, encoded, seeded};

on_both_databases!(
    a_minus_excludes_and_other_tools_filters_work,
    linkding_and_feeds_read_a_minus_as_text,
    a_saved_search_keeps_the_meaning_of_the_api_that_wrote_it,
);

async fn start(engine: Engine) -> TestApi {
    let app = TestApi::start(engine).await;
    for bookmark in [
        json!({ "url": "a.example/1", "title": "heron at dusk", "tags": ["birds", "fun"], "unread": true }),
        json!({ "url": "b.example/2", "title": "heron at dawn 🌅", "tags": ["birds", "Slow Food"] }),
        json!({ "url": "b.example/3", "title": "push --force -> price tag: why not" }),
    ] {
        app.client.keep(bookmark).await;
    }
    app
}

/// Returns the last digit of each bookmark's URL.
fn numbers(bookmarks: &[Value]) -> String {
    bookmarks.iter().filter_map(|bookmark| bookmark["url"].as_str()?.chars().last()).collect()
}

async fn found_by_linkding(app: &TestApi, parameters: &str) -> String {
    let page = app.client.get(&format!("/api/bookmarks/?sort=added_asc&{parameters}")).await.expect(200);
    numbers(page["results"].as_array().unwrap())
}

async fn a_minus_excludes_and_other_tools_filters_work(engine: Engine) {
    let app = start(engine).await;
    let cases: &[(&str, &[&str])] = &[
        ("2", &["heron -dusk", "-dusk heron", "#birds -#fun", "heron -\"at dusk\"", "heron -site:a.example"]),
        ("2", &["heron -!unread", "heron -tag:fun", "heron (-dusk)", "heron -“at dusk”", "heron -.dusk"]),
        ("3", &["-(dusk or dawn)", "-heron", "--force", "->", "push-force", "(push)-force", "price tag: why"]),
        ("1", &["\"-dusk\"", "not -dusk", "heron -🌅", "is:unread", "IS:Unread"]),
        ("12", &["-not", "-# heron", "-!unr heron", "-site: heron", "-\"\" heron", "-() heron", "is:tagged"]),
        ("12", &["tag:birds", "Tag:#BIRDS", "(tag:fun or tag:\"slow food\")"]),
        ("23", &["is:read", "-is:unread", "is:untagged or dawn"]),
        ("3", &["push - force", "force -"]),
        ("", &["is:unknown", "tag:bird"]),
    ];
    for (wanted, queries) in cases {
        for query in *queries {
            let found = app.client.list(&format!("/bookmarks?sort=oldest&q={}", encoded(query))).await;
            assert_eq!(numbers(&found), *wanted, "{query}");
        }
    }
}

async fn linkding_and_feeds_read_a_minus_as_text(engine: Engine) {
    let app = start(engine).await;
    for (query, wanted) in [("heron -dusk", "1"), ("heron not dusk", "2"), ("tag:birds is:read", "2")] {
        assert_eq!(found_by_linkding(&app, &format!("q={}", encoded(query))).await, wanted, "{query}");
    }

    let feed = app.client.send("POST", "/account/feed-key", "").await.expect(200)["feeds"]["all"].take();
    let feed = feed.as_str().unwrap().strip_prefix(&app.client.base).unwrap();
    let items = app.client.get(&format!("{feed}?q=heron+-dusk")).await.text;
    assert!(items.contains("at dusk") && !items.contains("at dawn"), "{items}");
}

async fn a_saved_search_keeps_the_meaning_of_the_api_that_wrote_it(engine: Engine) {
    let app = start(engine).await;
    app.client.post("/searches", json!({ "name": "Ours", "query": "heron -dusk" })).await.expect(201);
    app.client.post("/api/bundles/", json!({ "name": "Theirs", "search": "heron -dusk" })).await.expect(201);
    app.client.patch("/api/bundles/1/", json!({ "name": "Renamed", "search": "heron -dusk" })).await.expect(200);
    let copy = TestApi::start(engine).await;
    copy.import(app.client.get("/bookmarks/export").await.text).await;

    for app in [&app, &copy] {
        assert_eq!([found_by_linkding(app, "bundle=1").await, found_by_linkding(app, "bundle=2").await], ["2", "1"]);
    }
    app.client.patch("/api/bundles/1/", json!({ "search": "heron -dawn" })).await.expect(200);
    assert_eq!(found_by_linkding(&app, "bundle=1").await, "2");
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_minus_means_the_same_as_not(
        before in "(x |\\(|x or )?",
        term in "[b-c茶é]{1,3}|#[a-c]{1,3}|\"[a-c] [a-c]\"|site:[a-c]|!unread|is:read|tag:[a-c]|\\(b or #c\\)",
        after in "( y|\\)| or y)?",
    ) {
        let [minus, not] = ["-", "not "].map(|sign| Query::parse(&format!("{before}{sign}{term}{after}")));
        prop_assert!(minus.is_some());
        prop_assert_eq!(minus, not);
    }

    #[test]
    fn tag_and_a_colon_mean_the_same_as_a_hash(name in "[a-c(\"'’#-][-a-c()\"'’#/ ]{0,8}") {
        prop_assert_eq!(Query::parse(&format!("x tag:{name}")), Query::parse(&format!("x #{name}")));
    }
}
