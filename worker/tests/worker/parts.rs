use std::time::Duration;

use axum::Router;
use axum::extract::Path;
use axum::response::Html;
use axum::routing::{MethodRouter, get};
use gistmark_queue::{Page, Task};
use gistmark_testkit::Site;
use gistmark_worker::{Config, Worker};

use crate::support::*;

fn part(number: u32, parts: u32) -> String {
    let paragraphs = ["rose over the steps", "covered the lower meadow", "left weed on the fence"].map(|event| {
        format!(
            "<p>On day {number} of the survey the water {event}, and the keeper wrote the hour down in the book.</p>"
        )
    });
    let next = if number < parts { format!("<a rel=next href=/long/{}>Next</a>", number + 1) } else { String::new() };
    format!(
        "<title>The survey</title><article>{}</article><nav>Page {number} of {parts} {next}</nav>",
        paragraphs.concat()
    )
}

/// Serves an article of `parts` pages, of which `/long/3` may be replaced.
async fn long_article(parts: u32, third: Option<MethodRouter>) -> (Site, Requests) {
    let later = async move |Path(number): Path<u32>| Html(part(number, parts));
    let router = Router::new().route("/long", answer(200, &[HTML], part(1, parts))).route("/long/{number}", get(later));
    let requests = Requests::default();
    let router = third.into_iter().fold(router, |router, route| router.route("/long/3", route));
    (Site::serve(requests.watch(router)).await, requests)
}

fn unpaced() -> Config {
    Config { host_delay: Duration::ZERO, ..config() }
}

fn days(page: &Page) -> Vec<u32> {
    let has =
        |day: &u32| [&page.text, &page.html].iter().all(|text| text.as_ref().unwrap().contains(&format!("day {day} ")));
    (1..20).filter(has).collect()
}

#[tokio::test]
async fn all_parts_are_read_up_to_ten() {
    for (parts, read) in [(2, 2), (15, 10)] {
        let (site, requests) = long_article(parts, None).await;
        let page = fetch_with(unpaced(), &site.url("/long")).await.unwrap();
        assert_eq!((days(&page), requests.uris().len()), ((1..=read).collect(), read as usize));
        assert_eq!(page.final_url, Some(site.url("/long")));
    }
}

#[tokio::test]
async fn a_failing_part_costs_only_itself_and_those_after_it() {
    let elsewhere = Requests::default();
    let other_site = Site::serve_on([127, 0, 0, 2], elsewhere.watch(Router::new().route("/", story()))).await;
    for third in [
        answer(500, &[], ""),
        answer(200, &[("content-type", "text/plain")], "On day 3 of the survey nothing happened."),
        redirect(302, "/long"),
        redirect(302, &other_site.url("/")),
    ] {
        let (site, _) = long_article(5, Some(third)).await;
        let config = Config { fetch_allow: "127.0.0.1,127.0.0.2".parse().unwrap(), ..unpaced() };
        assert_eq!(days(&fetch_with(config, &site.url("/long")).await.unwrap()), [1, 2]);
    }
    assert!(elsewhere.uris().is_empty());
}

#[tokio::test]
async fn no_part_is_fetched_if_the_pause_before_it_would_outlast_the_lease() {
    let (site, requests) = long_article(2, None).await;
    let config = Config { host_delay: Duration::from_secs(20), lease: Duration::from_secs(30), ..config() };
    assert_eq!(days(&fetch_with(config, &site.url("/long")).await.unwrap()), [1]);
    assert_eq!(requests.uris(), ["/long"]);
}

#[tokio::test]
async fn nothing_is_fetched_for_a_file_or_a_page_sent_by_a_browser() {
    let (site, requests) = long_article(2, None).await;
    let html = format!("<link rel=canonical href={}>{}", site.url("/long"), part(1, 2));
    let worker = Worker::new(unpaced()).unwrap();
    assert_eq!(days(&worker.process(&Task { html: Some(html.clone()), ..task(&site.url("/long")) }).await.page), [1]);
    assert_eq!(days(&worker.process_file(None, || Ok(std::io::Cursor::new(html))).await.unwrap()), [1]);
    assert!(requests.uris().is_empty());
}
