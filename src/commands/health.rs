//! `gistmark health`: health checks for containers, which have no curl.

use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use gistmark_queue::{Broker, Queue};
use reqwest::StatusCode;

const TIMEOUT: Duration = Duration::from_secs(5);

/// Prints the health of the api that listens on `address`. Fails unless it is ready.
pub async fn check_api(mut address: SocketAddr) -> Result<()> {
    if address.ip().is_unspecified() {
        address.set_ip(if address.is_ipv4() { Ipv4Addr::LOCALHOST.into() } else { Ipv6Addr::LOCALHOST.into() });
    }
    let response = get_health(address).await.map_err(reqwest::Error::without_url);
    let (status, body) = response.with_context(|| format!("no answer from {address}"))?;
    ensure!(status == StatusCode::OK, "the api at {address} is not ready: {body}");
    super::print(format!("{body}\n"))
}

async fn get_health(address: SocketAddr) -> reqwest::Result<(StatusCode, String)> {
    let client = reqwest::Client::builder()
        .no_proxy()
        .redirect(reqwest::redirect::Policy::none())
        // The request is plain HTTP, so it should work on a system that has no CA certificates.
        .tls_certs_only([])
        // Connects to `address` but sends `Host: localhost`, which the api accepts in every mode.
        .resolve("localhost", address)
        .timeout(TIMEOUT)
        .build()?;
    let response = client.get("http://localhost/health").send().await?;
    Ok((response.status(), response.text().await?))
}

/// Prints the length of the task queue. Fails if the broker does not respond.
pub async fn check_broker(broker: &Broker) -> Result<()> {
    let backlog = broker.backlog(Queue::Tasks).await?;
    super::print(format!("{} tasks wait for {} workers\n", backlog.waiting, backlog.consumers))
}
