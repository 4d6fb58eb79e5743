//! Search by meaning, with a tiny model that the tests write and a model hub of their own.

mod download;
mod ranking;
mod vectors;

use std::convert::Infallible;
use std::path::Path;

use gistmark_api::{MeaningConfig, MeaningSwitch, ModelSource};
use gistmark_testkit::{Client, TinyModel, eventually};
use serde_json::{Value, json};
use tokio_util::task::AbortOnDropHandle;

use crate::support::{TestApi, encoded};

const SETTINGS: &str = "/settings/meaning";

/// The background work of search by meaning, which ends when this is dropped.
type Running = AbortOnDropHandle<Infallible>;

fn run(app: &TestApi, config: MeaningConfig) -> Running {
    AbortOnDropHandle::new(tokio::spawn(app.store.run_meaning(config)))
}

fn from_folder(folder: &Path) -> MeaningConfig {
    let mut config = MeaningConfig::default();
    config.switch = MeaningSwitch::On(ModelSource::Folder(folder.to_owned()));
    config
}

/// Runs a model, and returns once it is loaded.
async fn run_model(app: &TestApi, client: &Client, model: TinyModel) -> Running {
    let folder = tempfile::tempdir().unwrap();
    model.write_to(folder.path());
    let running = run(app, from_folder(folder.path()));
    reach_state(client, "ready").await;
    running
}

async fn reach_state(client: &Client, state: &str) -> Value {
    eventually(state, async || Some(client.get(SETTINGS).await.expect(200)).filter(|now| now["state"] == state)).await
}

/// Saves a bookmark without fetching it, and returns its path.
async fn keep(client: &Client, title: &str) -> String {
    client.keep(json!({ "url": format!("https://pages.example/{}", title.len()), "title": title })).await
}

/// Waits until every bookmark has its vector, and returns the best matches as "match: title".
async fn find(client: &Client, query: &str) -> Vec<String> {
    eventually("vectors", async || (client.get(SETTINGS).await.expect(200)["waiting"] == 0).then_some(())).await;
    let hits = client.list(&format!("/bookmarks?match=best&q={}", encoded(query))).await;
    hits.iter().map(|hit| format!("{}: {}", hit["match"].as_str().unwrap(), hit["title"].as_str().unwrap())).collect()
}

const NOTHING: [&str; 0] = [];
