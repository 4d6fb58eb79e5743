//! Full-text search. Every expectation holds on both databases.

use gistmark_testkit::{Engine, on_both_databases};
use proptest::prelude::*;
use serde_json::json;

use crate::support::{TestApi, encoded, samples};

on_both_databases!(
    words_are_found_in_any_script_case_and_accent,
    punctuation_and_symbols_are_searched_as_text,
    the_syntax_combines_words_tags_and_sites,
    titles_rank_first_and_every_field_is_searched,
    the_index_follows_edits_and_results,
    the_first_sixteen_thousand_words_are_indexed,
);

async fn start_with_titles(engine: Engine, titles: &[&str]) -> TestApi {
    let app = TestApi::start(engine).await;
    for (n, title) in titles.iter().enumerate() {
        app.client.keep(json!({ "url": format!("z.example/z{n}"), "title": title })).await;
    }
    app
}

async fn found(app: &TestApi, query: &str) -> Vec<String> {
    app.client.column(&format!("/bookmarks?size=2&q={}", encoded(query)), "title").await
}

async fn assert_queries_find_only_their_title(engine: Engine, cases: &[(&str, &[&str])]) -> TestApi {
    let app = start_with_titles(engine, &cases.iter().map(|(title, _)| *title).collect::<Vec<_>>()).await;
    for (title, queries) in cases {
        for query in *queries {
            assert_eq!(found(&app, query).await, [*title], "{query}");
        }
    }
    app
}

async fn words_are_found_in_any_script_case_and_accent(engine: Engine) {
    let cases: &[(&str, &[&str])] = &[
        ("Linux 家用路由器指南", &["路由器", "家用", "家用路由器", "南", "用", "linux家用", "\"路由\""]),
        ("電車の時刻表ガイド", &["時刻表", "ガイド", "ｶﾞｲﾄﾞ", "車の時"]),
        ("서울에서 만나요", &["서울", "만나"]),
        ("อาหารไทยอร่อย", &["ไทย"]),
        ("Байкал", &["байкал", "БАЙК"]),
        ("Αθήνα ΟΔΟΣ", &["ΑΘΉΝΑ", "αθηνα", "οδός"]),
        ("Crème brûlée", &["creme BRULEE", "cre\u{300}me", "brû"]),
        ("Straße in Łódź", &["STRASSE", "lodz"]),
        ("İstanbul", &["istanbul", "ISTAN"]),
        ("مَدْرَسَة", &["مدرسة"]),
        ("हिन्दी समाचार", &["हिन्दी", "समा"]),
    ];
    let app = assert_queries_find_only_their_title(engine, cases).await;
    assert_eq!(found(&app, "路器").await, [""; 0]);
    assert_eq!(found(&app, "カイト").await, [""; 0]);
}

async fn punctuation_and_symbols_are_searched_as_text(engine: Engine) {
    let cases: &[(&str, &[&str])] = &[
        ("A step-by-step loaf", &["step-by-step", "step-by-", "--step"]),
        ("Modern C++ idioms", &["c++", "C++ idi"]),
        ("C# records", &["c#"]),
        ("Node.js streams", &["node.js", "node.j", "js"]),
        ("Save 50% today", &["50%", "%"]),
        ("500 ways", &["500"]),
        ("Why it's late", &["it's", "it’s", "'why it's'"]),
        ("The 12\" pan", &["12\" pan", "12\""]),
        ("R&D: *plans*", &["R&D", "r&d:", "*", "&"]),
        ("Tea 🍵", &["🍵"]),
        ("Notes", &["not"]),
    ];
    assert_queries_find_only_their_title(engine, cases).await;
}

async fn the_syntax_combines_words_tags_and_sites(engine: Engine) {
    let app = TestApi::start(engine).await;
    for bookmark in [
        json!({ "url": "tea.example/1", "title": "green tea", "tags": ["drink/hot", "R&D"], "unread": true }),
        json!({ "url": "shop.tea.example/2", "title": "tea green house", "tags": ["Slow Food"] }),
        json!({ "url": "bücher.example/3", "title": "black coffee", "tags": ["drink", "Αθήνα"] }),
        json!({ "url": "notea.example/4", "title": "greenery" }),
    ] {
        app.client.keep(bookmark).await;
    }
    for (query, wanted) in [
        ("green tea", "12"),
        ("\"green tea\"", "1"),
        ("“green” ", "12"),
        ("\"tea gre", "2"),
        ("coffee OR house", "23"),
        ("green and not tea", "4"),
        ("not (tea or coffee)", "4"),
        ("coffee or green house", "23"),
        ("(coffee or green) #drink", "13"),
        ("#DRINK/hot", "1"),
        ("#dri", ""),
        ("#r&d or #ΑΘΉΝΑ", "13"),
        ("#\"slow food\"", "2"),
        ("not #drink", "24"),
        ("!unread", "1"),
        ("!untagged or house", "24"),
        ("site:tea.example", "12"),
        ("site:https://bücher.example/", "3"),
        ("bucher", "3"),
        ("green not site:shop.tea.example", "14"),
        ("(coffee or", "3"),
        ("coffee) not", "3"),
        ("# !unr site: \"", "1234"),
    ] {
        let urls = app.client.column(&format!("/bookmarks?sort=oldest&q={}", encoded(query)), "url").await;
        assert_eq!(urls.iter().filter_map(|url| url.chars().last()).collect::<String>(), wanted, "{query}");
    }
}

async fn titles_rank_first_and_every_field_is_searched(engine: Engine) {
    let app = start_with_titles(engine, &["The grey heron"]).await;
    app.client.keep(json!({ "url": "a.example/1", "title": "note", "note": "a grey heron" })).await;
    app.client.keep(json!({ "url": "a.example/2", "title": "tag", "tags": ["herons"] })).await;
    app.client.keep(json!({ "url": "a.example/heron", "title": "url" })).await;
    app.save_read("a.example/4", json!({ "title": "summary", "summary": "Of herons." })).await;
    app.save_read("a.example/5", json!({ "title": "description", "summary": "", "description": "Heron" })).await;
    let text = format!("{} A <grey>\nHÉRON stood there. {}", "Reeds grow here. ".repeat(30), "Mud. ".repeat(90));
    app.save_read("a.example/6", json!({ "title": "grey text", "summary": "Reeds.", "text": text })).await;

    assert_eq!(
        found(&app, "heron").await,
        ["The grey heron", "description", "summary", "url", "tag", "note", "grey text"]
    );
    assert_eq!(found(&app, "grey heron").await, ["The grey heron", "grey text", "note"]);

    let excerpt = &app.client.list("/bookmarks?q=heron+stood").await[0]["excerpt"];
    let pieces: Vec<_> = excerpt.as_array().unwrap().iter().map(|piece| piece["text"].as_str().unwrap()).collect();
    assert_eq!(pieces[1..4], ["HÉRON", " ", "stood"]);
    assert!(pieces[0].starts_with('…') && pieces[0].ends_with("here. A <grey> ") && pieces[4].ends_with("Mud.…"));
    assert_eq!((&excerpt[0]["match"], &excerpt[1]["match"]), (&json!(false), &json!(true)));
}

async fn the_index_follows_edits_and_results(engine: Engine) {
    let app = TestApi::start(engine).await;
    let path = app.save_read("a.example", json!({ "title": "T", "summary": "alpha", "text": "bravo" })).await;
    app.client.patch(&path, json!({ "note": "charlie" })).await.expect(200);
    assert_eq!(found(&app, "alpha bravo charlie").await, ["T"]);

    app.client.patch(&path, json!({ "note": "delta" })).await.expect(200);
    app.apply(json!({ "url": "a.example", "summary": "echo", "text": "foxtrot" })).await;

    assert_eq!(found(&app, "alpha or bravo or charlie").await, [""; 0]);
    assert_eq!(found(&app, "delta echo foxtrot").await, ["T"]);
}

async fn the_first_sixteen_thousand_words_are_indexed(engine: Engine) {
    let app = TestApi::start(engine).await;
    // Long, distinct words are the worst case for Postgres's limit on the size of a `tsvector`.
    let word = |n: u32| format!("w{n:05}{}", "x".repeat(60));
    app.save_read(
        "a.example",
        json!({ "title": "T", "summary": "", "text": (1..=17_000).map(word).collect::<Vec<_>>().join(" ") }),
    )
    .await;

    assert_eq!(found(&app, &format!("\"{} {}\"", word(15_999), word(16_000))).await, ["T"]);
    assert_eq!(found(&app, "w16001").await, [""; 0]);
}

#[tokio::test]
async fn any_query_is_answered_and_both_databases_find_the_same() {
    let word =
        || prop_oneof!["[a-c]{1,2}", "[茶园路]{1,3}", "[ÉéßıΣς]{1,2}", "[-+#%'\"().:*&|!\\\\^~@_]{1,2}", "\\PC{1,2}"];
    let text = |words| {
        prop::collection::vec((word(), " ?"), words)
            .prop_map(|parts| parts.into_iter().flat_map(<[String; 2]>::from).collect::<String>())
    };
    let titles = samples(text(1..8), 40);
    let titles: Vec<&str> = titles.iter().map(String::as_str).collect();
    let (sqlite, postgres) =
        (start_with_titles(Engine::Sqlite, &titles).await, start_with_titles(Engine::Postgres, &titles).await);
    let queries = prop::collection::vec(prop_oneof![3 => text(1..3), 1 => "or|and|not|\\(|\\)|site:|\u{0}"], 1..5);
    let extremes =
        ["(".repeat(5000), "not ".repeat(3000) + "a", "(a or ".repeat(1000), "a ".repeat(5000), "茶".repeat(2000)];

    let mut matched = 0;
    for query in samples(queries.prop_map(|parts| parts.join(" ")), 150).into_iter().chain(extremes) {
        let target = format!("/bookmarks?q={}", encoded(&query));
        let urls = sqlite.client.column(&target, "url").await;
        assert_eq!(urls, postgres.client.column(&target, "url").await, "{query:.80}");
        matched += usize::from(!urls.is_empty());
    }
    assert!(matched > 30, "only {matched} queries found anything");
}
