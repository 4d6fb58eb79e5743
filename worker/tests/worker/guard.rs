use axum::Router;
use gistmark_queue::FailureCode;
use gistmark_testkit::Site;
use gistmark_worker::{Config, Worker};

use crate::support::*;

async fn watched_site(ip: [u8; 4]) -> (Site, Requests) {
    let requests = Requests::default();
    (Site::serve_on(ip, requests.watch(Router::new().route("/", story()))).await, requests)
}

fn allowing(entries: &str) -> Config {
    Config { fetch_allow: entries.parse().unwrap(), ..Config::default() }
}

#[tokio::test]
async fn a_private_address_is_blocked_however_it_is_spelt() {
    let (site, requests) = watched_site([127, 0, 0, 2]).await;
    for host in ["127.0.0.2", "127.2", "2130706434", "0x7f.0.0.2", "0177.0.0.2", "127.0.0.2.", "[::ffff:127.0.0.2]"] {
        let failure = fetch(&format!("http://{host}:{}/", site.address.port())).await.unwrap_err();
        assert_eq!(failure.code, FailureCode::Blocked, "{host}");
        assert!(failure.message.contains("GISTMARK_FETCH_ALLOW") && !failure.is_passing());
    }
    assert!(requests.uris().is_empty());
}

#[tokio::test]
async fn a_name_is_judged_by_its_addresses() {
    let (site, requests) = watched_site([127, 0, 0, 1]).await;
    let url = format!("http://localhost:{}/", site.address.port());
    assert_eq!(fetch_with(Config::default(), &url).await.unwrap_err().code, FailureCode::Blocked);
    assert!(requests.uris().is_empty());
    assert_is_story(&fetch(&url).await.unwrap());
}

#[tokio::test]
async fn a_range_opens_its_addresses_and_a_name_only_itself() {
    let (site, _) = watched_site([127, 0, 0, 1]).await;
    assert_is_story(&fetch_with(allowing("127.0.0.0/31"), &site.url("/")).await.unwrap());
    assert_eq!(fetch_with(allowing("localhost"), &site.url("/")).await.unwrap_err().code, FailureCode::Blocked);
}

#[tokio::test]
async fn a_proxy_carries_what_the_guard_allows_and_nothing_else() {
    let (proxy, requests) = watched_site([127, 0, 0, 2]).await;
    let (site, direct) = watched_site([127, 0, 0, 1]).await;
    let proxy_url = format!("http://ada:secret@{}", proxy.address);
    let through_proxy = |allowed| Config { proxy: proxy_url.parse().ok(), ..allowing(allowed) };
    let by_name = format!("http://localhost:{}/", site.address.port());

    for url in [&site.url("/"), &by_name, &proxy.url("/")] {
        assert_eq!(fetch_with(through_proxy(""), url).await.unwrap_err().code, FailureCode::Blocked);
    }
    assert_is_story(&fetch_with(through_proxy("127.0.0.1"), &site.url("/")).await.unwrap());
    assert_is_story(&fetch_with(through_proxy("localhost"), &by_name).await.unwrap());

    assert_eq!(requests.uris(), [site.url("/"), by_name]);
    assert_eq!(requests.header("proxy-authorization")[0], "Basic YWRhOnNlY3JldA==");
    assert!(direct.uris().is_empty());
}

#[test]
fn a_proxy_of_an_unknown_sort_stops_the_start() {
    let error = Worker::new(Config { proxy: "ftp://127.0.0.1".parse().ok(), ..config() }).err().unwrap();
    assert!(error.to_string().contains("GISTMARK_FETCH_PROXY"));
}
