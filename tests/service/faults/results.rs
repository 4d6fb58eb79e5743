//! Results that come twice, late, out of order, broken, or for what is no longer there.

use gistmark_testkit::eventually;
use serde_json::{Value, json};

use super::ledger::has_its_summary;
use super::pages::Pages;
use super::rig::{LONG_LEASE_SECS, Rig};
use crate::installation::{Form, in_both_forms};

const RESULTS: &str = "scrapingresult.queue";

in_both_forms!(a_bookmark_may_be_deleted_or_changed_while_its_page_is_fetched);

async fn a_bookmark_may_be_deleted_or_changed_while_its_page_is_fetched(form: Form) {
    let (pages, rig) = (Pages::serve().await, Rig::start(form, 1, LONG_LEASE_SECS).await);
    let (client, mut paths) = (rig.client(), Vec::new());
    for topic in ["held-deleted", "held-moved", "held-renamed"] {
        paths.push(client.save(&pages.url(topic)).await);
        pages.visited(topic, 1).await;
    }
    let [deleted, moved, renamed] = &paths[..] else { unreachable!() };
    client.delete(deleted).await.expect(204);
    client.patch(moved, json!({ "url": pages.url("otters") })).await.expect(200);
    client.patch(renamed, json!({ "title": "For Sunday" })).await.expect(200);
    let before = client.settled(moved).await;

    pages.release();

    let dropped = async || (rig.server.output().matches("dropped a result").count() == 2).then_some(());
    eventually("two results to be dropped", dropped).await;
    let renamed = client.settled(renamed).await;
    assert!(has_its_summary(&renamed) && has_its_summary(&before));
    assert_eq!(renamed["title"], "For Sunday");
    assert_eq!(client.list("/bookmarks").await, [renamed, before]);
}

/// An api without workers: the test takes their part.
struct Stage(Rig);

impl Stage {
    async fn take_task(&self) -> Value {
        self.0.installation.queues().take("tasks.queue").await
    }

    async fn answer(&self, task: &Value, mut fields: Value) {
        (fields["url"], fields["task_id"]) = (task["url"].clone(), task["task_id"].clone());
        self.0.installation.queues().publish(RESULTS, fields).await;
    }

    /// The bookmark once every result so far has had its turn, which is when one more sent after them has.
    async fn outcome(&self, path: &str) -> Value {
        let (client, url) = (self.0.client(), "https://last.example/");
        let last = client.keep(json!({ "url": url })).await;
        self.answer(&json!({ "url": url }), json!({ "summary": "the last" })).await;
        let is_done = async || (client.get(&last).await.expect(200)["status"] == "done").then_some(());
        eventually("the last result", is_done).await;
        client.delete(&last).await.expect(204);
        client.get(path).await.expect(200)
    }
}

#[tokio::test]
async fn results_may_come_twice_and_out_of_order() {
    let stage = Stage(Rig::start(Form::Split, 0, LONG_LEASE_SECS).await);
    let path = stage.0.client().save("https://a.example/").await;
    let first = stage.take_task().await;
    stage.answer(&first, json!({ "summary": "old" })).await;
    let once = stage.outcome(&path).await;

    stage.answer(&first, json!({ "summary": "old" })).await;
    assert_eq!(stage.outcome(&path).await, once);

    stage.0.client().post(&format!("{path}/refresh"), json!({})).await.expect(202);
    stage.answer(&stage.take_task().await, json!({ "summary": "new" })).await;
    stage.answer(&first, json!({ "summary": "old" })).await;
    stage.answer(&first, json!({ "failure": { "code": "http", "status": 404 } })).await;
    let last = stage.outcome(&path).await;
    assert_eq!((&last["status"], &last["summary"]), (&json!("done"), &json!("new")));
}

#[tokio::test]
async fn a_result_is_welcome_after_its_lease_ran_out() {
    let stage = Stage(Rig::start(Form::Split, 0, 1).await);
    let path = stage.0.client().save("https://a.example/").await;
    let (first, again) = (stage.take_task().await, stage.take_task().await);

    stage.answer(&first, json!({ "summary": "late" })).await;
    stage.answer(&again, json!({ "failure": { "code": "timeout" } })).await;

    let bookmark = stage.outcome(&path).await;
    assert_eq!((&bookmark["status"], &bookmark["summary"]), (&json!("done"), &json!("late")));
}

#[tokio::test]
async fn no_message_holds_up_the_ones_behind_it() {
    let stage = Stage(Rig::start(Form::Split, 0, LONG_LEASE_SECS).await);
    let (queues, url) = (stage.0.installation.queues(), "https://a.example/");
    let path = stage.0.client().save(url).await;
    let unreadable = [
        String::new(),
        "[]".to_owned(),
        "[".repeat(100_000),
        json!({ "url": url }).to_string(),
        json!({ "url": url, "summary": 7 }).to_string(),
        json!({ "url": url, "summary": "long ".repeat(900_000) }).to_string(),
    ];
    let odd = [
        json!({ "url": "", "summary": "no address" }),
        json!({ "url": url, "task_id": "1.1.-9223372036854775808", "failure": { "code": "" } }),
        json!({ "url": url, "summary": "with a \0 in it", "text": "\0", "published": "never", "moved_to": "?" }),
    ];

    for message in unreadable.iter().cloned().chain(odd.iter().map(Value::to_string)) {
        queues.publish(RESULTS, message).await;
    }

    assert_eq!(stage.outcome(&path).await["status"], "done");
    for message in unreadable {
        assert!(queues.take_text("dead.queue").await == message, "{message:.40} was not set aside");
    }
    assert_eq!(queues.waiting("dead.queue").await, 0);
}
