//! `kill -9`.

use std::time::Duration;

use fastrand::Rng;
use gistmark_testkit::eventually;

use super::fault::{Fault, save_through};
use super::ledger::{Findings, has_its_summary, settle};
use super::pages::Pages;
use super::rig::{LONG_LEASE_SECS, Rig};
use crate::installation::{Form, Installation, in_both_forms};

in_both_forms!(
    answered_saves_outlive_kills,
    an_import_that_was_killed_is_completed_by_a_second,
    a_first_start_may_be_killed_at_any_moment,
    fetches_left_running_are_taken_up_again,
    a_page_that_kills_its_worker_is_given_up_and_harms_no_other,
);

async fn answered_saves_outlive_kills(form: Form) {
    let kills = [Fault::KillServer, Fault::KillWorker].repeat(3);
    assert_eq!(save_through(form, &kills, 180, &mut Rng::with_seed(9)).await, Findings::new());
}

async fn an_import_that_was_killed_is_completed_by_a_second(form: Form) {
    const LINKS: u64 = 2000;
    let link = |number| format!("<DT><A HREF=\"https://a.example/{number}\" TAGS=\"tea\">Oolong</A><DD>steep\n");
    let file: String = (0..LINKS).map(link).collect();
    let (mut rig, mut rng) = (Rig::start(form, 0, LONG_LEASE_SECS).await, Rng::with_seed(2));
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

/// Each start lives a little longer than the last, so the kills sweep through the migration.
async fn a_first_start_may_be_killed_at_any_moment(form: Form) {
    let (installation, mut rng) = (Installation::new(form).await, Rng::with_seed(3));
    let mut life = Duration::from_millis(2);
    let server = loop {
        let mut server = installation.spawn("serve");
        tokio::time::sleep(life).await;
        assert!(server.is_running() && life.as_secs() < 60, "what the last kill left is of no use");
        if server.output().contains("gistmark is at") {
            break server;
        }
        server.kill();
        life = life.mul_f64(1.0 + rng.f64() / 4.0);
    };

    let (client, pages) = (server.client().await, Pages::serve().await);
    assert!(has_its_summary(&client.settled(&client.save(&pages.url("eels")).await).await));
    installation.database.assert_intact().await;
}

const HELD: [&str; 5] = ["held-a", "held-b", "held-c", "held-d", "held-e"];

/// A rig with one worker, which is in the middle of fetching these pages.
async fn fetching(form: Form, pages: &Pages, topics: &[&str]) -> Rig {
    let rig = Rig::start(form, 1, LONG_LEASE_SECS).await;
    for topic in topics {
        rig.client().save(&pages.url(topic)).await;
        pages.visited(topic, 1).await;
    }
    rig
}

async fn fetches_left_running_are_taken_up_again(form: Form) {
    let pages = Pages::serve().await;
    let mut rig = fetching(form, &pages, &HELD).await;

    rig.kill_worker().await;
    pages.release();

    settle(&rig.client()).await;
    let bookmarks = rig.client().list("/bookmarks").await;
    assert!(bookmarks.len() == HELD.len() && bookmarks.iter().all(has_its_summary), "{bookmarks:?}");
    assert_eq!(HELD.map(|topic| pages.visits(topic)), [2; 5]);
}

async fn a_page_that_kills_its_worker_is_given_up_and_harms_no_other(form: Form) {
    let pages = Pages::serve().await;
    let mut rig = fetching(form, &pages, &[&HELD[..], &["endless"]].concat()).await;

    for visit in 1..=10 {
        pages.visited("endless", visit).await;
        rig.kill_worker().await;
        // The others have now gone down with it twice, and are as suspect as it is.
        if visit == 2 {
            pages.release();
        }
    }

    settle(&rig.client()).await;
    let bookmarks = rig.client().list("/bookmarks").await;
    let (killer, others) = bookmarks.split_first().unwrap();
    assert_eq!((&killer["status"], &killer["failure"]["code"]), (&"failed".into(), &"interrupted".into()));
    assert_eq!(pages.visits("endless"), 10);
    assert!(others.len() == HELD.len() && others.iter().all(has_its_summary), "{others:?}");
}
