//! Tests with the database down or unable to write. `tests/python/test_restarts.py` restarts a real Postgres.

use gistmark_testkit::{Proxy, eventually};
use serde_json::json;

use super::ledger::{Ledger, has_its_summary};
use super::rig::{LONG_LEASE_SECS, Rig, SHORT_LEASE_SECS};
use super::site::CountingSite;
use crate::installation::{Deployment, in_both_deployments};

in_both_deployments!(a_save_is_on_the_disk_before_it_is_acknowledged);

/// A trigger reads the durability settings from inside the save's own transaction.
async fn a_save_is_on_the_disk_before_it_is_acknowledged(deployment: Deployment) {
    let setup = match deployment {
        Deployment::Single => {
            "CREATE TABLE durable_saves (id INTEGER);
             CREATE TRIGGER watch AFTER INSERT ON bookmarks BEGIN
                 INSERT INTO durable_saves SELECT new.id FROM pragma_synchronous, pragma_fullfsync
                 WHERE synchronous >= 2 AND fullfsync;
             END"
        }
        Deployment::Split => {
            "CREATE TABLE durable_saves (id BIGINT);
             CREATE FUNCTION watch() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
                 INSERT INTO durable_saves SELECT new.id WHERE current_setting('synchronous_commit') <> 'off'
                     AND NOT EXISTS (SELECT FROM pg_class WHERE relpersistence = 'u');
                 RETURN NULL;
             END $$;
             CREATE CONSTRAINT TRIGGER watch AFTER INSERT ON bookmarks INITIALLY DEFERRED
                 FOR EACH ROW EXECUTE FUNCTION watch();
             DO $$ BEGIN EXECUTE format('ALTER DATABASE %I SET synchronous_commit = off', current_database()); END $$"
        }
    };
    let (site, ledger) = (CountingSite::serve().await, Ledger::default());
    let mut rig = Rig::start(deployment, 1, LONG_LEASE_SECS).await;
    rig.installation.database.execute(setup).await;
    rig.kill_server().await;

    // The second round reuses connections that the pipeline has used in between.
    for _ in 0..2 {
        ledger.save(10, &site, &rig.address.subscribe()).await;
        ledger.assert_all_stored(&rig.client()).await;
    }

    assert_eq!(rig.installation.database.count("SELECT COUNT(*) FROM durable_saves").await, 20);
}

async fn requests_are_refused_until_the_database_is_back(fault: fn(&Proxy)) {
    let (site, rig) = (CountingSite::serve().await, Rig::start(Deployment::Split, 1, LONG_LEASE_SECS).await);
    let client = rig.client();
    let path = client.save(&site.url("held")).await;
    site.visited("held", 1).await;

    fault(rig.database());
    site.release();

    let (status, health) = rig.wait_for_health("database", "down").await;
    assert_eq!((status, &health["ready"], &health["broker"]), (503, &json!(false), &json!("up")));
    let (read, write) = tokio::join!(client.get(&path), client.post("/bookmarks", json!({ "url": site.url("eels") })));
    for refusal in [read, write] {
        refusal.expect_problem(503, "the database");
        assert_eq!(refusal.header("retry-after"), "5");
    }

    rig.database().restore();
    assert_eq!(rig.wait_for_health("database", "up").await.0, 200);
    assert!(has_its_summary(&client.settled(&path).await));
    assert_eq!(site.visits("held"), 1, "the result waited for the database");
    assert!(has_its_summary(&client.settled(&client.save(&site.url("eels")).await).await));
}

#[tokio::test]
async fn a_database_that_is_cut_gives_503_and_then_recovers() {
    requests_are_refused_until_the_database_is_back(Proxy::cut).await;
}

#[tokio::test]
async fn a_database_that_is_stalled_gives_503_and_then_recovers() {
    requests_are_refused_until_the_database_is_back(Proxy::stall).await;
}

#[tokio::test]
async fn after_a_failover_nothing_waits_for_the_old_server() {
    let (site, ledger) = (CountingSite::serve().await, Ledger::default());
    let rig = Rig::start(Deployment::Split, 1, SHORT_LEASE_SECS).await;
    ledger.save(10, &site, &rig.address.subscribe()).await;
    ledger.assert_all_stored(&rig.client()).await;

    // A lock keeps the dispatcher in the middle of a query, whose reply is then lost.
    let database = &rig.installation.database;
    let blocked =
        "SELECT COUNT(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'relation'";
    let lock = database.hold("LOCK lanes").await;
    eventually("the dispatcher to wait", async || (database.count(blocked).await > 0).then_some(())).await;
    rig.database().black_hole();
    drop(lock);

    ledger.save(10, &site, &rig.address.subscribe()).await;
    ledger.assert_all_stored(&rig.client()).await;
}

#[tokio::test]
async fn a_full_disk_refuses_saves_and_damages_nothing() {
    let (site, rig) = (CountingSite::serve().await, Rig::start(Deployment::Single, 0, LONG_LEASE_SECS).await);
    let client = rig.client();
    let path = client.save(&site.url("held")).await;
    site.visited("held", 1).await;

    rig.fill_disk();
    site.release();

    client.post("/bookmarks", json!({ "url": site.url("eels") })).await.expect_problem(503, "disk");
    let import = client.with("content-type", "text/plain").send("POST", "/bookmarks/import", site.url("eels")).await;
    import.expect_problem(507, "disk");
    assert_eq!(client.list("/bookmarks").await.len(), 1, "reading goes on");
    assert!(client.get("/bookmarks/export").await.text.contains(&site.url("held")));

    rig.free_disk();
    assert!(has_its_summary(&client.settled(&path).await));
    assert!(has_its_summary(&client.settled(&client.save(&site.url("eels")).await).await));
    rig.installation.database.assert_intact().await;
}
