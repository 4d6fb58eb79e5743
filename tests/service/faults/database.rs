//! A database that is away or cannot write. `tests/python/test_restarts.py` restarts a real one.

use gistmark_testkit::{Proxy, eventually};
use serde_json::json;

use super::ledger::{Ledger, has_its_summary};
use super::pages::Pages;
use super::rig::{LONG_LEASE_SECS, Rig, SHORT_LEASE_SECS};
use crate::installation::{Form, in_both_forms};

async fn requests_are_refused_until_the_database_is_back(fault: fn(&Proxy)) {
    let (pages, rig) = (Pages::serve().await, Rig::start(Form::Split, 1, LONG_LEASE_SECS).await);
    let client = rig.client();
    let path = client.save(&pages.url("held")).await;
    pages.visited("held", 1).await;

    fault(rig.database());
    pages.release();

    let (status, health) = rig.health_once("database", "down").await;
    assert_eq!((status, &health["ready"], &health["broker"]), (503, &json!(false), &json!("up")));
    let (read, write) = tokio::join!(client.get(&path), client.post("/bookmarks", json!({ "url": pages.url("eels") })));
    for refusal in [read, write] {
        refusal.expect_problem(503, "the database");
        assert_eq!(refusal.header("retry-after"), "5");
    }

    rig.database().restore();
    assert_eq!(rig.health_once("database", "up").await.0, 200);
    assert!(has_its_summary(&client.settled(&path).await));
    assert_eq!(pages.visits("held"), 1, "the result waited for the database");
    assert!(has_its_summary(&client.settled(&client.save(&pages.url("eels")).await).await));
}

#[tokio::test]
async fn a_database_that_is_cut_gives_503_and_then_recovers() {
    requests_are_refused_until_the_database_is_back(Proxy::cut).await;
}

#[tokio::test]
async fn a_database_that_is_stalled_gives_503_and_then_recovers() {
    requests_are_refused_until_the_database_is_back(Proxy::stall).await;
}
