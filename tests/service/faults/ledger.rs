//! Saving through faults, and comparing what was promised with what is there.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::time::Duration;

use futures_util::{StreamExt, stream};
use gistmark_testkit::{Client, eventually};
use serde_json::{Value, json};
use tokio::sync::watch;

use super::pages::Pages;

const CLIENTS: usize = 8;

/// Every save that got a 2xx.
#[derive(Default)]
pub struct Ledger {
    /// The id that each URL was given.
    answered: RefCell<HashMap<String, Value>>,
}

/// The URLs that something is wrong with, by what it is. Empty if all is well.
pub type Findings = BTreeMap<&'static str, Vec<String>>;

impl Ledger {
    pub fn len(&self) -> usize {
        self.answered.borrow().len()
    }

    /// Saves `count` new pages from several clients. Each tries until it is answered, and never again after that.
    pub async fn save(&self, count: usize, pages: &Pages, address: &watch::Receiver<Option<Client>>) {
        let urls = (self.len()..).take(count).map(|number| pages.url(&format!("tide{number}x")));
        let save = async |url: String| {
            let id = eventually("a save to be answered", async || try_to_save(&url, address).await).await;
            self.answered.borrow_mut().insert(url, id);
        };
        stream::iter(urls).for_each_concurrent(CLIENTS, save).await;
    }

    /// Waits for the last summary, then looks at every bookmark.
    pub async fn audit(&self, client: &Client) -> Findings {
        settle(client).await;
        let mut expected = self.answered.borrow().clone();
        let (mut findings, mut next) = (Findings::new(), Some("/bookmarks?size=1000".to_owned()));
        while let Some(target) = next {
            let page = client.get(&target).await.expect(200);
            for bookmark in page["_embedded"]["bookmarks"].as_array().unwrap() {
                let url = bookmark["url"].as_str().unwrap();
                let finding = match expected.remove(url) {
                    None => "doubled",
                    Some(id) if id != bookmark["id"] => "under another id",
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

    pub async fn assert_kept(&self, client: &Client) {
        assert_eq!(self.audit(client).await, Findings::new());
    }
}

/// The bookmark's id. `None` if the server is away, or says that it cannot save now; any other refusal fails the test.
async fn try_to_save(url: &str, address: &watch::Receiver<Option<Client>>) -> Option<Value> {
    let client = address.borrow().clone()?;
    let answer = client.try_send("POST", "/bookmarks", json!({ "url": url }).to_string()).await.ok()?;
    match answer.status {
        503 => None,
        // An earlier try was stored, but its answer did not get through.
        200 => Some(answer.expect(200)["id"].take()),
        _ => Some(answer.expect(201)["id"].take()),
    }
}

/// Waits until nothing is pending, for as long as there is progress.
pub async fn settle(client: &Client) {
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

/// Whether a bookmark of one of the [`Pages`] is done, with the summary of that page and no other.
pub fn has_its_summary(bookmark: &Value) -> bool {
    let (_, topic) = bookmark["url"].as_str().unwrap().rsplit_once('/').unwrap();
    bookmark["status"] == "done" && bookmark["summary"].as_str().is_some_and(|summary| summary.contains(topic))
}
