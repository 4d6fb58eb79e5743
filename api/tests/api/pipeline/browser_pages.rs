//! Pages that a browser sends in place of a fetch.

use gistmark_queue::Task;
use gistmark_testkit::{Client, Engine, on_both_databases};
use serde_json::{Value, json};

use crate::support::{DAY, TestApi, http_failure, pick};

on_both_databases!(
    the_worker_is_given_the_page_and_no_fetch_replaces_it,
    a_sent_page_replaces_a_fetched_one_and_revives_its_link,
    a_newer_page_from_the_browser_wins,
    a_leased_fetch_does_not_replace_browser_html,
    a_sent_page_never_reaches_another_account,
    empty_browser_html_does_not_block_a_later_fetch,
    a_browser_page_can_be_marked_dead_once_a_worker_has_reached_it,
    a_page_waiting_to_be_read_survives_the_trash,
);

const URL: &str = "https://members.example/minutes";

async fn send_page(client: &Client, html: &str) -> String {
    let answer = client.post("/bookmarks", json!({ "url": URL, "html": html })).await;
    answer.header("location").strip_prefix(&client.base).expect(&answer.text).to_owned()
}

fn page(text: &str) -> Value {
    json!({ "title": text, "summary": text, "text": text })
}

/// Sends a page that says "Secret." and has it read. Returns the bookmark's path.
async fn save_secret(app: &TestApi) -> String {
    let path = send_page(&app.client, "<p>Secret.").await;
    let task = app.take_task().await;
    assert_eq!((task.url.as_str(), task.html.as_deref()), (URL, Some("<p>Secret.")));
    app.answer(&task, page("Secret.")).await;
    path
}

/// The bookmark's status, whether its page is a browser's, its summary and its article.
async fn shown(client: &Client, path: &str) -> Value {
    let mut bookmark = client.get(path).await.expect(200);
    bookmark["text"] = client.get(&format!("{path}/content")).await.expect(200)["text"].take();
    pick(&bookmark, "status from_browser summary text")
}

fn secret() -> Value {
    json!(["done", true, "Secret.", "Secret."])
}

async fn the_worker_is_given_the_page_and_no_fetch_replaces_it(engine: Engine) {
    let app = TestApi::start(engine).await;
    let path = save_secret(&app).await;
    let unreachable = json!({ "failure": { "code": "unreachable" } });
    app.save_read("https://other.example/", page("Other.")).await;

    for answer in [http_failure(404), unreachable.clone(), unreachable.clone(), unreachable, page("Sign in.")] {
        let answer = |url: &str| if url == URL { answer.clone() } else { page("Other.") };
        assert!(app.check_links_after(91 * DAY, answer).await.contains(&URL.to_owned()));
        assert_eq!(shown(&app.client, &path).await, secret());
        assert_ne!(app.bookmark(&path).await["link"]["state"], "dead");
    }

    app.refresh(&path).await;
    let task = app.take_task().await;
    assert_eq!(task.html, None);
    app.answer(&task, page("Sign in.")).await;
    app.apply(json!({ "url": URL, "summary": "Unasked." })).await;
    assert_eq!(shown(&app.client, &path).await, secret());
}

async fn a_sent_page_replaces_a_fetched_one_and_revives_its_link(engine: Engine) {
    let app = TestApi::start(engine).await;
    let path = app.save_read(URL, page("Sign in.")).await;
    app.check_links_after(91 * DAY, |_| http_failure(404)).await;
    assert_eq!(app.bookmark(&path).await["link"]["state"], "dead");

    assert_eq!(save_secret(&app).await, path);

    assert_eq!(shown(&app.client, &path).await, secret());
    assert_eq!(app.bookmark(&path).await["link"]["state"], "unknown");
    assert_eq!(app.client.list("/bookmarks?q=sign").await.len(), 0);
}

async fn a_newer_page_from_the_browser_wins(engine: Engine) {
    let app = TestApi::start(engine).await;
    send_page(&app.client, "<p>Draft.").await;
    let older = app.take_task().await;

    let path = save_secret(&app).await;
    app.answer(&older, page("Draft.")).await;

    assert_eq!(shown(&app.client, &path).await, secret());
}

async fn a_leased_fetch_does_not_replace_browser_html(engine: Engine) {
    let app = TestApi::start(engine).await;
    let path = app.client.save(URL).await;
    let fetch = app.take_task().await;
    send_page(&app.client, "<p>Secret.").await;
    let reading = app.take_task().await;

    app.answer(&fetch, page("Sign in.")).await;
    app.apply(json!({ "url": URL, "summary": "Sign in." })).await;
    assert_eq!(shown(&app.client, &path).await, json!(["pending", false, null, null]));

    app.answer(&reading, page("Secret.")).await;
    assert_eq!(shown(&app.client, &path).await, secret());
}

async fn a_sent_page_never_reaches_another_account(engine: Engine) {
    let app = TestApi::start(engine).await;
    let (ann, bob, eve) = (app.account("ann").await, app.account("bob").await, app.account("eve").await);
    let (anns, bobs) = (send_page(&ann, "<p>Secret.").await, bob.save(URL).await);
    let eves = send_page(&eve, "<p>Mine.").await;
    let tasks = app.take_tasks().await;
    let task = |html| -> &Task { tasks.iter().find(|task| task.html.as_deref() == html).unwrap() };

    // A result may come twice, or after its bookmark has gone.
    for _ in 0..2 {
        app.answer(task(Some("<p>Secret.")), page("Secret.")).await;
    }
    eve.delete(&eves).await.expect(204);
    app.answer(task(Some("<p>Mine.")), page("Mine.")).await;
    assert_eq!(shown(&bob, &bobs).await, json!(["pending", false, null, null]));

    app.answer(task(None), page("Sign in.")).await;
    assert_eq!(shown(&ann, &anns).await, secret());
    assert_eq!(shown(&bob, &bobs).await, json!(["done", false, "Sign in.", "Sign in."]));
    assert_eq!(bob.list("/bookmarks?q=secret").await.len(), 0);
}

async fn empty_browser_html_does_not_block_a_later_fetch(engine: Engine) {
    let app = TestApi::start(engine).await;
    let path = send_page(&app.client, "<canvas></canvas>").await;
    app.answer(&app.take_task().await, json!({ "summary": "" })).await;

    app.refresh(&path).await;
    app.answer(&app.take_task().await, page("Public.")).await;

    assert_eq!(shown(&app.client, &path).await, json!(["done", false, "Public.", "Public."]));
}

async fn a_browser_page_can_be_marked_dead_once_a_worker_has_reached_it(engine: Engine) {
    let app = TestApi::start(engine).await;
    let path = save_secret(&app).await;

    app.check_links_after(91 * DAY, |_| json!({ "failure": { "code": "needs_scripts" } })).await;
    app.check_links_after(91 * DAY, |_| http_failure(410)).await;

    assert_eq!(app.bookmark(&path).await["link"]["state"], "dead");
    assert_eq!(shown(&app.client, &path).await, secret());
}

async fn a_page_waiting_to_be_read_survives_the_trash(engine: Engine) {
    let app = TestApi::start(engine).await;
    let path = send_page(&app.client, "<p>Secret.").await;

    app.client.delete(&path).await.expect(204);
    app.client.send("POST", &format!("{path}/restore"), "").await.expect(200);

    assert_eq!(app.take_task().await.html.as_deref(), Some("<p>Secret."));
}
