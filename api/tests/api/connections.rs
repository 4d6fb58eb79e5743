//! Connections that are kept alive.

use std::time::Duration;

use gistmark_testkit::Engine;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;

use crate::support::TestApi;

/// Many clients send the head and the body apart, so a refusal can overtake the body.
#[tokio::test]
async fn a_request_that_is_refused_before_its_body_arrives_does_not_cost_the_next() {
    let api = TestApi::start(Engine::Sqlite).await;
    api.account("ada").await;
    let mut connection = TcpStream::connect(api.client.base.trim_start_matches("http://")).await.unwrap();

    connection.write_all(b"POST /bookmarks HTTP/1.1\r\nHost: localhost\r\nContent-Length: 2\r\n\r\n").await.unwrap();
    let mut refusal = [0; 12];
    connection.read_exact(&mut refusal).await.unwrap();
    assert_eq!(&refusal, b"HTTP/1.1 401");
    tokio::time::sleep(Duration::from_millis(50)).await;
    connection.write_all(b"{}GET /health/live HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n").await.unwrap();

    let mut rest = String::new();
    connection.read_to_string(&mut rest).await.unwrap();
    assert!(rest.contains("HTTP/1.1 204"), "{rest}");
}
