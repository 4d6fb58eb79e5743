//! Persistent connections, both from HTTP clients and to the database.

use std::time::Duration;

use gistmark_testkit::Engine;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;

use crate::support::TestApi;

/// Many clients send the headers and the body separately, so the server may refuse a request before its body arrives.
#[tokio::test]
async fn a_connection_stays_usable_after_a_request_is_refused_before_its_body_arrives() {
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

#[cfg(target_os = "linux")]
#[tokio::test]
async fn dropping_the_caches_keeps_one_sqlite_connection_and_loses_no_save() {
    let app = TestApi::start(Engine::Sqlite).await;
    // Counts connections by their open handles on the write-ahead log.
    let connections = || {
        let files = std::fs::read_dir("/proc/self/fd").unwrap().filter_map(|file| file.ok()?.path().read_link().ok());
        let log = std::path::PathBuf::from(format!("{}-wal", app.store.location()));
        files.filter(|file| *file == log).count()
    };
    let save_and_drop = async |number| {
        app.client.save(&format!("h{number}.example")).await;
        app.store.drop_caches().await;
    };
    futures_util::future::join_all((0..40).map(save_and_drop)).await;
    app.client.save("last.example").await;
    app.store.settle().await;
    assert!(connections() > 1);

    app.store.drop_caches().await;

    assert_eq!(connections(), 1);
    assert_eq!(app.client.list("/bookmarks").await.len(), 41);
}
