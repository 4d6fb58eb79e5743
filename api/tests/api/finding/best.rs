//! Best matching. Every expectation holds on both databases.

use gistmark_testkit::{Client, Engine, on_both_databases};
use serde_json::{Value, json};

use crate::support::{TestApi, encoded, pick};

on_both_databases!(
    mistakes_are_forgiven,
    words_are_stemmed_in_the_language_of_their_page,
    whole_words_and_titles_come_first,
    operators_are_words_where_exact_matching_finds_nothing,
    phrases_exclusions_tags_sites_and_flags_are_filters,
    the_author_the_site_and_the_whole_article_are_searched,
    a_hit_says_how_it_matched,
    other_orders_and_queries_without_words_list_exact_matches,
    a_filter_that_few_bookmarks_pass_still_fills_the_page,
);

pub async fn library(engine: Engine, titles: &[&str]) -> TestApi {
    let app = TestApi::start(engine).await;
    for (n, title) in titles.iter().enumerate() {
        app.client.keep(json!({ "url": format!("z.example/{n}"), "title": title })).await;
    }
    app
}

/// Every hit, read in pages of three.
pub async fn hits(client: &Client, query: &str) -> Vec<Value> {
    client.list(&format!("/bookmarks?match=best&size=3&q={}", encoded(query))).await
}

pub async fn titles(client: &Client, query: &str) -> Vec<String> {
    hits(client, query).await.iter().map(|hit| hit["title"].as_str().unwrap().to_owned()).collect()
}

async fn mistakes_are_forgiven(engine: Engine) {
    let cases: &[(&str, &[&str])] = &[
        ("Salary negotiation", &["salary negotation", "negotiating salaries", "negociasion", "asking salary raise"]),
        ("My favourite heron", &["favorite", "hreon", "herons", "favou"]),
        ("Build a fire pit", &["firepit"]),
        ("The lighthouse keeper", &["light house", "light-house"]),
        ("Report 2024", &["reports"]),
        ("家用路由器指南", &["怎么选家用的路由器", "南"]),
    ];
    let app = library(engine, &Vec::from_iter(cases.iter().map(|(title, _)| *title))).await;

    for (title, queries) in cases {
        for query in *queries {
            assert_eq!(titles(&app.client, query).await, [*title], "{query}");
        }
    }
    for query in ["2025", "pig", "xylophone"] {
        assert_eq!(titles(&app.client, query).await, [""; 0], "{query}");
    }
}

async fn words_are_stemmed_in_the_language_of_their_page(engine: Engine) {
    let app = TestApi::start(engine).await;
    let pages = [
        (Some("de"), "Die Häuser stehen am Deich.", "Haus"),
        (Some("fr-CA"), "Ils chantaient sur le quai.", "chanter"),
        (Some("es"), "Las canciones del puerto.", "canción"),
        (None, "Вчера мы долго гуляли по красивой набережной и смотрели на корабли.", "красивый"),
        (None, "ذهب الطلاب إلى المكتبة في الصباح لقراءة الكتب الجديدة.", "طلاب"),
        (Some("ru"), "Статья о том, как работают threads.", "threading"),
    ];
    for (n, (language, text, _)) in pages.iter().enumerate() {
        let page = json!({ "title": n.to_string(), "summary": "", "language": language, "text": text });
        app.save_read(&format!("https://z.example/{n}"), page).await;
    }

    for (n, (_, _, query)) in pages.iter().enumerate() {
        assert_eq!(titles(&app.client, query).await, [n.to_string()], "{query}");
    }
}

async fn whole_words_and_titles_come_first(engine: Engine) {
    let app = library(engine, &["What AI can do", "Fresh air", "AirPods", "Tide tables", "Tides"]).await;
    let page = json!({ "title": "Harbour", "summary": "A harbour.", "text": "Ask for the tide tables at the office." });
    app.save_read("https://z.example/harbour", page).await;

    assert_eq!(titles(&app.client, "AI").await, ["What AI can do", "AirPods", "Fresh air"]);
    assert_eq!(titles(&app.client, "air").await, ["Fresh air", "AirPods"]);
    assert_eq!(titles(&app.client, "tide tables").await, ["Tide tables", "Harbour", "Tides"]);
}

async fn operators_are_words_where_exact_matching_finds_nothing(engine: Engine) {
    let app = library(engine, &["Why is RAID not a backup?", "RAID levels", "Backup tapes"]).await;

    let pasted = hits(&app.client, "Why is RAID not a backup?").await;

    assert_eq!(pick(&pasted[0], "title match"), json!(["Why is RAID not a backup?", "close"]));
    assert_eq!(titles(&app.client, "raid not backup").await, ["RAID levels"]);
    assert_eq!(titles(&app.client, "tapez or levelz -(raid or disks)").await, ["Backup tapes"]);
    let either = hits(&app.client, "tapes or levels").await;
    assert_eq!(Vec::from_iter(either.iter().map(|hit| &hit["match"])), ["exact", "exact"]);
}

async fn phrases_exclusions_tags_sites_and_flags_are_filters(engine: Engine) {
    let app = TestApi::start(engine).await;
    for bookmark in [
        json!({ "url": "a.example", "title": "Grey heron at dusk", "tags": ["birds", "fun"] }),
        json!({ "url": "b.example", "title": "Heron, grey", "tags": ["birds"], "unread": true }),
        json!({ "url": "c.example", "title": "Heron boats", "archived": true }),
    ] {
        app.client.keep(bookmark).await;
    }

    for (query, wanted) in [
        ("herons -dusk", "bc"),
        ("herons #birds -#fun", "b"),
        ("herons not #birds", "c"),
        ("herons \"grey heron\"", "a"),
        ("herons site:c.example", "c"),
        ("herons !unread", "b"),
        ("herons (#fun or !untagged)", "ac"),
        ("\"grey herons\"", ""),
    ] {
        let mut hosts = Vec::from_iter(hits(&app.client, query).await.iter().map(|hit| hit["url"].to_string()));
        hosts.sort();
        assert_eq!(String::from_iter(hosts.iter().map(|url| &url[9..10])), wanted, "{query}");
    }
    assert_eq!(app.client.column("/bookmarks?match=best&q=herons&archived=true", "title").await, ["Heron boats"]);
}

async fn the_author_the_site_and_the_whole_article_are_searched(engine: Engine) {
    let app = library(engine, &["Other"]).await;
    let text = "ebb flood ".repeat(20_000) + "sandpiper";
    let page =
        json!({ "title": "Long", "summary": "Long.", "author": "Ada Quill", "site_name": "Shoreline", "text": text });
    app.save_read("https://z.example/long", page).await;

    for query in ["quill", "shoreline", "sandpiper"] {
        let [hit] = hits(&app.client, query).await.try_into().unwrap();
        assert_eq!(pick(&hit, "title match"), json!(["Long", "close"]), "{query}");
        assert_eq!(app.client.get(&format!("/bookmarks/count?q={query}")).await.expect(200), json!({ "count": 0 }));
    }
}

async fn a_hit_says_how_it_matched(engine: Engine) {
    let app = library(engine, &["Tide and heron"]).await;
    let page = json!({ "title": "Marsh", "summary": "A marsh.", "text": "The herons wait for the water." });
    app.save_read("https://z.example/marsh", page).await;

    let [exact, close] = hits(&app.client, "heron tide").await.try_into().unwrap();
    let [corrected] = hits(&app.client, "the watre").await.try_into().unwrap();

    assert_eq!(pick(&exact, "title match matched_words"), json!(["Tide and heron", "exact", ["heron", "tide"]]));
    assert_eq!(pick(&close, "title match matched_words"), json!(["Marsh", "close", ["herons"]]));
    assert_eq!(close["excerpt"][1], json!({ "text": "herons", "match": true }));
    assert_eq!(corrected["matched_words"], json!(["water"]));
    assert_eq!(app.client.list("/bookmarks?q=heron").await[0].get("match"), None);
}

async fn other_orders_and_queries_without_words_list_exact_matches(engine: Engine) {
    let app = library(engine, &["Heron b", "Heron a 🍵", "Heroin"]).await;

    let by_title = app.client.list("/bookmarks?match=best&sort=title&size=1&q=heron").await;

    assert_eq!(
        Vec::from_iter(by_title.iter().map(|hit| pick(hit, "id match"))),
        [json!([2, "exact"]), json!([1, "exact"])]
    );
    assert_eq!(titles(&app.client, "").await, ["Heroin", "Heron a 🍵", "Heron b"]);
    assert_eq!(titles(&app.client, "🍵").await, ["Heron a 🍵"]);
    app.client.get("/bookmarks?match=fuzzy").await.expect_problem(400, "match");
    let next = app.client.get("/bookmarks?size=1&q=heron").await.expect(200)["_links"]["next"]["href"].clone();
    app.client.get(&format!("{}&match=best", next.as_str().unwrap())).await.expect_problem(422, "another order");
}

async fn a_filter_that_few_bookmarks_pass_still_fills_the_page(engine: Engine) {
    let app = TestApi::start(engine).await;
    let link = |n| json!({ "url": format!("https://z.example/{n}"), "title": "Heron", "tags": [if n < 2 { "old" } else { "new" }] });
    app.import(Value::from_iter((0..40).map(link)).to_string()).await;

    assert_eq!(hits(&app.client, "herons #old").await.len(), 2);
    assert_eq!(hits(&app.client, "herons #new").await.len(), 38);
}
