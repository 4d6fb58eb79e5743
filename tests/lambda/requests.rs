//! Tests of the API and the web UI behind each kind of gateway.

use base64::prelude::*;
use serde_json::{Value, json};

use crate::events::{Gateway, Request, behind_each_gateway};
use crate::function::Function;
use crate::installation::{Deployment, Installation};
use crate::stack::{Stack, open_installation};

const BROWSER: &[(&str, &str)] = &[("accept", "text/html")];

behind_each_gateway!(
    a_link_is_saved_fetched_applied_and_read,
    requests_need_an_account_and_a_login,
    an_assistant_saves_and_reads_a_link
);

async fn a_link_is_saved_fetched_applied_and_read(gateway: Gateway) {
    let stack = Stack::start(gateway, open_installation().await).await;

    let saved =
        stack.post("/bookmarks", json!({ "url": stack.site.url("/about/tides"), "tags": ["c++", "r&d"] })).await;
    assert_eq!(saved.header("location"), gateway.url("/bookmarks/1"));
    stack.fetch_and_apply().await;

    let bookmark = stack.get("/bookmarks/1").await.expect(200);
    assert!(bookmark["summary"].as_str().unwrap().contains("tides"));
    assert_eq!(bookmark["_links"]["self"]["href"], gateway.url("/bookmarks/1"));
    for query in ["tag=c%2B%2B", "tag=r%26d", "q=sea+wall&size=1"] {
        assert_eq!(stack.get(&format!("/bookmarks?{query}")).await.expect(200)["_embedded"]["bookmarks"][0]["id"], 1);
    }
    assert_web_ui_is_served(&stack).await;
}

async fn assert_web_ui_is_served(stack: &Stack) {
    assert_eq!(stack.get_with("/", BROWSER).await.text, include_str!("../../web/index.html"));
    let icon = stack.get("/icons/icon-192.png").await;
    assert_eq!(BASE64_STANDARD.decode(icon.text).unwrap(), include_bytes!("../../web/icons/icon-192.png"));
    stack.get("/bookmarks/events").await.expect(204);
    if !stack.gateway.prefix().is_empty() {
        assert_eq!(stack.get_with("", BROWSER).await.header("location"), format!("{}/", stack.gateway.prefix()));
    }
}

async fn an_assistant_saves_and_reads_a_link(gateway: Gateway) {
    let stack = Stack::start(gateway, open_installation().await).await;
    let call = async |name: &str, arguments: Value| {
        let params = json!({ "name": name, "arguments": arguments });
        let body = json!({ "jsonrpc": "2.0", "id": 1, "method": "tools/call", "params": params }).to_string();
        let headers = &[("accept", "application/json, text/event-stream"), ("content-type", "application/json")];
        let answer = stack.send(Request { method: "POST", target: "/mcp", headers, body: body.as_bytes() }).await;
        answer.expect(200)["result"]["structuredContent"].take()
    };

    let saved = call("save_bookmark", json!({ "url": stack.site.url("/about/tides") })).await;
    stack.fetch_and_apply().await;

    assert!(call("read_bookmark", json!({ "id": saved["id"] })).await["text"].as_str().unwrap().contains("tides"));
}

async fn requests_need_an_account_and_a_login(gateway: Gateway) {
    let stack = Stack::start(gateway, Installation::new(Deployment::Split).await).await;
    for host in [gateway.host(), "localhost", "127.0.0.1"] {
        stack.get_with("/bookmarks", &[("host", host)]).await.expect_problem(403, "gistmark user add");
    }

    stack.installation.succeed(&["user", "add", "ada", "--password-stdin"], "a long password");
    stack.get("/bookmarks/events").await.expect(401);
    assert_eq!(stack.get_with("/", BROWSER).await.header("location"), gateway.url("/login"));
    let login = stack.post("/login", json!({ "name": "ada", "password": "a long password" })).await;
    let (cookie, attributes) = login.header("set-cookie").split_once("; ").expect(&login.text);
    let path = if gateway.prefix().is_empty() { "/" } else { gateway.prefix() };
    assert!(attributes.starts_with(&format!("Path={path};")) && attributes.ends_with("Secure"), "{attributes}");

    let cookies = format!("theme=dark; {cookie}");
    let save_from = async |origin: &str| {
        let (headers, body) = (&[("cookie", &*cookies), ("origin", origin)], br#"{"url": "a.example"}"#);
        stack.send(Request { method: "POST", target: "/bookmarks?scrape=false", headers, body }).await
    };
    save_from("https://elsewhere.example").await.expect_problem(403, "foreign Origin");
    save_from(&format!("https://{}", gateway.host())).await.expect(201);
}

#[tokio::test]
async fn a_public_url_makes_the_links_and_keeps_other_hosts_out_of_open_mode() {
    let installation = open_installation().await.with("GISTMARK_PUBLIC_URL", "https://tools.example/links");
    let stack = Stack::start(Gateway::LoadBalancer, installation).await;

    let links = stack.get("/links/").await.expect(200);

    assert_eq!(links["_links"]["bookmarks"]["href"], "https://tools.example/links/bookmarks");
    stack.get_with("/links/", &[("host", "elsewhere.example")]).await.expect_problem(403, "foreign");
}

#[tokio::test]
async fn repeated_parameters_and_binary_bodies_arrive_whole() {
    let stack = Stack::start(Gateway::RestApi, open_installation().await).await;
    let file = "\u{feff}url,title,tags\na.example,Möwen,\"sea,birds\"\nb.example,Eels,sea\nc.example,Owls,birds\n";
    let body: Vec<u8> = file.encode_utf16().flat_map(u16::to_le_bytes).collect();

    let import = Request { method: "POST", target: "/bookmarks/import?scrape=false", headers: &[], body: &body };
    assert_eq!(stack.send(import).await.expect(200)["imported"], 3);

    let found = stack.get("/bookmarks?tag=sea&tag=birds").await.expect(200);
    let titles: Vec<&Value> =
        found["_embedded"]["bookmarks"].as_array().unwrap().iter().map(|one| &one["title"]).collect();
    assert_eq!(titles, ["Möwen"]);
}

#[tokio::test]
async fn an_export_past_the_gateways_limit_names_the_command_to_use() {
    let mut stack = Stack::start(Gateway::LoadBalancer, open_installation().await).await;
    for number in 0..5 {
        let bookmark = json!({ "url": format!("a.example/{number}"), "note": "n".repeat(250_000) });
        stack.post("/bookmarks?scrape=false", bookmark).await.expect(201);
    }

    stack.get("/bookmarks/export").await.expect_problem(413, "`gistmark export`");

    stack.gateway = Gateway::FunctionUrl;
    assert!(stack.get("/bookmarks/export").await.text.len() > 1_250_000);
}

#[tokio::test]
async fn bad_events_are_refused_and_the_function_keeps_running() {
    let stack = Stack::open().await;
    for event in [json!({}), json!(null), json!([1]), json!({ "eventSource": "aws:sqs" })] {
        assert!(stack.api.invoke(event).await.unwrap_err().contains("the event is not from"));
    }
    stack.get("/a b<é>`").await.expect(404);
    stack.get(&"/long".repeat(20_000)).await.expect_problem(400, "path");
    stack.get_with("/", &[("host", "a.example/b")]).await.expect_problem(400, "Host");
    stack.send(Request { method: "NO WAY", target: "/", ..Request::default() }).await.expect_problem(400, "method");
    stack.get("/health").await.expect(200);
}

#[tokio::test]
async fn a_function_does_not_start_on_sqlite_or_without_a_broker() {
    let installation = open_installation().await;
    for (name, value) in [("DATABASE_URL", "sqlite://gistmark.db"), ("AMQP_URL", "")] {
        let mut command = installation.command(&[]);
        command.env(name, value);
        let mut function = Function::start(command).await;
        assert!(!function.process.exit().await.success());
        assert!(function.process.output().starts_with(&format!("gistmark: {name} ")));
    }
}
