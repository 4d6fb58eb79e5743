//! Paging, filters, orders, counts and events.

use std::time::Duration;

use gistmark_testkit::{Engine, on_both_databases};
use serde_json::json;

use crate::support::{TestApi, http_failure, pick};

on_both_databases!(
    paging_returns_each_bookmark_once_despite_saves_and_deletions,
    every_sort_order_gives_the_same_pages_on_both_databases,
    filters_and_counts_agree,
    a_search_by_url_takes_its_text_literally,
    each_change_is_an_event_and_a_reconnecting_client_misses_none,
);

async fn paging_returns_each_bookmark_once_despite_saves_and_deletions(engine: Engine) {
    let app = TestApi::start(engine).await;
    // Bookmarks from one import have the same creation time, so only their ids decide the order.
    let urls: Vec<String> = (0..1005).map(|n| format!("https://a.example/{n}")).collect();
    app.import(urls.join("\n")).await;

    let first = app.client.get("/bookmarks").await.expect(200);
    app.client.keep(json!({ "url": "https://a.example/newer" })).await;
    app.client
        .delete(first["_embedded"]["bookmarks"][49]["_links"]["self"]["href"].as_str().unwrap())
        .await
        .expect(204);

    let rest = app.client.column(first["_links"]["next"]["href"].as_str().unwrap(), "url").await;
    assert_eq!(rest, urls.into_iter().rev().skip(50).collect::<Vec<_>>());
    let largest = app.client.get("/bookmarks?size=5000").await.expect(200);
    assert_eq!(largest["_embedded"]["bookmarks"].as_array().unwrap().len(), 1000);
}

async fn every_sort_order_gives_the_same_pages_on_both_databases(engine: Engine) {
    let app = TestApi::start(engine).await;
    let mut paths = Vec::new();
    for title in ["banana", "Éclair", "Apple", "fig"] {
        paths.push(
            app.client.keep(json!({ "url": format!("a.example/{title}"), "title": title, "tags": ["food"] })).await,
        );
    }
    app.client.patch(&paths[1], json!({ "note": "touched" })).await.expect(200);

    for (sort, titles) in [
        ("newest", ["fig", "Apple", "Éclair", "banana"]),
        ("oldest", ["banana", "Éclair", "Apple", "fig"]),
        ("updated", ["Éclair", "fig", "Apple", "banana"]),
        ("least_updated", ["banana", "Apple", "fig", "Éclair"]),
        ("title", ["Apple", "banana", "Éclair", "fig"]),
        ("title_desc", ["fig", "Éclair", "banana", "Apple"]),
    ] {
        for filter in ["", "tag=food", "q=example", "unread=false", "tag=food&status=unfetched&q=not+!untagged"] {
            assert_eq!(app.client.column(&format!("/bookmarks?size=1&sort={sort}&{filter}"), "title").await, titles);
        }
    }
}

async fn filters_and_counts_agree(engine: Engine) {
    let app = TestApi::start(engine).await;
    app.save_read("done.example", json!({ "summary": "s" })).await;
    app.save_read("failed.example", http_failure(410)).await;
    app.client.save("pending.example").await;
    app.client.keep(json!({ "url": "unfetched.example", "unread": true, "archived": true })).await;

    for (filter, hosts) in [
        ("status=&q=&tag=", "unfetched pending failed done"),
        ("status=done", "done"),
        ("status=pending", "pending"),
        ("link=dead", "failed"),
        ("unread=true&archived=true", "unfetched"),
        ("archived=false", "pending failed done"),
    ] {
        let wanted: Vec<_> = hosts.split(' ').map(|host| format!("https://{host}.example")).collect();
        assert_eq!(app.client.column(&format!("/bookmarks?{filter}"), "url").await, wanted, "{filter}");
    }
    let stats = app.client.get("/bookmarks/stats").await.expect(200);
    assert_eq!(
        pick(&stats, "total pending done failed unfetched unread archived dead"),
        json!([4, 1, 1, 1, 1, 1, 1, 1])
    );

    assert_eq!(stats["stalled"], false);
    app.pass(Duration::from_secs(60));
    assert_eq!(app.client.get("/bookmarks/stats").await.expect(200)["stalled"], true);
}

async fn a_search_by_url_takes_its_text_literally(engine: Engine) {
    let app = TestApi::start(engine).await;
    app.import("https://a.example/Tide_table\nhttps://a.example/tides-table\nhttps://b.example/50%25").await;
    let found = async |text| app.client.column(&format!("/bookmarks/search/url?size=1&text={text}"), "url").await;

    assert_eq!(found("tide").await, ["https://a.example/tides-table", "https://a.example/Tide_table"]);
    assert_eq!(found("e_t").await, ["https://a.example/Tide_table"]);
    assert_eq!(found("%25").await, ["https://b.example/50%25"]);
    assert_eq!(found("%00'").await, [""; 0]);
}

async fn each_change_is_an_event_and_a_reconnecting_client_misses_none(engine: Engine) {
    let app = TestApi::start(engine).await;
    let mut events = app.client.events().await;

    let path = app.client.keep(json!({ "url": "a.example" })).await;
    assert_eq!(pick(&events.next().await.unwrap(), "type bookmark.url"), json!(["created", "https://a.example"]));
    let resuming = app.client.with("last-event-id", &events.last_id);
    app.client.patch(&path, json!({ "note": "two\nlines" })).await.expect(200);
    assert_eq!(pick(&events.next().await.unwrap(), "type bookmark.note"), json!(["updated", "two\nlines"]));
    app.client.delete(&path).await.expect(204);
    assert_eq!(events.next().await.unwrap(), json!({ "type": "deleted", "id": 1 }));

    assert_eq!(resuming.events().await.next().await.unwrap(), json!({ "type": "deleted", "id": 1 }));
    app.pass(Duration::from_secs(2 * 3600));
    app.api.upkeep().await.unwrap();
    assert_eq!(resuming.events().await.next().await.unwrap(), json!({ "type": "reload" }));
}
