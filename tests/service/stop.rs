//! Tests of stopping a worker while tasks are waiting.

use axum::Router;
use axum::response::Html;
use axum::routing::get;
use gistmark_testkit::{Site, article, eventually};
use tokio::sync::watch;

use crate::installation::{Deployment, Installation, in_both_deployments};

in_both_deployments!(tasks_that_a_stopped_worker_never_began_are_not_interrupted);

const LINKS: i64 = 8;

async fn tasks_that_a_stopped_worker_never_began_are_not_interrupted(deployment: Deployment) {
    let (visits, may_answer) = (watch::Sender::new(0), watch::Sender::new(false));
    let (counter, gate) = (visits.clone(), may_answer.clone());
    let page = async move || {
        counter.send_modify(|visits| *visits += 1);
        gate.subscribe().wait_for(|may_answer| *may_answer).await.unwrap();
        Html(article("tides"))
    };
    let site = Site::serve(Router::new().route("/{page}", get(page))).await;
    let installation = Installation::new(deployment).await.with("GISTMARK_HOST_CONCURRENCY", LINKS);
    let installation = installation.with("GISTMARK_WORKER_CONCURRENCY", 2);
    let api = (deployment == Deployment::Split).then(|| installation.spawn("api"));
    let role = if api.is_some() { "worker" } else { "serve" };
    let mut worker = installation.spawn(role);
    let client = api.as_ref().unwrap_or(&worker).client().await;
    let mut paths = Vec::new();
    for number in 0..LINKS {
        paths.push(client.save(&site.url(&format!("/{number}"))).await);
    }
    let leased = async || installation.database.count("SELECT count(leased_until) FROM tasks").await;
    eventually("every task to be sent", async || (leased().await == LINKS).then_some(())).await;
    visits.subscribe().wait_for(|visits| *visits == 2).await.unwrap();

    worker.signal("TERM");
    worker.wait_for_output("stopping").await;
    may_answer.send_replace(true);
    assert!(worker.exit().await.success());

    let worker = installation.spawn(role);
    let client = api.as_ref().unwrap_or(&worker).client().await;
    for path in &paths {
        assert_eq!(client.settled(path).await["status"], "done");
    }
    assert_eq!(*visits.borrow(), LINKS);
    let metrics = client.request("GET", "/metrics").send().await.unwrap().text().await.unwrap();
    assert!(metrics.contains(r#"outcome="done""#) && !metrics.contains("interrupted"), "{metrics}");
    assert!(!worker.output().contains("interrupted"));
}
