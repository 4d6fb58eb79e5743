//! Tags as people type them: with a leading `#`, curly punctuation or brackets.

use gistmark_api::model::Tag;
use gistmark_api::search::Query;
use gistmark_testkit::{Engine, on_both_databases};
use proptest::prelude::*;
use serde_json::json;

use crate::support::{TestApi, encoded, pick, seeded};

on_both_databases!(a_tag_is_found_as_it_is_typed_in_both_apis, a_hash_makes_no_second_tag_in_any_api_or_import);

async fn a_tag_is_found_as_it_is_typed_in_both_apis(engine: Engine) {
    let app = TestApi::start(engine).await;
    let cases: &[(&str, &[&str])] = &[
        ("#race25/day1", &["#race25", "##race25", "tag:race25/day1", "＃race25"]),
        ("skipper's", &["#skipper’s", "#skipperʼs", "#\"skipper´s\"", "skipper’s"]),
        ("l’été", &["#l'été"]),
        ("1914–18", &["#1914-18"]),
        ("knots(sailing)", &["#knots(sailing)", "(#knots(sailing))", "(#x or #knots(sailing))", "tag:knots(sailing)"]),
        ("knots", &["#knots", "(#x or #knots)", "(#knots)(#knots)", "#knots(zz or example)", "#knots)", "#'knots"]),
        ("f(g(x))s", &["#f(g(x))s"]),
        ("(draft)", &["#(draft)"]),
        ("[wip]&c#!", &["#[wip]&c#!"]),
        ("’90s", &["#'90s", "#‘90s example", "#’90s"]),
        ("smile:)", &["#smile:)", "#smile:) example"]),
        ("frown:(", &["#frown:("]),
        ("#", &["##"]),
    ];
    for (n, (tag, _)) in cases.iter().enumerate() {
        app.client.keep(json!({ "url": format!("a.example/{n}"), "title": tag, "tags": [tag] })).await;
    }

    for (tag, queries) in cases {
        for query in *queries {
            assert_eq!(
                app.client.column(&format!("/bookmarks?q={}", encoded(query)), "title").await,
                [*tag],
                "{query}"
            );
            let page = app.client.get(&format!("/api/bookmarks/?q={}", encoded(query))).await.expect(200);
            assert_eq!((&page["count"], &page["results"][0]["tag_names"]), (&json!(1), &json!([tag])), "{query}");
        }
    }
}

async fn a_hash_makes_no_second_tag_in_any_api_or_import(engine: Engine) {
    let app = TestApi::start(engine).await;
    app.client.keep(json!({ "url": "a.example/1", "tags": ["race25", "#race25"] })).await;
    let bookmark = json!({ "url": "https://a.example/2", "tag_names": ["#race25"] });
    app.client.post("/api/bookmarks/?disable_scraping", bookmark).await.expect(201);
    app.import("url,tags\nhttps://a.example/3,#Race25\n").await;

    let tags = app.client.get("/tags?prefix=%23ra").await.expect(200)["_embedded"]["tags"].take();
    assert_eq!(
        Vec::from_iter(tags.as_array().unwrap().iter().map(|tag| pick(tag, "name count"))),
        [json!(["race25", 3])]
    );
    let renamed = app.client.post("/tags/rename", json!({ "from": "#race25", "to": "#race26" })).await;
    assert_eq!(renamed.expect(200)["changed"], 3);
    assert_eq!(app.client.list("/bookmarks?tag=race26").await.len(), 3);
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_tag_with_paired_brackets_is_one_term_inside_any_group(
        name in "#?[a-cÉ]([a-c’'\"#:&!\\[-]|\\([a-c]{0,2}(\\([a-c]\\))?\\)){0,5}",
    ) {
        let tag = Query::Tag(Tag::parse(&name).unwrap().unwrap().key());
        prop_assert_eq!(Query::parse(&format!("#{name}")), Some(tag.clone()));
        prop_assert_eq!(Query::parse(&format!("(#x or #{name})")), Some(Query::Any(vec![Query::tag("x"), tag])));
    }

    #[test]
    fn a_key_is_its_own_key(name in "[#＃ a-cÉß’`“–/]{1,8}") {
        if let Some(tag) = Tag::parse(&name).unwrap() {
            prop_assert_eq!(Query::tag(&tag.key()), Query::Tag(tag.key()));
        }
    }
}
