//! `/mcp`, message by message. `tests/python/test_mcp.py` uses it through the official client.

use gistmark_api::Config;
use gistmark_testkit::{Answer, Client, Engine, on_both_databases};
use serde_json::{Value, json};

use crate::support::{TestApi, config_without_host_limits, pick};

on_both_databases!(
    a_long_article_comes_whole_in_parts,
    lists_are_paged_and_their_texts_are_cut,
    saving_again_and_tagging_lose_nothing,
    open_mode_keeps_out_other_sites_and_large_bodies,
    any_process_answers_behind_a_proxy_with_a_prefix,
);

const ACCEPT: &str = "application/json, text/event-stream";

pub async fn send(client: &Client, method: &str, params: Value) -> Answer {
    let message = json!({ "jsonrpc": "2.0", "id": 1, "method": method, "params": params });
    client.with("accept", ACCEPT).post("/mcp", message).await
}

async fn call(client: &Client, name: &str, arguments: Value) -> Value {
    let mut answer = send(client, "tools/call", json!({ "name": name, "arguments": arguments })).await.expect(200);
    assert_eq!(answer["result"]["isError"], false, "{answer}");
    answer["result"]["structuredContent"].take()
}

async fn a_long_article_comes_whole_in_parts(engine: Engine) {
    let app = TestApi::start(engine).await;
    let text = ["The tide turns.\n".repeat(1500), "ébb ".repeat(6000), "潮".repeat(25_000)].concat();
    app.save_read("https://ada:secret@a.example/", json!({ "summary": "Tides.", "author": "A", "text": text })).await;

    let first = call(&app.client, "read_bookmark", json!({ "id": 1, "part": null })).await;
    assert_eq!(pick(&first, "url summary author part parts"), json!(["https://a.example/", "Tides.", "A", 1, 4]));
    let mut whole = String::new();
    for part in 1..=4 {
        let result = call(&app.client, "read_bookmark", json!({ "id": 1, "part": part })).await;
        let part = result["text"].as_str().unwrap();
        assert!(part.chars().count() <= 20_000 && part.ends_with(['\n', ' ', '潮']));
        whole += part;
    }
    assert!(whole == text);
}

async fn lists_are_paged_and_their_texts_are_cut(engine: Engine) {
    let app = TestApi::start(engine).await;
    app.import((0..55).map(|n| format!("https://a.example/tide/{n}\n")).collect::<String>()).await;
    let tags = Vec::from_iter((0..201).map(|n| format!("t{n:03}")));
    app.client.keep(json!({ "url": "b.example", "tags": ["t200"] })).await;
    app.client.keep(json!({ "url": "c.example", "note": "é".repeat(100_000), "tags": tags })).await;
    let search = async |arguments| call(&app.client, "search_bookmarks", arguments).await;
    let page = |result: Value| json!([result["bookmarks"].as_array().unwrap().len(), result["next_offset"]]);

    let newest = search(json!({ "query": "" })).await;
    assert_eq!(pick(&newest["bookmarks"][0], "note more_tags"), json!(["é".repeat(500) + "…", 181]));
    assert_eq!(page(newest), json!([10, 10]));
    for (query, rest) in [("tide", 5), ("", 7)] {
        assert_eq!(page(search(json!({ "query": query, "limit": 1000 })).await), json!([50, 50]));
        assert_eq!(page(search(json!({ "query": query, "offset": 50 })).await), json!([rest, null]));
        assert_eq!(page(search(json!({ "query": query, "offset": u32::MAX })).await), json!([0, null]));
    }

    let listed = call(&app.client, "list_tags", json!({})).await;
    assert_eq!((&listed["tags"][0], &listed["next_offset"]), (&json!({ "name": "t200", "count": 2 }), &json!(200)));
    let rest = call(&app.client, "list_tags", json!({ "offset": 200 })).await;
    assert_eq!(rest, json!({ "tags": [{ "name": "t199", "count": 1 }] }));
}

async fn saving_again_and_tagging_lose_nothing(engine: Engine) {
    let app = TestApi::start(engine).await;
    let mine = json!({ "url": "a.example", "title": "Mine", "note": "First", "tags": ["sea", "old"], "unread": true });
    let path = app.client.keep(mine).await;

    for _ in 0..2 {
        let again = json!({ "url": "a.example", "title": "Other", "note": "Second", "tags": ["moon"] });
        assert_eq!(call(&app.client, "save_bookmark", again).await["is_new"], false);
        call(&app.client, "tag_bookmark", json!({ "id": 1, "add": ["new"], "remove": ["#OLD"] })).await;
    }

    let kept = json!(["Mine", "First\n\nSecond", ["sea", "moon", "new"], true]);
    assert_eq!(pick(&app.bookmark(&path).await, "title note tags unread"), kept);
}

async fn open_mode_keeps_out_other_sites_and_large_bodies(engine: Engine) {
    let app = TestApi::start(engine).await;
    for (header, value, cause) in [
        ("host", "rebound.example", "is foreign"),
        ("origin", "https://elsewhere.example", "foreign Origin"),
        ("x-forwarded-for", "192.0.2.1", "a proxy forwarded"),
    ] {
        send(&app.client.with(header, value), "tools/list", json!({})).await.expect_problem(403, cause);
    }
    send(&app.client, "tools/list", json!({ "cursor": "x".repeat(1 << 20) })).await.expect_problem(413, "1 MiB");
    app.client.with("accept", ACCEPT).get("/mcp").await.expect_problem(405, "does not take GET");
    let garbled = app.client.with("accept", ACCEPT).send("POST", "/mcp", "{").await;
    assert!((400..500).contains(&garbled.status), "{garbled:?}");
}

async fn any_process_answers_behind_a_proxy_with_a_prefix(engine: Engine) {
    let public_url = Some("https://home.example/links/".parse().unwrap());
    let config = Config { public_url, ..config_without_host_limits() };
    let first = TestApi::with_config(engine, config.clone()).await;
    let second = TestApi::with_database(first.database.clone(), config).await;
    let as_proxy = |base: &str| Client::new(base).with("host", "home.example").with("x-forwarded-for", "192.0.2.1");
    let (stripping, keeping) = (as_proxy(&first.client.base), as_proxy(&format!("{}/links", second.client.base)));

    let client_info = json!({ "name": "test", "version": "1" });
    let hello = json!({ "protocolVersion": "2025-06-18", "capabilities": {}, "clientInfo": client_info });
    let answer = send(&stripping, "initialize", hello).await;
    assert_eq!(answer.expect(200)["result"]["serverInfo"]["name"], "gistmark");
    assert!(!answer.headers.contains_key("mcp-session-id"));

    let saved = call(&keeping, "save_bookmark", json!({ "url": "a.example" })).await;
    assert_eq!(call(&stripping, "read_bookmark", json!({ "id": saved["id"] })).await["status"], "pending");
}
