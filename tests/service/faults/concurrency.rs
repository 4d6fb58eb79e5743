//! Tests with many concurrent processes and clients.

use std::collections::BTreeSet;
use std::time::Duration;

use futures_util::future::join_all;
use gistmark_testkit::Client;
use serde_json::json;

use super::ledger::{Ledger, has_its_summary, wait_until_none_pending};
use super::rig::{LONG_LEASE_SECS, Rig};
use super::site::CountingSite;
use crate::installation::{Deployment, Installation, in_both_deployments};

const CLIENTS: usize = 32;
const ROUNDS: usize = 4;

in_both_deployments!(
    thirty_two_clients_save_the_same_and_different_links,
    clients_that_disconnect_do_not_affect_others
);

/// The split deployment has two api processes, which migrate the empty database together, and three workers.
async fn thirty_two_clients_save_the_same_and_different_links(deployment: Deployment) {
    let (site, installation) = (CountingSite::serve().await, Installation::new(deployment).await);
    let installation = installation.with("GISTMARK_HOST_CONCURRENCY", CLIENTS);
    let (servers, workers) = if deployment == Deployment::Single { (&["serve"][..], 0) } else { (&["api"; 2][..], 3) };
    let servers: Vec<_> = servers.iter().map(|role| installation.spawn(role)).collect();
    let _workers: Vec<_> = (0..workers).map(|_| installation.spawn("worker")).collect();
    let clients = join_all(servers.iter().map(|server| server.client())).await;

    let save = async |client: &Client, topic: String, number: usize| {
        let body = json!({ "url": site.url(&topic), "tags": [format!("client{number}")] });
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
    wait_until_none_pending(&clients[0]).await;
    let bookmarks = clients[0].list("/bookmarks").await;
    assert_eq!(bookmarks.len(), ROUNDS + ROUNDS * CLIENTS);
    assert_eq!(statuses.iter().filter(|&&status| status == 201).count(), bookmarks.len());
    for bookmark in bookmarks {
        let (_, topic) = bookmark["url"].as_str().unwrap().rsplit_once('/').unwrap();
        let savers = if topic.starts_with("shared") { CLIENTS } else { 1 };
        assert!(has_its_summary(&bookmark), "{bookmark}");
        assert_eq!((bookmark["tags"].as_array().unwrap().len(), site.visits(topic)), (savers, 1), "{topic}");
    }
}

/// A disconnect cancels its request at an arbitrary point, and the next request reuses its database connection.
async fn clients_that_disconnect_do_not_affect_others(deployment: Deployment) {
    let (site, ledger) = (CountingSite::serve().await, Ledger::default());
    let (rig, mut rng) = (Rig::start(deployment, 1, LONG_LEASE_SECS).await, fastrand::Rng::with_seed(4));
    let (client, address) = (rig.client(), rig.address.subscribe());
    ledger.save(1, &site, &address).await;

    let hang_up = async {
        for number in 0..200 {
            let again = client.post("/bookmarks", json!({ "url": site.url("tide0x"), "tags": [format!("t{number}")] }));
            let _ = tokio::time::timeout(Duration::from_millis(rng.u64(1..20)), again).await;
        }
    };
    tokio::join!(hang_up, async {
        for _ in 0..50 {
            ledger.save(1, &site, &address).await;
        }
    });

    ledger.assert_all_stored(&client).await;
    assert!(!rig.server.output().contains("a request failed"));
}
