//! Feeds. `tests/python` reads them with a real parser too.

use gistmark_testkit::{Client, Engine, on_both_databases};
use serde_json::{Value, json};

use crate::support::TestApi;

on_both_databases!(
    each_feed_holds_its_bookmarks,
    an_item_has_the_users_description_and_stays_text,
    a_key_works_until_it_is_replaced
);

async fn new_feeds(client: &Client) -> Value {
    client.send("POST", "/account/feed-key", "").await.expect(200)["feeds"].clone()
}

async fn each_feed_holds_its_bookmarks(engine: Engine) {
    let app = TestApi::start(engine).await;
    let ada = app.account("ada").await;
    for title in ["plain", "unread", "shared", "archived"] {
        ada.keep(json!({ "url": format!("https://{title}.example/"), "title": title, title: true })).await;
    }
    let bob = app.account("bob").await;
    bob.patch("/account", json!({ "sharing": true })).await.expect(200);
    bob.keep(json!({ "url": "https://bob.example/", "unread": true, "shared": true })).await;
    let feeds = new_feeds(&ada).await;

    for (feed, query, expected) in [
        ("all", "", "shared unread plain"),
        ("all", "?limit=1", "shared"),
        ("all", "?q=pla", "plain"),
        ("unread", "", "unread"),
        ("unread", "?q=plain", ""),
        ("shared", "", "shared"),
    ] {
        let answer = app.client.get(&format!("{}{query}", feeds[feed].as_str().unwrap())).await;
        let titles = answer.text.split("<item>\n<title>").skip(1).map(|item| item.split('<').next().unwrap());
        assert_eq!(titles.collect::<Vec<_>>().join(" "), expected, "{feed}{query}");
        assert_eq!(answer.header("content-type"), "application/rss+xml; charset=utf-8");
    }
}

async fn an_item_has_the_users_description_and_stays_text(engine: Engine) {
    let app = TestApi::start(engine).await;
    let url = "https://tides.example/?a=1&b=2";
    app.save_read(url, json!({ "title": "<b>\u{1}\u{ffff}]]>", "summary": "Replaced." })).await;
    let own = json!({ "description": "1 < 2", "tag_names": ["R&D"], "date_added": "2026-03-01T12:00:00Z" });
    app.client.patch("/api/bookmarks/1/", own).await.expect(200);

    let feed = app.client.get(new_feeds(&app.client).await["all"].as_str().unwrap()).await.text;

    let item = "<item>
<title>&lt;b&gt;]]&gt;</title>
<link>https://tides.example/?a=1&amp;b=2</link>
<description>1 &amp;lt; 2</description>
<pubDate>Sun, 1 Mar 2026 12:00:00 +0000</pubDate>
<guid>https://tides.example/?a=1&amp;b=2</guid>
<category>R&amp;D</category>
</item>";
    assert!(feed.contains(item), "{feed}");
}

async fn a_key_works_until_it_is_replaced(engine: Engine) {
    let app = TestApi::start(engine).await;
    let ada = app.account("ada").await;
    let status = async |feeds: &Value| app.client.get(feeds["all"].as_str().unwrap()).await.status;

    let (old, new) = (new_feeds(&ada).await, new_feeds(&ada).await);

    assert_eq!([status(&old).await, status(&new).await], [404, 200]);
    let key = new["all"].as_str().unwrap().rsplit('/').nth(1).unwrap();
    app.client.with("authorization", &format!("Token {key}")).get("/api/bookmarks/").await.expect(401);
    app.client.get(&format!("/feeds/{key}/other")).await.expect(404);
    assert_eq!(ada.delete("/account/feed-key").await.expect(200)["feeds"], json!(null));
    assert_eq!(status(&new).await, 404);
}
