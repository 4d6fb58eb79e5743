use std::time::Duration;

use axum::Router;
use axum::body::{Body, Bytes};
use axum::routing::get;
use futures_util::{FutureExt, StreamExt, stream};
use gistmark_queue::FailureCode;
use gistmark_testkit::{Site, article};
use gistmark_worker::Config;

use crate::support::*;

const PAGE_LIMIT: usize = 10 << 20;

#[tokio::test]
async fn a_page_is_read_exactly_up_to_the_limit() {
    let (start, end) = ("<title>Long</title><!--", "--><p>This sentence is the very last one to fit.");
    let html = format!("{start}{}{end} This one is cut.", "x".repeat(PAGE_LIMIT - start.len() - end.len()));
    let page = fetch_body(&[HTML], html).await.unwrap();
    assert_eq!(page.text.unwrap(), "This sentence is the very last one to fit.");
}

#[tokio::test]
async fn an_endless_table_keeps_its_title() {
    let row = format!("<tr><td>{}</td><td>4.2 m</td></tr>", "high water at the north pier ".repeat(30));
    let rows = Bytes::from(row.repeat(100));
    let endless = move || stream::iter(["<title>Every tide</title><table>".into()]).chain(stream::repeat(rows.clone()));
    let page = fetch_at("/big", streamed(200, &[HTML], endless)).await.unwrap();
    assert_eq!(page.title.unwrap(), "Every tide");
}

#[tokio::test]
async fn a_dripping_body_and_a_silent_server_end_at_the_deadline() {
    let drip =
        || stream::repeat(Bytes::from("x")).then(|byte| tokio::time::sleep(Duration::from_millis(20)).map(|()| byte));
    let routes =
        Router::new().route("/drip", streamed(200, &[HTML], drip)).route("/mute", get(std::future::pending::<()>));
    let site = Site::serve(routes).await;
    for path in ["/drip", "/mute"] {
        let config = Config { fetch_deadline: Duration::from_millis(500), ..config() };
        let failure = fetch_with(config, &site.url(path)).await.unwrap_err();
        assert_eq!((&failure.code, failure.is_passing()), (&FailureCode::Timeout, true));
        assert!(failure.message.contains("0.5 seconds"), "{failure}");
    }
}

#[tokio::test]
async fn a_body_that_breaks_off_is_no_page() {
    let broken = async || Body::from_stream(stream::iter([Ok(article("tides")), Err(std::io::Error::other("cut"))]));
    let failure = fetch_at("/cut", get(broken)).await.unwrap_err();
    assert_eq!((&failure.code, failure.is_passing()), (&FailureCode::Network, true));
}

#[tokio::test]
async fn a_page_with_nothing_to_say_is_no_failure() {
    for body in ["", "<p>… !!</p>"] {
        assert_eq!(fetch_body(&[HTML], body).await.unwrap().summary.unwrap(), "");
    }
    assert_eq!(fetch_at("/none", answer(204, &[("content-encoding", "gzip")], "")).await.unwrap().text, None);
}

#[tokio::test]
async fn a_pdf_past_its_limit_is_refused_whether_or_not_it_announces_its_size() {
    let start = || stream::iter([Bytes::from(format!("%PDF-1.7\n{:2000}", ""))]);
    let announced = streamed(200, &[("content-length", "60000000")], move || start().chain(stream::pending()));
    let endless = streamed(200, &[], move || start().chain(stream::repeat(Bytes::from(vec![b' '; 1 << 20]))));
    for route in [announced, endless] {
        let failure = fetch_at("/atlas.pdf", route).await.unwrap_err();
        assert_eq!((failure.code, failure.message.contains("50 MiB")), (FailureCode::TooLarge, true));
    }
}
