//! Many processes and clients at once.

use std::collections::BTreeSet;
use std::time::Duration;

use futures_util::future::join_all;
use gistmark_testkit::Client;
use serde_json::json;

use super::ledger::{Ledger, has_its_summary, settle};
use super::pages::Pages;
use super::rig::{LONG_LEASE_SECS, Rig};
use crate::installation::{Form, Installation, in_both_forms};

const CLIENTS: usize = 32;
const ROUNDS: usize = 4;

in_both_forms!(thirty_two_clients_save_the_same_and_different_links, clients_that_hang_up_harm_no_other);

/// The split form has two api processes, which migrate the empty database together, and three workers.
async fn thirty_two_clients_save_the_same_and_different_links(form: Form) {
    let (pages, installation) = (Pages::serve().await, Installation::new(form).await);
    let installation = installation.with("GISTMARK_HOST_CONCURRENCY", CLIENTS);
    let (servers, workers) = if form == Form::Single { (&["serve"][..], 0) } else { (&["api"; 2][..], 3) };
    let servers: Vec<_> = servers.iter().map(|role| installation.spawn(role)).collect();
    let _workers: Vec<_> = (0..workers).map(|_| installation.spawn("worker")).collect();
    let clients = join_all(servers.iter().map(|server| server.client())).await;

    let save = async |client: &Client, topic: String, number: usize| {
        let body = json!({ "url": pages.url(&topic), "tags": [format!("client{number}")] });
        client.post("/bookmarks", body).await.status
    };
    let statuses = join_all(clients.iter().cycle().take(CLIENTS).enumerate().map(async |(number, client)| {
        let mut statuses = Vec::new();
        for round in 0..ROUNDS {
            statuses.push(save(client, format!("shared{round}x"), number).await);
            statuses.push(save(client, format!("own{number}x{round}x"), number).await);
        }
        statuses
    }));
    let statuses = statuses.await.concat();

    assert_eq!(BTreeSet::from_iter(statuses.iter().copied()), BTreeSet::from([200, 201]));
    settle(&clients[0]).await;
    let bookmarks = clients[0].list("/bookmarks").await;
    assert_eq!(bookmarks.len(), ROUNDS + ROUNDS * CLIENTS);
    assert_eq!(statuses.iter().filter(|&&status| status == 201).count(), bookmarks.len());
    for bookmark in bookmarks {
        let (_, topic) = bookmark["url"].as_str().unwrap().rsplit_once('/').unwrap();
        let savers = if topic.starts_with("shared") { CLIENTS } else { 1 };
        assert!(has_its_summary(&bookmark), "{bookmark}");
        assert_eq!((bookmark["tags"].as_array().unwrap().len(), pages.visits(topic)), (savers, 1), "{topic}");
    }
}

/// A request is dropped wherever it is when its client leaves, and its connection to the database goes to the next.
async fn clients_that_hang_up_harm_no_other(form: Form) {
    let (pages, ledger) = (Pages::serve().await, Ledger::default());
    let (rig, mut rng) = (Rig::start(form, 1, LONG_LEASE_SECS).await, fastrand::Rng::with_seed(4));
    let (client, address) = (rig.client(), rig.address.subscribe());
    ledger.save(1, &pages, &address).await;

    let hang_up = async {
        for number in 0..200 {
            let again =
                client.post("/bookmarks", json!({ "url": pages.url("tide0x"), "tags": [format!("t{number}")] }));
            let _ = tokio::time::timeout(Duration::from_millis(rng.u64(1..20)), again).await;
        }
    };
    tokio::join!(hang_up, async {
        for _ in 0..50 {
            ledger.save(1, &pages, &address).await;
        }
    });

    ledger.assert_kept(&client).await;
    assert!(!rig.server.output().contains("a request failed"));
}
