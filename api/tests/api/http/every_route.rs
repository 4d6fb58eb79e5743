//! Every route of the router, with every method: a route that is added later is walked too.

use std::collections::{BTreeMap, BTreeSet};

use gistmark_testkit::{Client, Engine, on_both_databases};
use serde_json::{Value, json};
use tokio_util::sync::CancellationToken;

use crate::mcp;
use crate::support::TestApi;

on_both_databases!(
    without_credentials_every_route_is_refused,
    a_second_account_reads_the_same_whatever_the_first_has,
    a_second_account_changes_nothing_of_the_first,
    an_event_stream_holds_only_its_own_account,
    no_mcp_tool_reads_or_changes_another_account,
);

/// What answers without a login or a token.
const PUBLIC: [&str; 12] = [
    "GET /health",
    "GET /health/live",
    "POST /login",
    // The web UI's files.
    "GET /login",
    "GET /save",
    "GET /settings",
    // What an account has chosen to share, and what its feed key opens.
    "GET /shared/{name}",
    "GET /api/bookmarks/shared/",
    "GET /feeds/shared",
    "GET /feeds/{key}/{name}",
    // A redirect to the path with a slash, or a 404.
    "* /api",
    "* /api/{*rest}",
];
const WRITES: [&str; 4] = ["POST", "PUT", "PATCH", "DELETE"];
/// A marker that is in all of Ada's private data and in no request.
const SECRET: &str = "hush";
const ADAS_URL: &str = "https://tides.example/lag";
const QUERIES: [&str; 2] =
    ["", "?q=tide&tag=sea&text=tides&bundle=1&user=ada&url=https://tides.example/lag&format=csv"];

/// The router has no list of its routes, but it prints them.
fn routes(app: &TestApi) -> BTreeSet<String> {
    let printed = format!("{:?}", app.api.router(CancellationToken::new()));
    let paths = printed.split('"').filter(|text| text.starts_with('/') && !text.contains("fallback"));
    paths.map(str::to_owned).collect()
}

/// Addresses on a route that name Ada's things, whose ids are 1 and 2.
fn targets(route: &str) -> BTreeSet<String> {
    let fill = |id| {
        let segments = route.split('/').map(|segment| match segment {
            "{name}" => "ada",
            _ if segment.starts_with('{') => id,
            _ => segment,
        });
        segments.collect::<Vec<_>>().join("/")
    };
    ["1", "2"].map(fill).iter().flat_map(|path| QUERIES.map(|query| format!("{path}{query}"))).collect()
}

/// The status and the body. An event stream has no end, and so gives none.
async fn ask(client: &Client, method: &str, target: &str, body: &Value) -> (u16, String) {
    let request = client.request(method, target).header("content-type", "application/json");
    let response = if method == "GET" { request } else { request.body(body.to_string()) }.send().await.unwrap();
    let is_stream = response.headers().get("content-type").is_some_and(|kind| kind == "text/event-stream");
    (response.status().as_u16(), if is_stream { String::new() } else { response.text().await.unwrap() })
}

async fn read_everything(app: &TestApi, client: &Client) -> BTreeMap<String, (u16, String)> {
    let mut answers = BTreeMap::new();
    for target in routes(app).iter().flat_map(|route| targets(route)) {
        answers.insert(target.clone(), ask(client, "GET", &target, &Value::Null).await);
    }
    answers
}

async fn expect_no_change(app: &TestApi, client: &Client, before: &BTreeMap<String, (u16, String)>) {
    for (target, answer) in read_everything(app, client).await {
        // The first account's metrics count everyone's requests, these included.
        let is_metrics = target.starts_with("/metrics") && answer.0 == 200;
        assert!(is_metrics || answer == before[&target], "GET {target} gave {answer:?}, not {:?}", before[&target]);
    }
}

/// Ada, who has the tokens 1 and 2, and Bob.
async fn two_accounts(app: &TestApi) -> (Client, Client) {
    let ada = app.account("ada").await;
    ada.post("/account/tokens", json!({ "label": SECRET })).await.expect(201);
    (ada, app.account("bob").await)
}

/// Creates one of everything for Ada, and returns the id of a deletion that she can undo.
async fn fill_library(app: &TestApi, ada: &Client) -> Value {
    app.take_tasks().await;
    let bookmark = json!({ "url": ADAS_URL, "note": SECRET, "tags": ["sea", SECRET], "unread": true, "shared": true });
    ada.post("/bookmarks", bookmark).await.expect(201);
    let text = format!("The tide is {SECRET}.");
    app.answer(&app.take_task().await, json!({ "title": text, "summary": text, "text": text })).await;
    ada.keep(json!({ "url": "https://tides.example/deleted", "note": SECRET })).await;
    ada.keep(json!({ "url": "https://tides.example/archived", "title": text, "archived": true })).await;
    ada.post("/searches", json!({ "name": SECRET, "query": "tide" })).await.expect(201);
    ada.send("POST", "/account/feed-key", "").await.expect(200);
    ada.post("/bookmarks/bulk", json!({ "action": "delete", "ids": [2] })).await.expect(200)["deletion"].clone()
}

async fn without_credentials_every_route_is_refused(engine: Engine) {
    let app = TestApi::start(engine).await;
    let ada = app.account("ada").await;
    fill_library(&app, &ada).await;
    let routes = routes(&app);
    let described = ada.get("/openapi.json").await.expect(200)["paths"].as_object().unwrap().clone();
    let public = PUBLIC.map(|entry| entry.split_once(' ').unwrap());
    for path in described.keys().map(String::as_str).chain(public.map(|(_, path)| path)).chain(["/mcp"]) {
        assert!(routes.contains(path), "the walk would miss {path}");
    }

    for route in &routes {
        for method in WRITES.into_iter().chain(["GET"]) {
            let is_public = [method, "*"].iter().any(|&method| public.contains(&(method, route.as_str())));
            for target in targets(route) {
                let (status, text) = ask(&app.client, method, &target, &json!({})).await;
                assert!(is_public || matches!(status, 401 | 405), "{method} {target} gave {status}");
                assert!(!text.contains(SECRET), "{method} {target} gave {text}");
            }
        }
    }
}

/// Comparing whole responses also catches leaks through counts and status codes.
async fn a_second_account_reads_the_same_whatever_the_first_has(engine: Engine) {
    let app = TestApi::start(engine).await;
    let (ada, bob) = two_accounts(&app).await;
    let before = read_everything(&app, &bob).await;

    fill_library(&app, &ada).await;

    expect_no_change(&app, &bob, &before).await;
    assert!(before.values().all(|(_, text)| !text.contains(SECRET)));
}

async fn a_second_account_changes_nothing_of_the_first(engine: Engine) {
    let app = TestApi::start(engine).await;
    let (ada, bob) = two_accounts(&app).await;
    let deletion = fill_library(&app, &ada).await;
    let before = read_everything(&app, &ada).await;
    let fields = json!({
        "url": ADAS_URL, "title": "Bob's", "name": "sea", "query": "x", "tags": ["sea"], "from": "sea", "to": "land",
        "deletion": deletion, "sharing": true, "action": "delete",
    });

    for (selector, selection) in [("ids", json!([1, 2, 3])), ("all", json!(true))] {
        let mut body = fields.clone();
        body[selector] = selection;
        for target in routes(&app).iter().flat_map(|route| targets(route)) {
            for method in WRITES {
                let (status, text) = ask(&bob, method, &target, &body).await;
                assert!(!text.contains(SECRET) && status != 401, "{method} {target} gave {status}: {text}");
            }
        }
    }

    bob.patch("/account", json!({ "sharing": false })).await.expect(200);
    expect_no_change(&app, &ada, &before).await;
    assert_eq!(ada.post("/bookmarks/restore", json!({ "deletion": deletion })).await.expect(200)["changed"], 1);
}

async fn an_event_stream_holds_only_its_own_account(engine: Engine) {
    let app = TestApi::start(engine).await;
    let (ada, bob) = two_accounts(&app).await;
    let mut live = bob.events().await;

    fill_library(&app, &ada).await;
    bob.keep(json!({ "url": "https://bob.example/" })).await;

    let mut replayed = bob.with("last-event-id", "0").events().await;
    for stream in [&mut live, &mut replayed] {
        assert_eq!(stream.next().await.unwrap()["bookmark"]["url"], "https://bob.example/");
    }
}

/// `/mcp` is one route with many tools, so this walks its list of tools, and fills in each one's arguments.
async fn no_mcp_tool_reads_or_changes_another_account(engine: Engine) {
    let app = TestApi::start(engine).await;
    let (ada, bob) = two_accounts(&app).await;
    fill_library(&app, &ada).await;
    let before = read_everything(&app, &ada).await;
    let values = json!({ "id": 1, "query": "tide", "url": ADAS_URL, "tags": ["sea"], "add": ["x"], "remove": ["sea"] });
    let tools = mcp::send(&bob, "tools/list", json!({})).await.expect(200)["result"]["tools"].take();
    let calls = tools.as_array().unwrap().iter().map(|tool| {
        let names = tool["inputSchema"]["properties"].as_object().unwrap().keys();
        json!({ "name": tool["name"], "arguments": Value::from_iter(names.map(|name| (name, values[name].clone()))) })
    });

    for call in calls.clone() {
        let answer = mcp::send(&bob, "tools/call", call.clone()).await;
        assert!(answer.status == 200 && !answer.text.contains(SECRET), "{call} gave {}", answer.text);
    }

    expect_no_change(&app, &ada, &before).await;
    for call in calls {
        let answer = mcp::send(&ada, "tools/call", call.clone()).await;
        assert!(answer.text.contains(SECRET), "{call} would show no leak: it gave its owner {}", answer.text);
    }
}
