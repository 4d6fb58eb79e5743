//! Tests that a saved link is fetched and gets its summary.

use std::sync::atomic::{AtomicU16, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use axum::http::StatusCode;
use axum::response::Html;
use axum::routing::get;
use gistmark_testkit::{Site, article};
use serde_json::json;

use crate::installation::{Deployment, Installation, articles, in_both_deployments};

in_both_deployments!(
    a_saved_link_gets_its_title_summary_and_text,
    a_failed_refetch_keeps_what_the_first_fetch_got,
    a_site_that_always_returns_429_is_retried_after_its_delay_and_then_fails,
    a_page_from_the_browser_is_read_without_a_fetch,
);

async fn a_saved_link_gets_its_title_summary_and_text(deployment: Deployment) {
    let (site, installation) = (Site::serve(articles()).await, Installation::new(deployment).await);
    let running = installation.start().await;
    let mut events = running.client.events().await;

    let path = running.client.save(&site.url("/about/tides")).await;

    assert_eq!(events.next().await.unwrap()["type"], "created");
    let bookmark = &events.next().await.unwrap()["bookmark"];
    assert_eq!((&bookmark["status"], &bookmark["title"]), (&json!("done"), &json!("About tides")));
    assert!(bookmark["summary"].as_str().unwrap().contains("tides"));
    let content = running.client.get(&format!("{path}/content")).await.expect(200);
    assert!(content["text"].as_str().unwrap().ends_with("before the centenary comes round."));
    assert_eq!(running.client.column("/bookmarks?q=centenary", "title").await, ["About tides"]);
}

async fn a_failed_refetch_keeps_what_the_first_fetch_got(deployment: Deployment) {
    let status = Arc::new(AtomicU16::new(200));
    let current = status.clone();
    let page = async move || (StatusCode::from_u16(current.load(Ordering::SeqCst)).unwrap(), Html(article("herons")));
    let (site, installation) =
        (Site::serve(articles().route("/", get(page))).await, Installation::new(deployment).await);
    let running = installation.start().await;
    let path = running.client.save(&site.url("/")).await;
    let before = running.client.settled(&path).await;

    status.store(404, Ordering::SeqCst);
    running.client.post(&format!("{path}/refresh"), json!({})).await.expect(202);

    let after = running.client.settled(&path).await;
    assert_eq!((&after["status"], &after["link"]["state"]), (&json!("failed"), &json!("dead")));
    assert!(after["failure"]["message"].as_str().unwrap().contains("404"));
    assert_eq!((&after["title"], &after["summary"]), (&json!("About herons"), &before["summary"]));
    assert!(running.client.get(&format!("{path}/content")).await.text.contains("herons"));
}

async fn a_site_that_always_returns_429_is_retried_after_its_delay_and_then_fails(deployment: Deployment) {
    let visits = Arc::new(Mutex::new(Vec::new()));
    let seen = visits.clone();
    let page = async move || {
        seen.lock().unwrap().push(Instant::now());
        (StatusCode::TOO_MANY_REQUESTS, [("retry-after", "1")], Html("<title>Slow down</title>"))
    };
    let (site, installation) =
        (Site::serve(articles().route("/v", get(page))).await, Installation::new(deployment).await);
    let running = installation.start().await;

    let bookmark = running.client.settled(&running.client.save(&site.url("/v")).await).await;

    assert_eq!((&bookmark["status"], &bookmark["title"]), (&json!("failed"), &json!(null)));
    assert!(bookmark["failure"]["message"].as_str().unwrap().contains("429"));
    let visits = visits.lock().unwrap();
    assert_eq!(visits.len(), 4);
    assert!(visits.windows(2).all(|pair| pair[1] - pair[0] >= Duration::from_secs(1)));
}

async fn a_page_from_the_browser_is_read_without_a_fetch(deployment: Deployment) {
    let (site, installation) = (Site::serve(articles()).await, Installation::new(deployment).await);
    let running = installation.start().await;
    let body = json!({ "url": site.url("/about/logging-in"), "html": article("secret otters") });

    let path = format!("/bookmarks/{}", running.client.post("/bookmarks", body).await.expect(201)["id"]);
    assert_eq!(running.client.settled(&path).await["title"], "About secret otters");

    running.client.post(&format!("{path}/refresh"), json!({})).await.expect(202);
    let checked = running.client.settled(&path).await;
    assert_eq!((&checked["title"], &checked["link"]["state"]), (&json!("About secret otters"), &json!("alive")));
}

#[tokio::test]
async fn a_result_published_by_hand_reaches_its_bookmark_after_unreadable_ones() {
    let installation = Installation::new(Deployment::Split).await;
    let api = installation.spawn("api");
    let (client, queues) = (api.client().await, installation.queues());
    let path = client.save("www.example.com").await;
    assert_eq!(queues.take("tasks.queue").await["url"], "https://www.example.com/");

    queues.publish("scrapingresult.queue", "{not JSON").await;
    queues.publish("scrapingresult.queue", json!({ "url": "www.example.org", "summary": "no one asked" })).await;
    queues.publish("scrapingresult.queue", json!({ "url": "www.example.com", "summary": "a search engine" })).await;

    assert_eq!(client.settled(&path).await["summary"], "a search engine");
    assert_eq!(queues.take_text("dead.queue").await, "{not JSON");
    assert_eq!(queues.waiting("dead.queue").await, 0);
    assert_eq!(client.list("/bookmarks").await.len(), 1);
}

#[tokio::test]
async fn postgres_and_rabbitmq_each_work_without_the_other() {
    let site = Site::serve(articles()).await;
    let sqlite = Installation::new(Deployment::Single).await;
    for (name, value) in [("AMQP_URL", ""), ("DATABASE_URL", &sqlite.database.url)] {
        let installation = Installation::new(Deployment::Split).await.with(name, value);
        let server = installation.spawn("serve");
        let client = server.client().await;
        assert_eq!(client.settled(&client.save(&site.url("/about/eels")).await).await["title"], "About eels");
    }
}
