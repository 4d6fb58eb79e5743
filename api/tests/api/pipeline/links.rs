//! Dead and moved links.

use std::time::Duration;

use gistmark_api::Config;
use gistmark_testkit::{Engine, on_both_databases};
use serde_json::{Value, json};

use crate::support::{DAY, TestApi, config_without_host_limits, http_failure, pick};

on_both_databases!(
    a_check_distinguishes_dead_moved_and_temporarily_failing_links,
    a_link_is_checked_once_per_interval_without_changing_the_saved_page,
    a_dead_link_keeps_its_article_and_may_come_back,
    a_refresh_counts_as_a_check,
    a_moved_link_can_be_updated_to_its_new_url,
    a_moved_link_whose_new_url_is_already_saved_is_a_duplicate,
    a_link_is_dead_if_its_host_stays_unreachable,
    a_successful_check_resets_the_count_of_failures,
    weeks_without_a_network_mark_no_link_as_dead,
    an_unreachable_link_is_not_dead_unless_another_host_was_reached,
    links_never_fetched_are_never_checked,
    checks_can_be_switched_off,
    checks_are_queued_in_small_batches,
    checks_have_the_lowest_priority_and_respect_host_limits,
);

const STORY: &str = "https://a.example/news/story";

fn article() -> Value {
    json!({ "title": "Tides", "summary": "The sea is slow.", "text": "The sea is slow. It lags the moon." })
}

fn moved_to(url: &str) -> Value {
    json!({ "summary": "Something else.", "text": "Something else.", "moved_to": url, "final_url": url })
}

fn failure(code: &str) -> Value {
    json!({ "failure": { "code": code, "message": "no luck" } })
}

fn failure_after_redirect(code: &str, moved_to: &str) -> Value {
    json!({ "failure": { "code": code, "message": "no luck" }, "moved_to": moved_to })
}

async fn state(app: &TestApi, path: &str) -> Value {
    app.bookmark(path).await["link"]["state"].take()
}

async fn a_check_distinguishes_dead_moved_and_temporarily_failing_links(engine: Engine) {
    let app = TestApi::start(engine).await;
    let cases = [
        (http_failure(404), "dead"),
        (http_failure(410), "dead"),
        (moved_to("https://www.a.example/"), "dead"),
        (moved_to("https://buyer.example/en/"), "dead"),
        (moved_to("https://a.example/archive/story"), "moved"),
        (moved_to("https://a.example/?p=7"), "moved"),
        (json!({ "summary": "Back soon.", "final_url": "https://a.example/" }), "alive"),
        (failure_after_redirect("needs_scripts", "https://a.example/"), "dead"),
        (failure_after_redirect("needs_scripts", "https://b.example/story"), "moved"),
        (failure_after_redirect("challenge", "https://a.example/"), "alive"),
        (failure_after_redirect("blocked", "https://printer.lan/story"), "alive"),
        (http_failure(403), "alive"),
        (http_failure(429), "alive"),
        (http_failure(503), "alive"),
        (json!({ "failure": { "code": "challenge", "status": 404 } }), "alive"),
        (failure("blocked"), "alive"),
        (failure("timeout"), "alive"),
        (failure("unreachable"), "alive"),
    ];
    let mut paths = Vec::new();
    for nth in 0..cases.len() {
        paths.push(app.save_read(&format!("https://a.example/news/{nth}"), article()).await);
    }

    let result_for = |url: &str| cases[url.rsplit('/').next().unwrap().parse::<usize>().unwrap()].0.clone();
    app.check_links_after(91 * DAY, result_for).await;

    for (path, (answer, expected)) in paths.iter().zip(&cases) {
        assert_eq!(state(&app, path).await, *expected, "after {answer}");
    }
    assert_eq!(app.client.list("/bookmarks?link=dead").await.len(), 5);
    assert_eq!(pick(&app.client.get("/bookmarks/stats").await.expect(200), "dead moved"), json!([5, 3]));
}

async fn a_link_is_checked_once_per_interval_without_changing_the_saved_page(engine: Engine) {
    let app =
        TestApi::with_config(engine, Config { recheck_interval: Some(10 * DAY), ..config_without_host_limits() }).await;
    let path = app.save_read(STORY, article()).await;
    let before = app.bookmark(&path).await;
    let for_sale = |_: &str| json!({ "title": "For sale", "summary": "Buy this name.", "text": "Buy this name." });

    for _ in 0..2 {
        assert_eq!(app.check_links_after(9 * DAY, for_sale).await, [""; 0]);
        assert_eq!(app.check_links_after(2 * DAY, for_sale).await, [STORY]);
    }

    let after = app.bookmark(&path).await;
    let kept = "title summary status updated link.state";
    assert_eq!(pick(&after, kept), pick(&before, kept));
    assert!(after["link"]["checked"].as_str() > before["link"]["checked"].as_str());
}

async fn a_dead_link_keeps_its_article_and_may_come_back(engine: Engine) {
    let app = TestApi::start(engine).await;
    let path = app.save_read(STORY, article()).await;
    let content = app.bookmark(&format!("{path}/content")).await;

    let answers = [
        (moved_to("https://a.example/"), "dead"),
        (http_failure(404), "dead"),
        (http_failure(503), "dead"),
        (failure("unreachable"), "dead"),
        (article(), "alive"),
    ];
    for (answer, expected) in answers {
        assert_eq!(app.check_links_after(91 * DAY, |_| answer.clone()).await, [STORY]);
        let shown = pick(&app.bookmark(&path).await, "link.state status title summary");
        assert_eq!(shown, json!([expected, "done", "Tides", "The sea is slow."]));
        assert_eq!(app.bookmark(&format!("{path}/content")).await, content);
        assert_eq!(app.client.list("/bookmarks?q=moon").await.len(), 1);
    }
}

async fn a_refresh_counts_as_a_check(engine: Engine) {
    let app = TestApi::start(engine).await;
    let path = app.save_read(STORY, article()).await;
    app.pass(80 * DAY);

    app.refresh(&path).await;
    app.answer(&app.take_task().await, moved_to("https://a.example/")).await;

    let shown = pick(&app.bookmark(&path).await, "link.state failure.code summary");
    assert_eq!(shown, json!(["dead", "gone", "The sea is slow."]));
    assert_eq!(app.check_links_after(80 * DAY, |_| article()).await, [""; 0]);
    assert_eq!(app.check_links_after(11 * DAY, |_| article()).await, [STORY]);
    assert_eq!(pick(&app.bookmark(&path).await, "link.state status failure"), json!(["alive", "done", null]));
}

async fn a_moved_link_can_be_updated_to_its_new_url(engine: Engine) {
    let app = TestApi::start(engine).await;
    let path = app.save_read(&format!("{STORY}#part-2"), article()).await;
    app.check_links_after(91 * DAY, |_| moved_to("https://b.example/story")).await;
    let link = app.bookmark(&path).await["link"].take();
    assert_eq!(pick(&link, "state moved_to"), json!(["moved", "https://b.example/story#part-2"]));

    let updated = app.client.patch(&path, json!({ "url": link["moved_to"] })).await.expect(200);

    assert_eq!(pick(&updated, "summary has_content link.moved_to"), json!(["The sea is slow.", true, null]));
    app.answer(&app.take_task().await, article()).await;
    assert_eq!(state(&app, &path).await, "alive");
}

async fn a_moved_link_whose_new_url_is_already_saved_is_a_duplicate(engine: Engine) {
    let app = TestApi::start(engine).await;
    let (old, new) = (app.save_read(STORY, article()).await, "https://b.example/story");
    app.client.keep(json!({ "url": new })).await;
    app.check_links_after(91 * DAY, |_| moved_to(new)).await;

    app.client.patch(&old, json!({ "url": new })).await.expect_problem(409, "already has this url");

    assert_eq!(pick(&app.bookmark(&old).await, "url link.state"), json!([STORY, "moved"]));
    assert_eq!(app.client.column(&format!("{old}/duplicates"), "url").await, [new]);
}

/// Returns the results of a network on which only the host of [`STORY`] is unreachable.
fn only_story_is_unreachable(url: &str) -> Value {
    if url == STORY { failure("unreachable") } else { article() }
}

async fn a_link_is_dead_if_its_host_stays_unreachable(engine: Engine) {
    let app = TestApi::start(engine).await;
    let path = app.save_read(STORY, article()).await;
    let other = app.save_read("https://b.example/", article()).await;
    app.check_links_after(91 * DAY, only_story_is_unreachable).await;

    for _ in 0..3 {
        app.refresh(&path).await;
        app.check_links_after(Duration::ZERO, only_story_is_unreachable).await;
    }
    assert_eq!(state(&app, &path).await, "alive", "misses on one day count once");

    app.check_links_after(3 * DAY, only_story_is_unreachable).await;
    assert_eq!(state(&app, &path).await, "alive");
    app.check_links_after(3 * DAY, only_story_is_unreachable).await;
    assert_eq!([state(&app, &path).await, state(&app, &other).await], ["dead", "alive"]);
    assert_eq!(app.check_links_after(3 * DAY, only_story_is_unreachable).await, [""; 0]);
}

async fn a_successful_check_resets_the_count_of_failures(engine: Engine) {
    let app = TestApi::start(engine).await;
    let path = app.save_read(STORY, article()).await;
    app.save_read("https://b.example/", article()).await;

    for _ in 0..2 {
        app.check_links_after(91 * DAY, only_story_is_unreachable).await;
        app.check_links_after(3 * DAY, only_story_is_unreachable).await;
        assert_eq!(state(&app, &path).await, "alive");
        app.check_links_after(3 * DAY, |_| article()).await;
    }
}

async fn weeks_without_a_network_mark_no_link_as_dead(engine: Engine) {
    let app = TestApi::start(engine).await;
    for url in [STORY, "https://b.example/", "https://slow.example/", "http://printer.lan/"] {
        app.save_read(url, article()).await;
    }
    let offline = |url: &str| match url {
        "http://printer.lan/" => article(),
        "https://slow.example/" => failure("timeout"),
        _ => failure("unreachable"),
    };

    app.pass(90 * DAY);
    for _ in 0..8 {
        app.refresh("/bookmarks/3").await;
        app.refresh("/bookmarks/4").await;
        assert_eq!(app.check_links_after(3 * DAY, offline).await.len(), 4);
    }

    assert_eq!(app.client.list("/bookmarks?link=alive").await.len(), 4);
    app.check_links_after(3 * DAY, |_| article()).await;
    assert_eq!(app.check_links_after(3 * DAY, |_| article()).await, [""; 0], "no doubt is left");
}

async fn an_unreachable_link_is_not_dead_unless_another_host_was_reached(engine: Engine) {
    let app = TestApi::start(engine).await;
    let path = app.save_read(STORY, article()).await;

    for days in [91, 3, 3, 3] {
        assert_eq!(app.check_links_after(days * DAY, only_story_is_unreachable).await, [STORY]);
    }

    assert_eq!(state(&app, &path).await, "alive");
    app.check_links_after(3 * DAY, |_| http_failure(404)).await;
    assert_eq!(state(&app, &path).await, "dead");
}

async fn links_never_fetched_are_never_checked(engine: Engine) {
    let app = TestApi::start(engine).await;
    app.client.keep(json!({ "url": STORY })).await;
    app.import("https://b.example/\n").await;

    assert_eq!(app.check_links_after(1000 * DAY, |_| article()).await, [""; 0]);
    assert_eq!(app.client.list("/bookmarks?link=unknown").await.len(), 2);
}

async fn checks_can_be_switched_off(engine: Engine) {
    let app = TestApi::with_config(engine, Config { recheck_interval: None, ..config_without_host_limits() }).await;
    let path = app.save_read(STORY, article()).await;
    app.refresh(&path).await;
    app.check_links_after(Duration::ZERO, only_story_is_unreachable).await;

    assert_eq!(app.check_links_after(1000 * DAY, |_| article()).await, [""; 0]);
}

async fn checks_are_queued_in_small_batches(engine: Engine) {
    let app = TestApi::start(engine).await;
    for nth in 0..45 {
        app.save_read(&format!("https://{nth}.example/"), article()).await;
    }
    app.pass(91 * DAY);

    // Running maintenance again adds no checks while a full batch is waiting.
    app.api.upkeep().await.unwrap();
    assert_eq!(app.check_links_after(Duration::ZERO, |_| article()).await.len(), 20);

    let retry_tomorrow = |_: &str| json!({ "failure": { "code": "http", "status": 429, "retry_after_secs": 86_400 } });
    assert_eq!(app.check_links_after(Duration::ZERO, retry_tomorrow).await.len(), 20);
    assert_eq!(app.check_links_after(Duration::ZERO, |_| article()).await.len(), 5);
}

async fn checks_have_the_lowest_priority_and_respect_host_limits(engine: Engine) {
    let app = TestApi::with_config(engine, Config::default()).await;
    for name in ["old-1", "old-2"] {
        app.pass(DAY);
        app.save_read(&format!("https://a.example/{name}"), article()).await;
    }
    app.pass(91 * DAY);
    app.api.upkeep().await.unwrap();
    app.client.send("POST", "/bookmarks/import", "https://a.example/imported\n").await.expect(200);
    app.client.save("https://a.example/saved").await;

    let mut order = Vec::new();
    for _ in 0..4 {
        app.pass(Duration::from_secs(1));
        let tasks = app.take_tasks().await;
        assert!(tasks.len() <= 2, "{tasks:?}");
        for task in tasks {
            app.answer(&task, article()).await;
            order.push(task.url.replace("https://a.example/", ""));
        }
    }

    assert_eq!(order, ["saved", "imported", "old-1", "old-2"]);
}
