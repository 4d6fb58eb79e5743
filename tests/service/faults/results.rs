//! Tests of results that are duplicated, late, out of order, malformed, or for a bookmark that has changed.

use gistmark_testkit::eventually;
use serde_json::{Value, json};

use super::ledger::has_its_summary;
use super::rig::{LONG_LEASE_SECS, Rig};
use super::site::CountingSite;
use crate::installation::{Deployment, in_both_deployments};

const RESULTS: &str = "scrapingresult.queue";

in_both_deployments!(a_bookmark_may_be_deleted_or_changed_while_its_page_is_fetched);

async fn a_bookmark_may_be_deleted_or_changed_while_its_page_is_fetched(deployment: Deployment) {
    let (site, rig) = (CountingSite::serve().await, Rig::start(deployment, 1, LONG_LEASE_SECS).await);
    let (client, mut paths) = (rig.client(), Vec::new());
    for topic in ["held-deleted", "held-moved", "held-renamed"] {
        paths.push(client.save(&site.url(topic)).await);
        site.visited(topic, 1).await;
    }
    let [deleted, moved, renamed] = &paths[..] else { unreachable!() };
    client.delete(deleted).await.expect(204);
    client.patch(moved, json!({ "url": site.url("otters") })).await.expect(200);
    client.patch(renamed, json!({ "title": "For Sunday" })).await.expect(200);
    let before = client.settled(moved).await;

    site.release();

    let dropped = async || (rig.server.output().matches("dropped a result").count() == 2).then_some(());
    eventually("two results to be dropped", dropped).await;
    let renamed = client.settled(renamed).await;
    assert!(has_its_summary(&renamed) && has_its_summary(&before));
    assert_eq!(renamed["title"], "For Sunday");
    assert_eq!(client.list("/bookmarks").await, [renamed, before]);
}

/// An api without workers. The test takes its tasks and publishes the results.
struct FakeWorker(Rig);

impl FakeWorker {
    async fn take_task(&self) -> Value {
        self.0.installation.queues().take("tasks.queue").await
    }

    async fn send_result(&self, task: &Value, mut fields: Value) {
        (fields["url"], fields["task_id"]) = (task["url"].clone(), task["task_id"].clone());
        self.0.installation.queues().publish(RESULTS, fields).await;
    }

    /// Returns the bookmark after all results so far have been handled. Results are handled in order, so this sends one
    /// more and waits for it.
    async fn bookmark_after_results(&self, path: &str) -> Value {
        let (client, url) = (self.0.client(), "https://last.example/");
        let last = client.keep(json!({ "url": url })).await;
        self.send_result(&json!({ "url": url }), json!({ "summary": "the last" })).await;
        let is_done = async || (client.get(&last).await.expect(200)["status"] == "done").then_some(());
        eventually("the last result", is_done).await;
        client.delete(&last).await.expect(204);
        client.get(path).await.expect(200)
    }
}

#[tokio::test]
async fn results_may_come_twice_and_out_of_order() {
    let worker = FakeWorker(Rig::start(Deployment::Split, 0, LONG_LEASE_SECS).await);
    let path = worker.0.client().save("https://a.example/").await;
    let first = worker.take_task().await;
    worker.send_result(&first, json!({ "summary": "old" })).await;
    let once = worker.bookmark_after_results(&path).await;

    worker.send_result(&first, json!({ "summary": "old" })).await;
    assert_eq!(worker.bookmark_after_results(&path).await, once);

    worker.0.client().post(&format!("{path}/refresh"), json!({})).await.expect(202);
    worker.send_result(&worker.take_task().await, json!({ "summary": "new" })).await;
    worker.send_result(&first, json!({ "summary": "old" })).await;
    worker.send_result(&first, json!({ "failure": { "code": "http", "status": 404 } })).await;
    let last = worker.bookmark_after_results(&path).await;
    assert_eq!((&last["status"], &last["summary"]), (&json!("done"), &json!("new")));
}

#[tokio::test]
async fn a_result_is_accepted_after_its_lease_expired() {
    let worker = FakeWorker(Rig::start(Deployment::Split, 0, 1).await);
    let path = worker.0.client().save("https://a.example/").await;
    let (first, again) = (worker.take_task().await, worker.take_task().await);

    worker.send_result(&first, json!({ "summary": "late" })).await;
    worker.send_result(&again, json!({ "failure": { "code": "timeout" } })).await;

    let bookmark = worker.bookmark_after_results(&path).await;
    assert_eq!((&bookmark["status"], &bookmark["summary"]), (&json!("done"), &json!("late")));
}

#[tokio::test]
async fn a_bad_message_does_not_block_later_ones() {
    let worker = FakeWorker(Rig::start(Deployment::Split, 0, LONG_LEASE_SECS).await);
    let (queues, url) = (worker.0.installation.queues(), "https://a.example/");
    let path = worker.0.client().save(url).await;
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

    assert_eq!(worker.bookmark_after_results(&path).await["status"], "done");
    for message in unreadable {
        assert!(queues.take_text("dead.queue").await == message, "{message:.40} is not in the dead queue");
    }
    assert_eq!(queues.waiting("dead.queue").await, 0);
}
