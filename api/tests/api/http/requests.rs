//! Behaviour that all requests share: errors, limits, content negotiation, and the checks of open mode.

use gistmark_api::{Config, OpenMode};
use gistmark_testkit::Engine;
use serde_json::json;

use crate::support::TestApi;

const BROWSER_ACCEPT: &str = "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8";

#[tokio::test]
async fn bad_input_gets_an_error_response_that_names_the_cause() {
    let app = TestApi::start(Engine::Sqlite).await;
    let long_note = json!({ "url": "a.example", "note": "n".repeat(256 * 1024 + 1) }).to_string();
    let long_tag = json!({ "url": "a.example", "tags": ["t".repeat(1025)] }).to_string();
    for (method, target, body, status, cause) in [
        ("POST", "/bookmarks", "{\"url\": ", 400, "not valid JSON"),
        ("POST", "/bookmarks", "[\"a.example\"]", 400, "must be a JSON object"),
        ("POST", "/bookmarks", "{}", 422, "url is missing"),
        ("POST", "/bookmarks", r#"{"url": "ftp://a.example"}"#, 422, "http or https"),
        ("POST", "/bookmarks", r#"{"url": "a.example", "tags": [1]}"#, 422, "tags[0]"),
        ("POST", "/bookmarks", &long_note, 422, "256 KiB"),
        ("POST", "/bookmarks", &long_tag, 422, "1 KiB"),
        ("POST", "/bookmarks?scrape=maybe", r#"{"url": "a.example"}"#, 400, "scrape"),
        ("GET", "/bookmarks/7", "", 404, "id 7"),
        ("GET", "/bookmarks/99999999999999999999", "", 404, "99999999999999999999"),
        ("PATCH", "/bookmarks/7", "{}", 404, "id 7"),
        ("DELETE", "/bookmarks/7", "", 404, "id 7"),
        ("POST", "/bookmarks/7/refresh", "", 404, "id 7"),
        ("GET", "/bookmarks?size=0", "", 400, "size"),
        ("GET", "/bookmarks?status=lost", "", 400, "status"),
        ("GET", "/bookmarks?cursor=nonsense", "", 422, "cursor"),
        ("GET", "/bookmarks/search/url", "", 400, "text"),
        ("GET", "/bookmarks/export?format=pdf", "", 400, "format"),
        ("POST", "/bookmarks/bulk", r#"{"action": "delete"}"#, 422, "`ids`"),
        ("DELETE", "/bookmarks", "", 405, "DELETE"),
        ("GET", "/elsewhere", "", 404, "/elsewhere"),
    ] {
        app.client.send(method, target, body).await.expect_problem(status, cause);
    }
    assert_eq!(app.client.list("/bookmarks").await.len(), 0);
}

#[tokio::test]
async fn a_body_is_limited_to_1_mib_or_to_3_mib_with_browser_html() {
    let app = TestApi::start(Engine::Sqlite).await;
    let save = async |field: &str, bytes: usize| {
        let body = format!(r#"{{"url":"a.example/{bytes}","{field}":""#);
        app.client.send("POST", "/bookmarks", format!("{body}{}\"}}", "x".repeat(bytes - body.len() - 2))).await
    };
    save("unknown", 1 << 20).await.expect(201);
    save("unknown", (1 << 20) + 1).await.expect_problem(413, "1 MiB");
    save("html", 3 << 20).await.expect(201);
    save("html", (3 << 20) + 1).await.expect_problem(413, "3 MiB");
    save("html", 30 << 20).await.expect_problem(413, "3 MiB");
}

#[tokio::test]
async fn browsers_get_the_web_ui_and_other_clients_get_json_links() {
    let app = TestApi::start(Engine::Sqlite).await;
    for accept in ["*/*", "application/json", "application/hal+json", "text/html;q=0.5, application/json"] {
        let links = &app.client.with("accept", accept).get("/").await.expect(200)["_links"];
        assert_eq!(links["bookmarks"]["href"], format!("{}/bookmarks", app.client.base));
    }
    let list = app.client.get("/bookmarks").await.expect(200);
    assert_eq!(list["_embedded"], json!({ "bookmarks": [] }));
    let searches = app.client.get(list["_links"]["search"]["href"].as_str().unwrap()).await.expect(200);
    assert!(searches["_links"]["url"]["href"].as_str().unwrap().ends_with("/bookmarks/search/url{?text}"));

    for target in ["/", "/bookmarks?q=tea&size=nonsense"] {
        let page = app.client.with("accept", BROWSER_ACCEPT).get(target).await;
        assert_eq!((page.status, page.header("content-type")), (200, "text/html; charset=utf-8"));
        assert!(page.header("content-security-policy").starts_with("default-src 'self';"));
        let again =
            app.client.with("accept", BROWSER_ACCEPT).with("if-none-match", page.header("etag")).get(target).await;
        assert_eq!(again.status, 304);
    }
}

#[tokio::test]
async fn open_mode_refuses_foreign_hosts_origins_and_proxies() {
    let app = TestApi::start(Engine::Sqlite).await;
    let save = async |name, value| app.client.with(name, value).post("/bookmarks", json!({ "url": "a.example" })).await;

    for host in ["rebound.example", "localhost.rebound.example", "192.0.2.1:8080"] {
        app.client.with("host", host).get("/bookmarks").await.expect_problem(403, "Host");
    }
    for origin in ["https://other.example", "http://127.0.0.1:1", "null"] {
        save("origin", origin).await.expect_problem(403, "GISTMARK_CORS_ORIGINS");
    }
    save("sec-fetch-site", "cross-site").await.expect_problem(403, "foreign");
    for header in ["x-forwarded-for", "forwarded"] {
        app.client.with(header, "192.0.2.1").get("/bookmarks").await.expect_problem(403, "proxy");
    }
    assert_eq!(app.client.list("/bookmarks").await.len(), 0);

    save("origin", &app.client.base).await.expect(201);
    save("host", "localhost:8080").await.expect(200);
    save("host", "[::1]:8080").await.expect(200);
}

#[tokio::test]
async fn open_mode_accepts_the_configured_host_and_origins() {
    let config = Config {
        public_url: Some("https://marks.example".parse().unwrap()),
        cors_origins: vec!["http://localhost:3000".parse().unwrap()],
        open_mode: OpenMode::Anywhere,
        ..Config::default()
    };
    let app = TestApi::with_config(Engine::Sqlite, config).await;

    let proxied = app.client.with("host", "marks.example").with("x-forwarded-for", "192.0.2.1");
    let saved = proxied.with("origin", "https://marks.example").post("/bookmarks", json!({ "url": "a.example" })).await;
    assert_eq!(saved.header("location"), "https://marks.example/bookmarks/1");
    app.client.with("host", "192.0.2.1:8080").get("/bookmarks").await.expect(200);
    app.client.with("host", "rebound.example").get("/bookmarks").await.expect_problem(403, "Host");

    let page = app.client.with("origin", "http://localhost:3000");
    let preflight = page.with("access-control-request-method", "PATCH").send("OPTIONS", "/bookmarks/1", "").await;
    assert_eq!((preflight.status, preflight.header("access-control-allow-methods")), (200, "PATCH"));
    let edited = page.patch("/bookmarks/1", json!({ "note": "n" })).await;
    assert_eq!((edited.status, edited.header("access-control-allow-origin")), (200, "http://localhost:3000"));
    let stranger = app.client.with("origin", "https://other.example").get("/bookmarks").await;
    assert_eq!(stranger.header("access-control-allow-origin"), "");
}
