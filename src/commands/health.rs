//! Health checks for containers, which have no curl.

use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use gistmark_queue::{Broker, Queue};
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;

const DEADLINE: Duration = Duration::from_secs(5);

pub async fn of_api(mut address: SocketAddr) -> Result<()> {
    if address.ip().is_unspecified() {
        address.set_ip(if address.is_ipv4() { Ipv4Addr::LOCALHOST.into() } else { Ipv6Addr::LOCALHOST.into() });
    }
    let answer = tokio::time::timeout(DEADLINE, ask(address)).await.unwrap_or_else(|elapsed| Err(elapsed.into()));
    let answer = answer.with_context(|| format!("no answer from {address}"))?;
    let body = answer.lines().last().unwrap_or_default();
    ensure!(answer.split(' ').nth(1) == Some("200"), "the api at {address} is not ready: {body}");
    super::print(format!("{body}\n"))
}

async fn ask(address: SocketAddr) -> std::io::Result<String> {
    let mut connection = TcpStream::connect(address).await?;
    connection.write_all(b"GET /health HTTP/1.0\r\nHost: localhost\r\n\r\n").await?;
    let mut answer = String::new();
    connection.read_to_string(&mut answer).await?;
    Ok(answer)
}

pub async fn of_broker(broker: &Broker) -> Result<()> {
    let backlog = broker.backlog(Queue::Tasks).await?;
    super::print(format!("{} tasks wait for {} workers\n", backlog.waiting, backlog.consumers))
}
