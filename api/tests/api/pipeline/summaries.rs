//! Points, the user's correction of a summary, and the markup that an article keeps.

use gistmark_testkit::{Engine, on_both_databases};
use serde_json::{Value, json};

use crate::support::{TestApi, pick};

on_both_databases!(
    points_are_stored_searched_and_exported,
    points_are_limited_and_go_with_their_article,
    the_users_description_replaces_the_summary_in_public,
    a_description_can_be_the_users_although_the_page_has_the_same,
    footnotes_formulas_and_direction_survive_sanitising,
);

fn kettles() -> Value {
    json!({ "summary": "Three kettles.", "description": "Our picks.", "text": "Text.", "points": ["Heron <2 l>", "Egret"] })
}

async fn points_are_stored_searched_and_exported(engine: Engine) {
    let (app, other) = (TestApi::start(engine).await, TestApi::start(engine).await);
    let path = app.save_read("a.example", kettles()).await;
    let plain = app.save_read("b.example", json!({ "summary": "Prose." })).await;

    other.import(app.client.get("/bookmarks/export").await.text).await;

    for app in [&app, &other] {
        assert_eq!(app.bookmark(&path).await["points"], json!(["Heron <2 l>", "Egret"]));
        assert_eq!(app.bookmark(&plain).await["points"], json!([]));
        let found = app.client.list("/bookmarks?q=egret").await;
        assert_eq!(found.len(), 1);
        assert_eq!(found[0]["excerpt"], json!([{ "text": "Egret", "match": true }]));
    }
}

async fn points_are_limited_and_go_with_their_article(engine: Engine) {
    let app = TestApi::start(engine).await;
    let many = json!([" ", "a".repeat(2000), 3, "b\u{0}", "c", "d", "e", "f", "g", "h", "i"]);
    let path = app.save_read("a.example", json!({ "summary": "s", "text": "t", "points": many })).await;
    let kept = json!(["a".repeat(1024), "b", "c", "d", "e", "f", "g", "h"]);
    assert_eq!(app.bookmark(&path).await["points"], kept);

    app.apply(json!({ "url": "a.example", "summary": "No article.", "points": 42 })).await;
    assert_eq!(pick(&app.bookmark(&path).await, "summary points"), json!(["No article.", kept]));

    app.apply(json!({ "url": "a.example", "summary": "s", "text": "Now it is prose." })).await;
    assert_eq!(app.bookmark(&path).await["points"], json!([]));
}

async fn the_users_description_replaces_the_summary_in_public(engine: Engine) {
    let app = TestApi::start(engine).await;
    let ada = app.account("ada").await;
    ada.patch("/account", json!({ "sharing": true })).await.expect(200);
    ada.post("/bookmarks", json!({ "url": "a.example", "shared": true })).await.expect(201);
    app.answer(&app.take_task().await, kettles()).await;
    let shown = async |summary: &str| {
        let public = &app.client.list("/shared/ada").await[0];
        assert_eq!(pick(public, "summary points"), json!([summary, ["Heron <2 l>", "Egret"]]));
        let feed = app.client.get("/feeds/shared").await.text;
        let description = format!("<description>{summary}&lt;ul&gt;&lt;li&gt;Heron &amp;lt;2 l&amp;gt;&lt;/li&gt;");
        assert!(feed.contains(&description), "{feed}");
    };
    shown("Three kettles.").await;

    let corrected = ada.patch("/bookmarks/1", json!({ "description": "Two kettles." })).await.expect(200);
    assert_eq!(pick(&corrected, "own_description summary"), json!(["Two kettles.", "Three kettles."]));
    shown("Two kettles.").await;

    ada.patch("/bookmarks/1", json!({ "own_description": "" })).await.expect(200);
    shown("Three kettles.").await;
}

async fn a_description_can_be_the_users_although_the_page_has_the_same(engine: Engine) {
    let app = TestApi::start(engine).await;
    let path = app.save_read("a.example", kettles()).await;
    let edit = async |fields| app.client.patch(&path, fields).await.expect(200);

    assert_eq!(edit(app.bookmark(&path).await).await["own_description"], json!(null));
    let mut whole = edit(json!({ "own_description": "Our picks." })).await;
    assert_eq!(whole["own_description"], "Our picks.");

    // A client that does not know `own_description` sends the old value back beside its edit.
    whole["description"] = json!("Mine.");
    assert_eq!(pick(&edit(whole).await, "description own_description"), json!(["Mine.", "Mine."]));
}

async fn footnotes_formulas_and_direction_survive_sanitising(engine: Engine) {
    let (app, other) = (TestApi::start(engine).await, TestApi::start(engine).await);
    let kept = "<div dir=\"rtl\"><article><header><b>Ada</b> <time datetime=\"2026-03-01\">Sunday</time></header>\
        <p><a href=\"#article-n1\" rel=\"noopener noreferrer\">1</a></p><p id=\"article-n1\">Note</p>\
        <math display=\"block\"><mfrac><mn>1</mn><mn>2</mn></mfrac></math></article></div>";
    let unsafe_markup = "<a href=#list><b id=list>top</b></a><math><mi href=javascript:x()>x</mi><annotation>\\x</annotation>\
        <annotation-xml encoding=text/html><img src=x onerror=x()></annotation-xml></math>";
    let cleaned =
        "<a href=\"https://a.example/#list\" rel=\"noopener noreferrer\"><b>top</b></a><math><mi>x</mi></math>";
    let path = app.save_read("a.example", json!({ "summary": "s", "html": format!("{kept}{unsafe_markup}") })).await;

    other.import(app.client.get("/bookmarks/export").await.text).await;

    for app in [app, other] {
        assert_eq!(app.bookmark(&format!("{path}/content")).await["html"], format!("{kept}{cleaned}"));
    }
}
