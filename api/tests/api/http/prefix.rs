//! Serving under a path prefix, whether the proxy strips the prefix or keeps it.

use gistmark_api::Config;
use gistmark_testkit::{Client, Engine, on_both_databases};
use serde_json::json;

use crate::support::{PASSWORD, TestApi, config_without_host_limits};

on_both_databases!(the_api_works_if_the_proxy_strips_the_prefix, the_api_works_if_the_proxy_keeps_the_prefix);

const ORIGIN: &str = "https://home.example";
/// The second prefix is also one of gistmark's own routes.
const PREFIXES: [&str; 2] = ["/my/links", "/bookmarks"];

async fn the_api_works_if_the_proxy_strips_the_prefix(engine: Engine) {
    for prefix in PREFIXES {
        let app = start(engine, prefix).await;
        check_routes_and_generated_urls(&app, &as_proxy(&app.client.base), prefix).await;
    }
}

async fn the_api_works_if_the_proxy_keeps_the_prefix(engine: Engine) {
    for prefix in PREFIXES {
        let app = start(engine, prefix).await;
        check_routes_and_generated_urls(&app, &as_proxy(&format!("{}{prefix}", app.client.base)), prefix).await;
    }
    let bare = start(engine, "/links").await.client.get("/links?q=tide").await;
    assert_eq!((bare.status, bare.header("location")), (308, "https://home.example/links/?q=tide"));
}

async fn start(engine: Engine, prefix: &str) -> TestApi {
    let public_url = Some(format!("{ORIGIN}{prefix}/").parse().unwrap());
    TestApi::with_config(engine, Config { public_url, ..config_without_host_limits() }).await
}

/// Returns a client that sends the headers that a proxy forwards from the web UI at [`ORIGIN`].
fn as_proxy(base: &str) -> Client {
    Client::new(base).with("x-forwarded-for", "192.0.2.1").with("origin", ORIGIN)
}

async fn check_routes_and_generated_urls(app: &TestApi, proxy: &Client, prefix: &str) {
    let public = |path: &str| format!("{ORIGIN}{prefix}{path}");
    app.account("ada").await;
    assert_eq!(proxy.with("accept", "text/html").get("/").await.header("location"), public("/login"));
    let login = proxy.post("/login", json!({ "name": "ada", "password": PASSWORD })).await;
    let (cookie, attributes) = login.header("set-cookie").split_once("; ").unwrap();
    assert!(attributes.starts_with(&format!("Path={prefix};")) && attributes.ends_with("Secure"), "{attributes}");
    let ada = proxy.with("cookie", cookie);
    assert_eq!(ada.with("accept", "text/html").get("/").await.header("content-type"), "text/html; charset=utf-8");
    assert_eq!(proxy.get("/login.html").await.status, 200);

    let mut events = ada.events().await;
    let saved = ada.post("/bookmarks", json!({ "url": "https://tides.example/" })).await;
    assert_eq!(saved.header("location"), public("/bookmarks/1"));
    assert_eq!(events.next().await.unwrap()["bookmark"]["_links"]["self"]["href"], public("/bookmarks/1"));
    ada.keep(json!({ "url": "https://moon.example/" })).await;
    let next = ada.get("/bookmarks?size=1").await.expect(200)["_links"]["next"]["href"].clone();
    assert!(next.as_str().unwrap().starts_with(&public("/bookmarks?size=1&cursor=")), "{next}");

    assert_eq!(
        ada.get("/api/bookmarks/?limit=1").await.expect(200)["next"],
        public("/api/bookmarks/?limit=1&offset=1")
    );
    assert_eq!(ada.get("/api/bookmarks").await.header("location"), public("/api/bookmarks/"));
    let feed = ada.send("POST", "/account/feed-key", "").await.expect(200)["feeds"]["all"].clone();
    let feed = proxy.get(feed.as_str().unwrap().strip_prefix(&public("")).unwrap()).await;
    assert!(feed.text.contains(&format!("<link>{}</link>", public("/"))), "{feed:?}");
}
