//! What an account shows to anyone.

use gistmark_testkit::{Client, Engine, on_both_databases};
use serde_json::json;

use crate::support::{TestApi, encoded};

on_both_databases!(
    nothing_is_public_until_the_account_turns_sharing_on,
    only_shared_bookmarks_are_public_and_never_their_notes,
    a_public_search_finds_only_what_is_shown,
    the_public_list_holds_every_account_that_shares,
);

const PUBLIC_LISTS: [&str; 3] = ["/shared/ada", "/api/bookmarks/shared/", "/feeds/shared"];

/// An account with one shared bookmark and one that is not. All of its private data contains `hush`.
async fn sharer(app: &TestApi, name: &str) -> Client {
    let client = app.account(name).await;
    let url = format!("https://{name}.example/tides");
    let shared = json!({ "url": url, "note": "hush ☂", "tags": ["sea"], "shared": true, "unread": true });
    client.post("/bookmarks", shared).await.expect(201);
    let page = json!({ "title": "Marées", "summary": "Water is slow.", "text": "An article, hush." });
    app.answer(&app.take_task().await, page).await;
    client.keep(json!({ "url": "https://hush.example/", "tags": ["sea", "hush"] })).await;
    set_sharing(&client, true).await;
    client
}

async fn set_sharing(client: &Client, sharing: bool) {
    assert_eq!(client.patch("/account", json!({ "sharing": sharing })).await.expect(200)["sharing"], sharing);
}

async fn nothing_is_public_until_the_account_turns_sharing_on(engine: Engine) {
    let app = TestApi::start(engine).await;
    app.client.patch("/account", json!({ "sharing": true })).await.expect_problem(409, "no account");
    let ada = app.account("ada").await;
    ada.keep(json!({ "url": "https://tides.example/", "shared": true })).await;
    let unknown = app.client.get("/shared/nobody").await;
    assert_eq!(app.client.get("/shared/ada").await.expect(404), unknown.expect(404));

    for (turned, is_shown) in [(None, false), (Some(true), true), (Some(false), false)] {
        if let Some(sharing) = turned {
            set_sharing(&ada, sharing).await;
        }
        for list in PUBLIC_LISTS {
            assert_eq!(app.client.get(list).await.text.contains("tides.example"), is_shown, "{list}");
        }
        assert_eq!(ada.get("/api/user/profile/").await.expect(200)["enable_sharing"], is_shown);
    }
}

async fn only_shared_bookmarks_are_public_and_never_their_notes(engine: Engine) {
    let app = TestApi::start(engine).await;
    sharer(&app, "ada").await;

    for list in PUBLIC_LISTS {
        let text = app.client.get(list).await.text;
        assert!(["Marées", "Water is slow.", "sea"].iter().all(|shown| text.contains(shown)), "{list}: {text}");
        assert!(!text.contains("hush") && !text.contains("\"unread\":true"), "{list}: {text}");
    }
    let page = app.client.with("accept", "text/html").get("/shared/ada").await;
    assert_eq!((page.status, page.header("content-type")), (200, "text/html; charset=utf-8"));
}

async fn a_public_search_finds_only_what_is_shown(engine: Engine) {
    let app = TestApi::start(engine).await;
    sharer(&app, "ada").await;
    let found = ["maree", "WATER slow", "\"is slow\"", "#sea", "site:ada.example", "tides", "not hush", "x or water"];
    let missed = ["hush", "article", "☂", "!unread", "#hush", "not water", "!untagged"];

    for (searches, count) in [(&found[..], 1), (&missed[..], 0)] {
        for search in searches {
            let list = app.client.get(&format!("/api/bookmarks/shared/?q={}", encoded(search))).await.expect(200);
            assert_eq!(list["count"], count, "{search}");
        }
    }
}

async fn the_public_list_holds_every_account_that_shares(engine: Engine) {
    let app = TestApi::start(engine).await;
    for name in ["ada", "bob"] {
        sharer(&app, name).await;
    }
    set_sharing(&sharer(&app, "cyd").await, false).await;

    for (query, count) in [("limit=1", 2), ("user=ada", 1), ("user=cyd", 0), ("user=nobody", 0)] {
        let list = app.client.get(&format!("/api/bookmarks/shared/?{query}")).await.expect(200);
        assert_eq!(list["count"], count, "{query}");
    }
    assert_eq!(app.client.column("/shared/bob", "url").await, ["https://bob.example/tides"]);
}
