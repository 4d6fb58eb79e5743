//! Tests of starting, failing to start, and stopping.

use std::net::TcpListener;

use axum::routing::get;
use gistmark_testkit::{Process, Proxy, Site};
use serde_json::json;
use url::Url;

use crate::installation::{Deployment, Installation, articles, in_both_deployments};

in_both_deployments!(a_signal_stops_every_role_cleanly_and_loses_no_task);

/// Asserts that the role fails with one line, which contains `cause` and no password.
pub async fn assert_start_fails(installation: &Installation, role: &str, cause: &str) {
    let mut process = installation.spawn(role);
    assert!(!process.exit().await.success());
    let output = process.output();
    assert!(output.contains(cause) && output.lines().count() == 1 && !output.contains("hushhush"), "{cause}: {output}");
}

#[tokio::test]
async fn a_bad_setting_stops_the_start_with_one_line_that_names_it() {
    for (name, value) in [
        ("DATABASE_URL", "mysql://user:hushhush@127.0.0.1/marks"),
        ("DATABASE_URL", "postgres://user:hushhush@127.0.0.1:port/marks"),
        ("DATABASE_URL", "sqlite::memory:"),
        ("AMQP_URL", "http://user:hushhush@127.0.0.1"),
        ("GISTMARK_LISTEN", "8080"),
        ("GISTMARK_PUBLIC_URL", "marks.example"),
        ("GISTMARK_OPEN", "perhaps"),
        ("GISTMARK_CORS_ORIGINS", "http://localhost:3000,*"),
        ("GISTMARK_FETCH_ALLOW", "127.0.0.1/99"),
        ("GISTMARK_FETCH_PROXY", "ftp://user:hushhush@127.0.0.1"),
        ("GISTMARK_HOST_CONCURRENCY", "0"),
        ("GISTMARK_HOST_DELAY_MS", "-1"),
        ("GISTMARK_LEASE_SECS", "0"),
        ("GISTMARK_RECHECK_DAYS", "soon"),
        ("GISTMARK_MEANING", "/no/such/folder"),
        ("HF_ENDPOINT", "ftp://user:hushhush@127.0.0.1"),
        ("GISTMARK_LLM_URL", "http://127.0.0.1:1/v1"),
        ("GISTMARK_LOG_FORMAT", "xml"),
    ] {
        assert_start_fails(&Installation::new(Deployment::Single).await.with(name, value), "serve", name).await;
    }
    for role in ["api", "worker"] {
        assert_start_fails(&Installation::new(Deployment::Single).await, role, "AMQP_URL").await;
    }
}

#[tokio::test]
async fn a_password_that_breaks_its_url_is_explained_and_never_printed() {
    for (name, scheme) in [("DATABASE_URL", "postgres"), ("AMQP_URL", "amqp"), ("GISTMARK_FETCH_PROXY", "http")] {
        // A parser would take the last three for a port on the host `localhost`, and print the rest as a name.
        for password in ["hushhush/x", "hushhush#x", "hushhush?x", "1/hushhush", "1#hushhush", "1?hushhush"] {
            let url = format!("{scheme}://localhost:{password}@127.0.0.1:1/marks");
            let installation = Installation::new(Deployment::Single).await.with(name, url);
            assert_start_fails(&installation, "serve", "percent-encode the password").await;
        }
    }
}

#[tokio::test]
async fn a_write_through_a_proxy_that_changes_the_host_names_the_public_url() {
    let installation = Installation::new(Deployment::Single).await;
    installation.succeed(&["user", "add", "ada", "--password-stdin"], "correct horse\n");
    let log_in = async |server: &Process, host, site| {
        let client = server.client().await.with("origin", "https://home.example:8443").with("host", host);
        client.with("sec-fetch-site", site).post("/login", json!({ "name": "ada", "password": "correct horse" })).await
    };

    let server = installation.spawn("serve");
    for (host, site) in [("home.example", ""), ("127.0.0.1:8080", "same-origin")] {
        let problem = log_in(&server, host, site).await.expect(403).to_string();
        assert!(problem.contains("GISTMARK_PUBLIC_URL") && !problem.contains("CORS"), "{problem}");
    }

    let installation = installation.with("GISTMARK_PUBLIC_URL", "https://home.example:8443");
    let server = installation.spawn("serve");
    log_in(&server, "home.example", "same-origin").await.expect(204);
}

#[tokio::test]
async fn a_port_in_use_or_an_unwritable_folder_stops_the_start() {
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let installation = Installation::new(Deployment::Single).await.with("GISTMARK_LISTEN", taken.local_addr().unwrap());
    assert_start_fails(&installation, "serve", "in use").await;

    // A folder under a file, which not even root can write to.
    let file = tempfile::NamedTempFile::new().unwrap();
    let installation = installation.with("GISTMARK_LISTEN", "127.0.0.1:0").with("DATABASE_URL", "");
    assert_start_fails(
        &installation.with("GISTMARK_DATA_DIR", file.path().join("data").display()),
        "serve",
        "data folder",
    )
    .await;
}

#[tokio::test]
async fn refused_credentials_stop_the_start() {
    let as_stranger = |url: &str| {
        let mut url = Url::parse(url).unwrap();
        url.set_username("stranger").and_then(|()| url.set_password(Some("hushhush"))).unwrap();
        url
    };
    let installation = Installation::new(Deployment::Split).await;
    let (database, broker) = (installation.database.url.clone(), as_stranger(&installation.queues().url));

    let installation = installation.with("DATABASE_URL", as_stranger(&database));
    assert_start_fails(&installation, "api", "stranger").await;

    let installation = installation.with("DATABASE_URL", database).with("AMQP_URL", broker);
    for role in ["api", "worker"] {
        assert_start_fails(&installation, role, "ACCESS_REFUSED").await;
    }
}

#[tokio::test]
async fn an_address_beyond_loopback_needs_an_account_or_the_open_setting() {
    let installation = Installation::new(Deployment::Single).await.with("GISTMARK_LISTEN", "0.0.0.0:0");
    assert_start_fails(&installation, "serve", "GISTMARK_OPEN").await;

    let server = Process::spawn(&mut installation.command(&["--open"]));
    server.client().await.get("/bookmarks").await.expect(200);
}

#[tokio::test]
async fn an_unreachable_database_and_broker_are_waited_for() {
    let (site, installation) = (Site::serve(articles()).await, Installation::new(Deployment::Split).await);
    let (database, broker) =
        (Proxy::before(&installation.database.url).await, Proxy::before(&installation.queues().url).await);
    database.cut();
    broker.cut();
    let installation = installation.with("DATABASE_URL", &database.url).with("AMQP_URL", &broker.url);
    let (worker, api) = (installation.spawn("worker"), installation.spawn("api"));
    assert!(worker.wait_for_output("the broker at").await.contains("waiting for it"));
    assert!(api.wait_for_output("the database at").await.contains("waiting for it"));

    database.restore();
    let client = api.client().await;
    let path = client.save(&site.url("/about/patience")).await;
    assert_eq!(client.get("/health").await.expect(200)["broker"], "down");

    broker.restore();
    assert_eq!(client.settled(&path).await["title"], "About patience");
}

async fn a_signal_stops_every_role_cleanly_and_loses_no_task(deployment: Deployment) {
    let (visit_count, mut visits) = tokio::sync::watch::channel(0);
    let hangs_at_first = async move || {
        visit_count.send_modify(|visits| *visits += 1);
        if *visit_count.borrow() == 1 {
            std::future::pending::<()>().await;
        }
        axum::response::Html(gistmark_testkit::article("second tries"))
    };
    let (site, installation) =
        (Site::serve(articles().route("/", get(hangs_at_first))).await, Installation::new(deployment).await);
    let mut running = installation.start().await;
    let mut events = running.client.events().await;
    let path = running.client.save(&site.url("/")).await;
    visits.changed().await.unwrap();

    for (process, signal) in running.processes.iter().zip(["TERM", "INT", "TERM"]) {
        process.wait_for_output(" INFO ").await;
        process.signal(signal);
    }
    for process in &mut running.processes {
        assert!(process.exit().await.success());
    }
    while events.next().await.is_some() {}

    let running = installation.start().await;
    assert_eq!(running.client.settled(&path).await["title"], json!("About second tries"));
}
