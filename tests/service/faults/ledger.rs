//! Records every acknowledged save, and checks afterwards that each one is stored.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::time::Duration;

use futures_util::{StreamExt, stream};
use gistmark_testkit::{Client, eventually};
use serde_json::{Value, json};
use tokio::sync::watch;

use super::site::CountingSite;

const CLIENTS: usize = 8;

/// Every save that got a 2xx.
#[derive(Default)]
pub struct Ledger {
    /// The id that each URL was given.
    acknowledged: RefCell<HashMap<String, Value>>,
}

/// The URLs with problems, grouped by the kind of problem.
pub type Findings = BTreeMap<&'static str, Vec<String>>;

impl Ledger {
    pub fn len(&self) -> usize {
        self.acknowledged.borrow().len()
    }

    /// Saves `count` new pages from several clients. Each save is retried until it is acknowledged, and never after.
    pub async fn save(&self, count: usize, site: &CountingSite, address: &watch::Receiver<Option<Client>>) {
        let urls = (self.len()..).take(count).map(|number| site.url(&format!("tide{number}x")));
        let save = async |url: String| {
            let id = eventually("a save to be acknowledged", async || try_to_save(&url, address).await).await;
            self.acknowledged.borrow_mut().insert(url, id);
        };
        stream::iter(urls).for_each_concurrent(CLIENTS, save).await;
    }

    /// Waits for the last summary, then compares every bookmark with the acknowledged saves.
    pub async fn audit(&self, client: &Client) -> Findings {
        wait_until_none_pending(client).await;
        let mut expected = self.acknowledged.borrow().clone();
        let (mut findings, mut next) = (Findings::new(), Some("/bookmarks?size=1000".to_owned()));
        while let Some(target) = next {
            let page = client.get(&target).await.expect(200);
            for bookmark in page["_embedded"]["bookmarks"].as_array().unwrap() {
                let url = bookmark["url"].as_str().unwrap();
                let finding = match expected.remove(url) {
                    None => "duplicated",
                    Some(id) if id != bookmark["id"] => "wrong id",
                    Some(_) if !has_its_summary(bookmark) => "without its summary",
                    Some(_) => continue,
                };
                findings.entry(finding).or_default().push(format!("{url} {}", bookmark["failure"]));
            }
            next = page["_links"]["next"]["href"].as_str().map(str::to_owned);
        }
        expected.into_keys().for_each(|url| findings.entry("lost").or_default().push(url));
        findings
    }

    pub async fn assert_all_stored(&self, client: &Client) {
        assert_eq!(self.audit(client).await, Findings::new());
    }
}

/// Returns the bookmark's id, or `None` if the server is down or returns 503. Any other error fails the test.
async fn try_to_save(url: &str, address: &watch::Receiver<Option<Client>>) -> Option<Value> {
    let client = address.borrow().clone()?;
    let answer = client.try_send("POST", "/bookmarks", json!({ "url": url }).to_string()).await.ok()?;
    match answer.status {
        503 => None,
        // An earlier attempt was stored, but its response was lost.
        200 => Some(answer.expect(200)["id"].take()),
        _ => Some(answer.expect(201)["id"].take()),
    }
}

/// Waits until no bookmark is pending. Times out only if the number stops falling.
pub async fn wait_until_none_pending(client: &Client) {
    let mut pending = u64::MAX;
    while pending > 0 {
        tokio::time::sleep(Duration::from_millis(100)).await;
        let fewer = async || {
            let answer = Some(client.get("/bookmarks/stats").await).filter(|answer| answer.status != 503)?;
            answer.expect(200)["pending"].as_u64().filter(|&now| now < pending)
        };
        pending = eventually(&format!("fewer than {pending} pending bookmarks"), fewer).await;
    }
}

/// Whether a bookmark of a [`CountingSite`] page is done, and has that page's summary.
pub fn has_its_summary(bookmark: &Value) -> bool {
    let (_, topic) = bookmark["url"].as_str().unwrap().rsplit_once('/').unwrap();
    bookmark["status"] == "done" && bookmark["summary"].as_str().is_some_and(|summary| summary.contains(topic))
}
