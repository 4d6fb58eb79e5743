//! A site that counts its visits, and can delay its responses.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use axum::Router;
use axum::extract::{Path, State};
use axum::response::Html;
use axum::routing::get;
use gistmark_testkit::{Site, article, eventually};
use tokio::sync::watch;

/// Delays every page, so that some fetches are always in progress when a fault occurs.
const LATENCY: Duration = Duration::from_millis(20);

/// Serves an article for any topic. Topics that start with `held` wait for [`CountingSite::release`], and the topic
/// `endless` never gets a response.
pub struct CountingSite {
    site: Site,
    shared: Arc<Shared>,
}

#[derive(Default)]
struct Shared {
    visits: Mutex<HashMap<String, usize>>,
    is_released: watch::Sender<bool>,
}

impl CountingSite {
    pub async fn serve() -> Self {
        let shared = Arc::<Shared>::default();
        Self { site: Site::serve(Router::new().route("/{topic}", get(page)).with_state(shared.clone())).await, shared }
    }

    pub fn url(&self, topic: &str) -> String {
        self.site.url(&format!("/{topic}"))
    }

    pub fn visits(&self, topic: &str) -> usize {
        self.shared.visits.lock().unwrap().get(topic).copied().unwrap_or(0)
    }

    /// Waits until the page has been requested this many times.
    pub async fn visited(&self, topic: &str, times: usize) {
        eventually(&format!("visit {times} to {topic}"), async || (self.visits(topic) >= times).then_some(())).await;
    }

    pub fn release(&self) {
        self.shared.is_released.send_replace(true);
    }
}

async fn page(State(shared): State<Arc<Shared>>, Path(topic): Path<String>) -> Html<String> {
    *shared.visits.lock().unwrap().entry(topic.clone()).or_default() += 1;
    match topic.as_str() {
        "endless" => std::future::pending().await,
        held if held.starts_with("held") => drop(shared.is_released.subscribe().wait_for(|&yes| yes).await.unwrap()),
        _ => tokio::time::sleep(LATENCY).await,
    }
    Html(article(&topic))
}
