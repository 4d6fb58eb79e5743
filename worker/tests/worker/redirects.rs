use axum::Router;
use axum::extract::Path;
use axum::http::{HeaderValue, StatusCode, header};
use axum::routing::{MethodRouter, get};
use gistmark_queue::FailureCode;
use gistmark_testkit::{Site, article};

use crate::support::*;

/// A site with the story at `/story`, and these routes beside it.
async fn site<const N: usize>(requests: &Requests, routes: [(&str, MethodRouter); N]) -> Site {
    let router = routes.into_iter().fold(Router::new(), |router, (path, route)| router.route(path, route));
    Site::serve(requests.watch(router.route("/story", story()))).await
}

fn every_way_to(target: &str) -> Vec<MethodRouter> {
    let meta = format!("<META HTTP-EQUIV='Refresh' CONTENT=\"0; URL={}\">", target.replace('&', "&amp;"));
    let mut ways = Vec::from([301, 302, 303, 307, 308].map(|status| redirect(status, target)));
    ways.push(answer(200, &[("refresh", &format!("0; url={target}"))], ""));
    ways.push(answer(200, &[HTML], format!("<title>Moved</title>{meta}<p>One moment, please.")));
    ways.push(answer(200, &[HTML], format!("<noscript>{meta}</noscript><script>go()</script>")));
    ways
}

#[tokio::test]
async fn every_sort_of_redirect_is_followed() {
    for way in every_way_to("story?a=1&b=茶") {
        let site = site(&Requests::default(), [("/go", way)]).await;
        let page = fetch(&site.url("/go#part")).await.unwrap();
        assert_is_story(&page);
        assert_eq!(page.final_url.unwrap(), site.url("/story?a=1&b=%E8%8C%B6#part"));
    }
}

#[tokio::test]
async fn every_sort_passes_the_address_guard() {
    let requests = Requests::default();
    let private = Site::serve_on([127, 0, 0, 2], requests.watch(Router::new().route("/", story()))).await;
    for way in every_way_to(&private.url("/")) {
        assert_eq!(fetch_at("/go", way).await.unwrap_err().code, FailureCode::Blocked);
    }
    assert!(requests.uris().is_empty());
}

#[tokio::test]
async fn every_sort_counts_towards_the_limit() {
    for (there, back) in every_way_to("/b").into_iter().zip(every_way_to("/a")) {
        let requests = Requests::default();
        let site = site(&requests, [("/a", there), ("/b", back)]).await;
        assert_eq!(fetch(&site.url("/a")).await.unwrap_err().code, FailureCode::Redirects);
        assert_eq!(requests.uris().len(), 11);
    }
}

#[tokio::test]
async fn ten_redirects_are_within_the_limit() {
    let count_down = async |Path(left): Path<u8>| {
        axum::response::Redirect::temporary(&if left == 1 { "/story".into() } else { format!("/hop/{}", left - 1) })
    };
    let site = site(&Requests::default(), [("/hop/{left}", get(count_down))]).await;
    assert_is_story(&fetch(&site.url("/hop/10")).await.unwrap());
}

#[tokio::test]
async fn a_redirect_to_no_web_address_is_a_failure() {
    for way in every_way_to("mailto:me@a.example").into_iter().chain([redirect(302, "http://["), answer(302, &[], "")])
    {
        assert_eq!(fetch_at("/go", way).await.unwrap_err().code, FailureCode::Redirects);
    }
}

#[tokio::test]
async fn a_refresh_that_is_no_redirect_leaves_the_page_as_it_is() {
    let padding = format!("<!--{:5000}-->", "");
    for head in [
        "<meta http-equiv=refresh content=5>",
        "<meta http-equiv=refresh content='900; url=/logout'>",
        "<!-- <meta http-equiv=refresh content='0; url=/old'> -->",
        "<noscript><meta http-equiv=refresh content='0; url=/enable-scripts'></noscript>",
    ] {
        assert_is_story(&fetch_body(&[HTML], format!("{head}{}{padding}", article("tides"))).await.unwrap());
    }
}

#[tokio::test]
async fn a_location_that_is_not_utf_8_goes_back_byte_for_byte() {
    let location = HeaderValue::from_bytes(b"/story?q=caf\xe9 noir").unwrap();
    let requests = Requests::default();
    let site = site(&requests, [("/go", get(async || (StatusCode::FOUND, [(header::LOCATION, location)])))]).await;
    fetch(&site.url("/go")).await.unwrap();
    assert_eq!(requests.uris()[1], "/story?q=caf%E9%20noir");
}

#[tokio::test]
async fn a_link_has_moved_as_far_as_its_first_permanent_redirects_go() {
    let routes = [
        ("/oldest", redirect(301, "/old")),
        ("/old", redirect(308, "/current")),
        ("/current", redirect(302, "/mirror")),
        ("/mirror", redirect(301, "/story")),
    ];
    let site = site(&Requests::default(), routes).await;
    for (path, moved_to) in [("/oldest", Some("/current")), ("/current", None), ("/story", None)] {
        let page = fetch(&site.url(path)).await.unwrap();
        assert_eq!(page.moved_to, moved_to.map(|path| site.url(path)));
        assert_eq!(page.final_url.unwrap(), site.url("/story"));
    }
}

#[tokio::test]
async fn a_move_is_reported_although_the_new_address_fails() {
    let site = site(&Requests::default(), [("/old", redirect(301, "/new")), ("/new", answer(404, &[], ""))]).await;
    let result = gistmark_worker::Worker::new(config()).unwrap().process(&task(&site.url("/old"))).await;
    assert_eq!((result.failure.unwrap().status, result.page.moved_to), (Some(404), Some(site.url("/new"))));
}

#[tokio::test]
async fn cookies_last_for_one_fetch_and_keep_to_their_scope() {
    let headers = [("location", "/story"), ("set-cookie", "seen=a%20b"), ("set-cookie", "other=1; Path=/other")];
    let requests = Requests::default();
    let site = site(&requests, [("/go", answer(302, &headers, ""))]).await;
    let worker = gistmark_worker::Worker::new(config()).unwrap();
    for path in ["/go", "/story"] {
        assert_is_story(&worker.process(&task(&site.url(path))).await.page);
    }
    assert_eq!(requests.header("cookie"), ["", "seen=a%20b", ""]);
}

#[tokio::test]
async fn credentials_in_a_link_stay_with_their_origin() {
    let requests = Requests::default();
    let elsewhere = site(&requests, []).await;
    let home = site(&requests, [("/a", redirect(301, "/b")), ("/b", redirect(302, &elsewhere.url("/story")))]).await;
    let page = fetch(&format!("http://ada:p%40ss@{}/a", home.address)).await.unwrap();
    assert_eq!(requests.header("authorization"), ["Basic YWRhOnBAc3M=", "Basic YWRhOnBAc3M=", ""]);
    assert_eq!(page.moved_to.unwrap(), home.url("/b"));
}

#[tokio::test]
async fn a_refresh_for_browsers_without_scripts_is_followed_only_from_an_empty_page() {
    let refresh = "<noscript><meta http-equiv=refresh content='0;url=/story'></noscript>";
    let script = format!("<script>{}</script>", "go();".repeat(2_000));
    for (page, title) in [(article("herons"), "About herons"), (format!("{script}<p>One moment."), "About tides")] {
        let site = site(&Requests::default(), [("/go", answer(200, &[HTML], format!("{refresh}{page}")))]).await;
        assert_eq!(fetch(&site.url("/go")).await.unwrap().title.unwrap(), title);
    }
}
