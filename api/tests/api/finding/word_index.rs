//! The index behind best matching stays true to the library.

use std::collections::BTreeSet;

use gistmark_testkit::{Client, Engine, on_both_databases};
use proptest::prelude::*;
use serde_json::{Value, json};

use super::best::{hits, library, titles};
use crate::support::{TestApi, encoded, samples};

on_both_databases!(
    the_index_follows_edits_the_trash_and_other_processes,
    exact_matches_are_listed_while_a_backlog_is_indexed,
    accounts_have_their_own_words_and_counts,
    a_damaged_index_is_made_again,
    hits_are_exact_just_where_exact_matching_finds_them,
    any_text_can_be_indexed_and_searched_for,
);

async fn indexing(client: &Client) -> Value {
    client.get("/bookmarks/stats").await.expect(200)["indexing"].clone()
}

fn links(titles: impl IntoIterator<Item = String>) -> String {
    let link = |(n, title)| json!({ "url": format!("https://z.example/{n}"), "title": title });
    Value::from_iter(titles.into_iter().enumerate().map(link)).to_string()
}

async fn the_index_follows_edits_the_trash_and_other_processes(engine: Engine) {
    let app = library(engine, &["Heron", "Egret"]).await;
    let other = app.another_process().await;
    assert_eq!(titles(&other.client, "herons").await, ["Heron"]);

    app.client.patch("/bookmarks/1", json!({ "title": "Bittern" })).await.expect(200);
    app.client.delete("/bookmarks/2").await.expect(204);
    assert_eq!(titles(&app.client, "herons egrets bitterns").await, ["Bittern"]);
    assert_eq!(titles(&other.client, "herons egrets").await, [""; 0]);

    app.client.send("POST", "/bookmarks/2/restore", "").await.expect(200);
    assert_eq!(titles(&other.client, "egrets").await, ["Egret"]);
}

async fn exact_matches_are_listed_while_a_backlog_is_indexed(engine: Engine) {
    let app = TestApi::start(engine).await;
    app.import(links((0..1200).map(|n| if n == 5 { "Heron".to_owned() } else { format!("Page {n}") }))).await;

    assert_eq!(titles(&app.client, "heron").await, ["Heron"]);
    assert_eq!(titles(&app.client, "herons").await, [""; 0]);
    assert_eq!(indexing(&app.client).await, 1200);
    while indexing(&app.client).await != 0 {
        app.api.upkeep().await.unwrap();
    }
    assert_eq!(titles(&app.client, "herons").await, ["Heron"]);
}

async fn accounts_have_their_own_words_and_counts(engine: Engine) {
    let app = library(engine, &["Heron", "Egret", "Egret nests"]).await;
    let (ada, bob) = (app.account("ada").await, app.account("bob").await);
    bob.send("POST", "/bookmarks/import?scrape=false", links(vec!["Heron bittern".to_owned(); 20])).await.expect(200);

    assert_eq!(titles(&bob, "egrets bitterns").await, ["Heron bittern"; 20]);
    assert_eq!(titles(&ada, "heron egret bittern").await, ["Heron", "Egret", "Egret nests"]);

    app.store.library_of("bob").await.unwrap().remove_account().await.unwrap();
    assert_eq!(app.database.count("SELECT COUNT(DISTINCT owner_id) FROM search_segments").await, 1);
}

async fn a_damaged_index_is_made_again(engine: Engine) {
    let app = library(engine, &["Heron"]).await;
    titles(&app.client, "herons").await;

    // A process that has the dictionary in memory misses the postings, and a new one misses the dictionary.
    for reader in [&app, &app.another_process().await] {
        app.database.execute("DELETE FROM search_blocks").await;
        assert_eq!(titles(&reader.client, "heron").await, ["Heron"]);
        assert_eq!(titles(&reader.client, "herons").await, ["Heron"]);
    }
}

const WORDS: &[&str] = &[
    "heron",
    "herons",
    "hero",
    "Héron",
    "tide",
    "tides",
    "tidal",
    "fire",
    "pit",
    "firepit",
    "the",
    "a",
    "node.js",
    "c++",
    "潮汐表",
    "潮",
    "marsh",
    "march",
];

fn text(words: std::ops::Range<usize>) -> impl Strategy<Value = String> {
    prop::collection::vec(prop::sample::select(WORDS), words).prop_map(|words| words.join(" "))
}

fn pages(count: usize) -> Vec<Value> {
    let page =
        |(n, (title, content))| json!({ "url": format!("https://z.example/{n}"), "title": title, "content": content });
    samples((text(1..4), text(0..12)), count as u32).into_iter().enumerate().map(page).collect()
}

async fn hits_are_exact_just_where_exact_matching_finds_them(engine: Engine) {
    let app = TestApi::start(engine).await;
    app.import(Value::from(pages(30)).to_string()).await;
    let ids = |hits: Vec<Value>| BTreeSet::from_iter(hits.iter().map(|hit| hit["id"].as_i64()));
    let more = prop::sample::select(&["", " he", " or marsh", " -tide", " not pit", " \"fire pit\""][..]);

    for (words, more) in samples((text(1..4), more), 40) {
        let query = encoded(&(words + more));
        let mut best = app.client.list(&format!("/bookmarks?match=best&size=20&q={query}")).await;
        assert_eq!(ids(best.clone()).len(), best.len(), "{query} lists a bookmark twice");
        best.retain(|hit| hit["match"] == "exact");
        assert_eq!(ids(best), ids(app.client.list(&format!("/bookmarks?q={query}")).await), "{query}");
    }
}

#[tokio::test]
async fn the_order_depends_on_neither_the_database_nor_the_history_of_the_index() {
    let (at_once, gradually) = (TestApi::start(Engine::Sqlite).await, TestApi::start(Engine::Postgres).await);
    let pages = pages(36);
    at_once.import(Value::from(&pages[..30]).to_string()).await;
    for some in pages.chunks(3) {
        gradually.import(Value::from(some).to_string()).await;
        gradually.client.patch("/bookmarks/2", json!({ "note": some[0]["content"] })).await.expect(200);
        gradually.api.upkeep().await.unwrap();
    }
    gradually.client.patch("/bookmarks/2", json!({ "note": "" })).await.expect(200);
    for id in 31..=36 {
        gradually.client.delete(&format!("/bookmarks/{id}")).await.expect(204);
    }

    for query in samples(text(1..4), 25).into_iter().chain(["hreon marhs".to_owned()]) {
        let path = format!("/bookmarks?match=best&q={}", encoded(&query));
        assert_eq!(at_once.client.column(&path, "url").await, gradually.client.column(&path, "url").await, "{query}");
    }
    assert!(gradually.database.count("SELECT COUNT(*) FROM search_segments").await < 4, "segments are merged");
}

async fn any_text_can_be_indexed_and_searched_for(engine: Engine) {
    let app = TestApi::start(engine).await;
    let texts =
        samples("(\\PC{1,6}|[a-zäßİıçñа-яё\u{621}-\u{652}α-ω\u{900}-\u{97f}]{1,60}|[ \"'()#!-]| or | not ){1,8}", 60);
    let languages = ["de", "tr", "ru", "ar", "el", "hi", "fi", "fr", "ta", "sr"].into_iter().cycle();
    for (n, (text, language)) in texts.iter().zip(languages).enumerate().take(20) {
        let page = json!({ "summary": "Heron", "text": texts[n..].join(" "), "title": text, "language": language });
        app.save_read(&format!("https://z.example/{n}"), page).await;
    }

    for text in &texts {
        app.client.get(&format!("/bookmarks?match=best&q={}", encoded(text))).await.expect(200);
    }
    assert_eq!(hits(&app.client, "herons").await.len(), 20);
}
