use axum::Router;
use futures_util::stream;
use gistmark_queue::{Failure, FailureCode};
use gistmark_testkit::{Site, article};
use gistmark_worker::Config;
use tokio::net::TcpSocket;

use crate::support::*;

const CHALLENGE: &str = "<title>One moment</title><p>Confirm that you are a person to go on.";

async fn failure_of(status: u16, headers: &[(&str, &str)], body: &str) -> Failure {
    fetch_at("/v", answer(status, headers, body.to_owned())).await.unwrap_err()
}

#[tokio::test]
async fn an_error_status_is_a_failure_whatever_its_page_says() {
    for (status, passing) in
        [(400, false), (401, false), (403, false), (404, false), (410, false), (500, true), (503, true)]
    {
        let failure = failure_of(status, &[HTML], &article("tides")).await;
        assert_eq!((&failure.code, failure.status, failure.is_passing()), (&FailureCode::Http, Some(status), passing));
        assert!(failure.message.contains(&format!("HTTP {status}")), "{failure}");
    }
}

#[tokio::test]
async fn retry_after_is_read_as_seconds_or_as_a_date() {
    let date = ("date", "Sun, 06 Nov 2011 08:00:00 GMT");
    for (retry_after, seconds) in [
        ("2", Some(2)),
        ("Sun, 06 Nov 2011 08:01:30 GMT", Some(90)),
        ("Sun, 06 Nov 2011 07:00:00 GMT", Some(0)),
        ("soon", None),
    ] {
        let failure = failure_of(429, &[HTML, date, ("retry-after", retry_after)], "<title>Slow down</title>").await;
        assert_eq!((failure.status, failure.retry_after_secs, failure.is_passing()), (Some(429), seconds, true));
    }
}

#[tokio::test]
async fn a_challenge_is_named_with_its_status() {
    assert_eq!(failure_of(200, &[HTML], CHALLENGE).await.code, FailureCode::Challenge);
    for (status, header, body) in [
        (403, HTML, CHALLENGE),
        (503, HTML, CHALLENGE),
        (403, ("cf-mitigated", "challenge"), ""),
        (202, ("x-amzn-waf-action", "challenge"), ""),
    ] {
        let failure = failure_of(status, &[header], body).await;
        assert_eq!((&failure.code, failure.is_passing()), (&FailureCode::Challenge, false));
        assert!(failure.message.contains(&format!("HTTP {status}")), "{failure}");
    }
}

#[tokio::test]
async fn a_refusal_whose_body_never_comes_keeps_its_status() {
    let failure = fetch_at("/v", streamed(403, &[HTML], stream::pending)).await.unwrap_err();
    assert_eq!((failure.code, failure.status), (FailureCode::Http, Some(403)));
}

#[tokio::test]
async fn other_walls_are_named_too() {
    let consent = "We and our partners use cookies to store and access information on your device. ".repeat(14);
    for (body, code) in [
        (
            &*format!("<div role=dialog id=consent><p>{consent}<button>Accept all</button></div>"),
            FailureCode::ConsentWall,
        ),
        ("<title>404 Not Found</title><h1>Page not found</h1>", FailureCode::ErrorPage),
        (
            "<noscript>You need to enable JavaScript.</noscript><div id=root></div><script src=a.js></script>",
            FailureCode::NeedsScripts,
        ),
    ] {
        assert_eq!(failure_of(200, &[HTML], body).await.code, code);
    }
}

#[tokio::test]
async fn a_closed_port_is_the_sites_fault_or_the_proxys() {
    let not_listening = TcpSocket::new_v4().unwrap();
    not_listening.bind(([127, 0, 0, 1], 0).into()).unwrap();
    let url = format!("http://ada:secret@{}/", not_listening.local_addr().unwrap());

    let direct = fetch(&url).await.unwrap_err();
    assert_eq!((direct.code, direct.message.contains("refused")), (FailureCode::Unreachable, true));
    let proxied = fetch_with(Config { proxy: url.parse().ok(), ..config() }, &url).await.unwrap_err();
    assert_eq!((proxied.code, proxied.message.contains("GISTMARK_FETCH_PROXY")), (FailureCode::Network, true));
    assert!(!(direct.message + &proxied.message).contains("secret"));
}

#[tokio::test]
async fn https_to_a_plain_server_is_a_tls_failure() {
    let site = Site::serve(Router::new()).await;
    assert_eq!(fetch(&format!("https://{}/", site.address)).await.unwrap_err().code, FailureCode::Tls);
}

#[tokio::test]
async fn a_url_within_the_limit_is_fetched_however_long_escaping_makes_it() {
    let site = Site::serve(Router::new().fallback(story())).await;

    let page = fetch(&site.url(&format!("/{}", "%C3%A9".repeat(8_000)))).await.unwrap();

    assert_is_story(&page);
}
