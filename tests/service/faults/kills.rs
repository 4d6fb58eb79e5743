//! Tests that kill gistmark's processes with SIGKILL.

use std::time::Duration;

use fastrand::Rng;
use gistmark_testkit::eventually;

use super::fault::{Fault, save_during_faults};
use super::ledger::{Findings, has_its_summary, wait_until_none_pending};
use super::rig::{LONG_LEASE_SECS, Rig};
use super::site::CountingSite;
use crate::installation::{Deployment, Installation, in_both_deployments};

in_both_deployments!(
    acknowledged_saves_survive_kills,
    an_import_that_was_killed_is_completed_by_a_second,
    a_first_start_may_be_killed_at_any_moment,
    interrupted_fetches_are_retried,
    a_page_that_kills_its_worker_fails_without_affecting_others,
);

async fn acknowledged_saves_survive_kills(deployment: Deployment) {
    let kills = [Fault::KillServer, Fault::KillWorker].repeat(3);
    assert_eq!(save_during_faults(deployment, &kills, 180, &mut Rng::with_seed(9)).await, Findings::new());
}

async fn an_import_that_was_killed_is_completed_by_a_second(deployment: Deployment) {
    const LINKS: u64 = 2000;
    let link = |number| format!("<DT><A HREF=\"https://a.example/{number}\" TAGS=\"tea\">Oolong</A><DD>steep\n");
    let file: String = (0..LINKS).map(link).collect();
    let (mut rig, mut rng) = (Rig::start(deployment, 0, LONG_LEASE_SECS).await, Rng::with_seed(2));
    let total = async |rig: &Rig| rig.client().get("/bookmarks/stats").await.expect(200)["total"].as_u64().unwrap();
    let import = |rig: &Rig| {
        let (client, file) = (rig.client().with("content-type", "text/html"), file.clone());
        tokio::spawn(async move { client.try_send("POST", "/bookmarks/import?scrape=false", file).await })
    };

    let killed = import(&rig);
    let seen = eventually("the import to start", async || Some(total(&rig).await).filter(|&total| total > 0)).await;
    tokio::time::sleep(Duration::from_millis(rng.u64(..20))).await;
    rig.kill_server().await;
    killed.abort();

    assert!(total(&rig).await >= seen);
    let report = import(&rig).await.unwrap().unwrap().expect(200);
    assert_eq!(report["imported"].as_u64().unwrap() + report["duplicates"].as_u64().unwrap(), LINKS);
    assert_eq!(total(&rig).await, LINKS);
    // Row, tag and index entry were each stored together or not at all, and no note was added twice.
    assert_eq!(rig.client().column("/bookmarks?size=1000&tag=tea&q=oolong", "note").await, ["steep"; LINKS as usize]);
    rig.installation.database.assert_intact().await;
}

/// Each process is killed a little later than the last, so the kills hit every stage of the migration.
async fn a_first_start_may_be_killed_at_any_moment(deployment: Deployment) {
    let (installation, mut rng) = (Installation::new(deployment).await, Rng::with_seed(3));
    let mut lifetime = Duration::from_millis(2);
    let server = loop {
        let mut server = installation.spawn("serve");
        tokio::time::sleep(lifetime).await;
        assert!(
            server.is_running() && lifetime.as_secs() < 60,
            "the server cannot start from the state that the last kill left"
        );
        if server.output().contains("gistmark is at") {
            break server;
        }
        server.kill();
        lifetime = lifetime.mul_f64(1.0 + rng.f64() / 4.0);
    };

    let (client, site) = (server.client().await, CountingSite::serve().await);
    assert!(has_its_summary(&client.settled(&client.save(&site.url("eels")).await).await));
    installation.database.assert_intact().await;
}

const HELD: [&str; 5] = ["held-a", "held-b", "held-c", "held-d", "held-e"];

/// Starts a rig with one worker, and waits until it is in the middle of fetching these pages.
async fn start_fetching(deployment: Deployment, site: &CountingSite, topics: &[&str]) -> Rig {
    let rig = Rig::start(deployment, 1, LONG_LEASE_SECS).await;
    for topic in topics {
        rig.client().save(&site.url(topic)).await;
        site.visited(topic, 1).await;
    }
    rig
}

async fn interrupted_fetches_are_retried(deployment: Deployment) {
    let site = CountingSite::serve().await;
    let mut rig = start_fetching(deployment, &site, &HELD).await;

    rig.kill_worker().await;
    site.release();

    wait_until_none_pending(&rig.client()).await;
    let bookmarks = rig.client().list("/bookmarks").await;
    assert!(bookmarks.len() == HELD.len() && bookmarks.iter().all(has_its_summary), "{bookmarks:?}");
    assert_eq!(HELD.map(|topic| site.visits(topic)), [2; 5]);
}

async fn a_page_that_kills_its_worker_fails_without_affecting_others(deployment: Deployment) {
    let site = CountingSite::serve().await;
    let mut rig = start_fetching(deployment, &site, &[&HELD[..], &["endless"]].concat()).await;

    for visit in 1..=10 {
        site.visited("endless", visit).await;
        rig.kill_worker().await;
        // The other pages have now been interrupted twice too, so they are also retried one at a time.
        if visit == 2 {
            site.release();
        }
    }

    wait_until_none_pending(&rig.client()).await;
    let bookmarks = rig.client().list("/bookmarks").await;
    let (killer, others) = bookmarks.split_first().unwrap();
    assert_eq!((&killer["status"], &killer["failure"]["code"]), (&"failed".into(), &"interrupted".into()));
    assert_eq!(site.visits("endless"), 10);
    assert!(others.len() == HELD.len() && others.iter().all(has_its_summary), "{others:?}");
}
