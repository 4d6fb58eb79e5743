//! Tests that the logs can be followed by bookmark id, and contain no passwords.

use gistmark_testkit::{Process, Proxy, Site, eventually};
use serde_json::Value;
use url::Url;

use crate::installation::{Deployment, Installation, articles, in_both_deployments};

in_both_deployments!(json_logs_carry_the_bookmark_id_from_save_to_result);

/// Parses the processes' log lines. Every line must be JSON, except the address on standard output.
fn entries(processes: &[Process]) -> Vec<Value> {
    let output: String = processes.iter().map(Process::output).collect();
    let lines = output.lines().filter(|line| !line.starts_with("gistmark is at"));
    lines.map(|line| serde_json::from_str(line).expect(line)).collect()
}

async fn json_logs_carry_the_bookmark_id_from_save_to_result(deployment: Deployment) {
    let (site, installation) = (Site::serve(articles()).await, Installation::new(deployment).await);
    let installation = installation.with("GISTMARK_LOG_FORMAT", "json");
    let running = installation.start().await;
    running.client.save(&site.url("/about/eels")).await;

    let id = &running.client.settled(&running.client.save(&site.url("/about/tides")).await).await["id"];

    let mut steps = eventually("four lines about the bookmark", async || {
        let about_it = entries(&running.processes).into_iter().filter(|entry| entry["bookmark"] == *id);
        let steps: Vec<_> = about_it.map(|entry| entry["message"].as_str().unwrap().to_owned()).collect();
        (steps.len() >= 4).then_some(steps)
    })
    .await;
    steps.sort();
    assert_eq!(steps, ["applied a result", "saved", "sent a task", "summarised"]);
}

/// Adds a password to the URL if it has none. A server that needs no password accepts any.
fn with_password(url: &str) -> Url {
    let mut url = Url::parse(url).unwrap();
    if url.password().is_none() {
        url.set_password(Some("hushhush")).unwrap();
    }
    url
}

#[tokio::test]
async fn no_password_in_a_url_reaches_a_log() {
    let (site, installation) = (Site::serve(articles()).await, Installation::new(Deployment::Split).await);
    let database = Proxy::before(&installation.database.url).await;
    let broker = Proxy::before(&installation.queues().url).await;
    let page = site.url("/about/eels").replace("://", "://ada:opensesame@");
    let urls = [&database.url, &broker.url, &page].map(|url| with_password(url));
    let installation =
        installation.with("DATABASE_URL", &urls[0]).with("AMQP_URL", &urls[1]).with("GISTMARK_LOG_LEVEL", "trace");

    // Both servers are unreachable at the start, and again later.
    database.cut();
    broker.cut();
    let (api, worker) = (installation.spawn("api"), installation.spawn("worker"));
    api.wait_for_output("is unavailable").await;
    worker.wait_for_output("is unavailable").await;
    database.restore();
    broker.restore();
    let client = api.client().await;
    assert_eq!(client.settled(&client.save(&page).await).await["status"], "done");
    database.cut();
    broker.cut();
    let health = client.get("/health").await.text;
    api.wait_for_output("the database failed").await;
    api.wait_for_output("the broker at").await;

    let output = [api.output(), worker.output(), health].concat();
    for url in urls {
        assert!(!output.contains(url.password().unwrap()), "the password of {url} is in:\n{output}");
    }
}
