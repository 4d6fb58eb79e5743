//! Tests with the broker or the workers down. `tests/python/test_restarts.py` restarts a real broker.

use futures_util::future::join_all;
use gistmark_testkit::{Proxy, eventually};
use serde_json::json;

use super::ledger::Ledger;
use super::rig::{LONG_LEASE_SECS, Rig, SHORT_LEASE_SECS};
use super::site::CountingSite;
use crate::installation::Deployment;

const TASKS_WITH_FAILED_ATTEMPTS: &str = "SELECT COUNT(*) FROM tasks WHERE attempts + interruptions + lapses > 0";

async fn saves_continue_without_the_broker(fault: fn(&Proxy)) {
    let (site, ledger) = (CountingSite::serve().await, Ledger::default());
    let rig = Rig::start(Deployment::Split, 1, LONG_LEASE_SECS).await;
    ledger.save(5, &site, &rig.address.subscribe()).await;
    ledger.assert_all_stored(&rig.client()).await;

    fault(rig.broker());
    ledger.save(20, &site, &rig.address.subscribe()).await;

    let (status, health) = rig.wait_for_health("broker", "down").await;
    assert_eq!((status, &health["ready"], &health["database"]), (200, &json!(true), &json!("up")));
    assert_eq!(rig.installation.database.count(TASKS_WITH_FAILED_ATTEMPTS).await, 0);
    rig.broker().restore();
    ledger.assert_all_stored(&rig.client()).await;
    rig.wait_for_health("broker", "up").await;
}

#[tokio::test]
async fn saves_continue_while_the_broker_is_cut() {
    saves_continue_without_the_broker(Proxy::cut).await;
}

#[tokio::test]
async fn saves_continue_while_the_broker_is_stalled() {
    saves_continue_without_the_broker(Proxy::stall).await;
}

#[tokio::test]
async fn health_checks_of_a_stalled_broker_leak_no_connections() {
    let rig = Rig::start(Deployment::Split, 0, LONG_LEASE_SECS).await;
    rig.wait_for_health("broker", "up").await;
    rig.broker().cut();
    rig.wait_for_health("broker", "down").await;

    rig.broker().stall();
    for _ in 0..3 {
        join_all([(); 4].map(|()| rig.wait_for_health("broker", "down"))).await;
    }
    rig.broker().restore();

    rig.wait_for_health("broker", "up").await;
    eventually("one connection to publish and one to consume", async || {
        (rig.broker().open_connections() == 2).then_some(())
    })
    .await;
}

#[tokio::test]
async fn tasks_lost_with_a_deleted_queue_are_sent_again() {
    let (site, ledger) = (CountingSite::serve().await, Ledger::default());
    let mut rig = Rig::start(Deployment::Split, 0, SHORT_LEASE_SECS).await;
    ledger.save(10, &site, &rig.address.subscribe()).await;
    wait_for_queued_tasks(&rig, 10).await;

    rig.installation.queues().delete().await;
    ledger.save(10, &site, &rig.address.subscribe()).await;
    rig.add_worker();

    ledger.assert_all_stored(&rig.client()).await;
}

#[tokio::test]
async fn an_hour_without_workers_leaves_no_copies_and_uses_up_no_attempts() {
    let (site, ledger) = (CountingSite::serve().await, Ledger::default());
    let mut rig = Rig::start(Deployment::Split, 0, 120).await;
    ledger.save(20, &site, &rig.address.subscribe()).await;
    wait_for_queued_tasks(&rig, 20).await;

    let database = &rig.installation.database;
    for _ in 0..30 {
        database.execute("UPDATE tasks SET leased_until = leased_until - 120000000; NOTIFY gistmark, 'work'").await;
        let lapsed = "SELECT COUNT(*) FROM tasks WHERE leased_until <= 1e6 * EXTRACT(epoch FROM now())";
        eventually("the expired leases to be handled", async || (database.count(lapsed).await == 0).then_some(()))
            .await;
    }

    assert_eq!(rig.installation.queues().waiting("tasks.queue").await, 20);
    assert_eq!(database.count(TASKS_WITH_FAILED_ATTEMPTS).await, 0);
    rig.add_worker();
    ledger.assert_all_stored(&rig.client()).await;
    assert!((0..20).all(|number| site.visits(&format!("tide{number}x")) == 1));
}

#[tokio::test]
async fn stats_report_stalled_without_workers_but_not_for_slow_pages() {
    let (site, mut rig) = (CountingSite::serve().await, Rig::start(Deployment::Split, 0, LONG_LEASE_SECS).await);
    let client = rig.client();
    let file: String = (0..50).map(|number| site.url(&format!("held{number}\n"))).collect();
    let progress = async || {
        let stats = client.get("/bookmarks/stats").await.expect(200);
        json!([stats["pending"], stats["stalled"]])
    };

    client.with("content-type", "text/plain").send("POST", "/bookmarks/import", file).await.expect(200);
    assert_eq!(progress().await, json!([50, true]));

    rig.add_worker();
    site.visited("held0", 1).await;
    assert_eq!(progress().await, json!([50, false]));
}

async fn wait_for_queued_tasks(rig: &Rig, count: u32) {
    let queues = rig.installation.queues();
    eventually("tasks to be queued", async || (queues.waiting("tasks.queue").await >= count).then_some(())).await;
}
