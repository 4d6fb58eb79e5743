//! A database that is away or cannot write. `tests/python/test_restarts.py` restarts a real one.

use gistmark_testkit::{Proxy, eventually};
use serde_json::json;

use super::ledger::{Ledger, has_its_summary};
use super::pages::Pages;
use super::rig::{LONG_LEASE_SECS, Rig, SHORT_LEASE_SECS};
use crate::installation::{Form, in_both_forms};

in_both_forms!(a_save_is_on_the_disk_before_it_is_answered);

/// A trigger looks at the settings from inside the save's own transaction.
async fn a_save_is_on_the_disk_before_it_is_answered(form: Form) {
    let scene = match form {
        Form::Single => {
            "CREATE TABLE durable_saves (id INTEGER);
             CREATE TRIGGER watch AFTER INSERT ON bookmarks BEGIN
                 INSERT INTO durable_saves SELECT new.id FROM pragma_synchronous, pragma_fullfsync
                 WHERE synchronous >= 2 AND fullfsync;
             END"
        }
        Form::Split => {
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
    let (pages, ledger) = (Pages::serve().await, Ledger::default());
    let mut rig = Rig::start(form, 1, LONG_LEASE_SECS).await;
    rig.installation.database.execute(scene).await;
    rig.kill_server().await;

    // The second round has connections that the pipeline has used meanwhile.
    for _ in 0..2 {
        ledger.save(10, &pages, &rig.address.subscribe()).await;
        ledger.assert_kept(&rig.client()).await;
    }

    assert_eq!(rig.installation.database.count("SELECT COUNT(*) FROM durable_saves").await, 20);
}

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

#[tokio::test]
async fn after_a_failover_nothing_waits_for_the_old_server() {
    let (pages, ledger) = (Pages::serve().await, Ledger::default());
    let rig = Rig::start(Form::Split, 1, SHORT_LEASE_SECS).await;
    ledger.save(10, &pages, &rig.address.subscribe()).await;
    ledger.assert_kept(&rig.client()).await;

    // A lock keeps the dispatcher in the middle of a query, whose answer then never comes.
    let database = &rig.installation.database;
    let blocked =
        "SELECT COUNT(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'relation'";
    let lock = database.hold("LOCK lanes").await;
    eventually("the dispatcher to wait", async || (database.count(blocked).await > 0).then_some(())).await;
    rig.database().forget();
    drop(lock);

    ledger.save(10, &pages, &rig.address.subscribe()).await;
    ledger.assert_kept(&rig.client()).await;
}

#[tokio::test]
async fn a_full_disk_refuses_saves_and_harms_nothing() {
    let (pages, rig) = (Pages::serve().await, Rig::start(Form::Single, 0, LONG_LEASE_SECS).await);
    let client = rig.client();
    let path = client.save(&pages.url("held")).await;
    pages.visited("held", 1).await;

    rig.fill_disk();
    pages.release();

    client.post("/bookmarks", json!({ "url": pages.url("eels") })).await.expect_problem(503, "disk");
    let import = client.with("content-type", "text/plain").send("POST", "/bookmarks/import", pages.url("eels")).await;
    import.expect_problem(507, "disk");
    assert_eq!(client.list("/bookmarks").await.len(), 1, "reading goes on");
    assert!(client.get("/bookmarks/export").await.text.contains(&pages.url("held")));

    rig.free_disk();
    assert!(has_its_summary(&client.settled(&path).await));
    assert!(has_its_summary(&client.settled(&client.save(&pages.url("eels")).await).await));
    rig.installation.database.assert_intact().await;
}
