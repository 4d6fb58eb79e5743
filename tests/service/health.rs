//! Tests of `gistmark health`.

use std::net::SocketAddr;

use axum::Router;
use axum::http::StatusCode;
use axum::routing::get;
use gistmark_testkit::{Process, Site};
use tokio::net::TcpSocket;

use crate::installation::{Deployment, Installation};

/// Runs the command against `address`, and returns whether it succeeded and what it printed.
async fn health(address: SocketAddr, variables: &[(&str, &str)]) -> (bool, String) {
    let mut command = Process::command(env!("CARGO_BIN_EXE_gistmark"));
    command.arg("health").env("GISTMARK_LISTEN", address.to_string()).envs(variables.iter().copied());
    let mut process = Process::spawn(&mut command);
    (process.exit().await.success(), process.output())
}

#[tokio::test]
async fn a_ready_api_passes_whatever_the_proxy_and_certificate_settings() {
    let installation = Installation::new(Deployment::Single).await;
    let running = installation.start().await;
    let address = running.client.base.strip_prefix("http://").unwrap().parse().unwrap();
    let proxy = Site::serve(Router::new()).await;
    let (proxy_url, no_certificates) = (proxy.url("/"), tempfile::TempDir::new().unwrap());
    let variables = [
        ("http_proxy", proxy_url.as_str()),
        ("HTTP_PROXY", &proxy_url),
        ("no_proxy", ""),
        ("NO_PROXY", ""),
        ("SSL_CERT_FILE", "/dev/null"),
        ("SSL_CERT_DIR", no_certificates.path().to_str().unwrap()),
    ];

    let (passed, output) = health(address, &variables).await;

    assert!(passed && output.contains(r#""ready":true"#), "{output}");
}

#[tokio::test]
async fn an_api_that_is_not_ready_fails_with_its_response() {
    let unhealthy = get(async || (StatusCode::SERVICE_UNAVAILABLE, "the database is down"));
    let site = Site::serve(Router::new().route("/health", unhealthy)).await;

    let (passed, output) = health(site.address, &[]).await;

    assert!(!passed && output.contains("is not ready: the database is down"), "{output}");
}

#[tokio::test]
async fn a_closed_port_fails_with_its_address() {
    // The socket reserves a port, but does not listen on it.
    let socket = TcpSocket::new_v4().unwrap();
    socket.bind(([127, 0, 0, 1], 0).into()).unwrap();
    let address = socket.local_addr().unwrap();

    let (passed, output) = health(address, &[]).await;

    assert!(!passed && output.contains(&format!("no answer from {address}")), "{output}");
}
