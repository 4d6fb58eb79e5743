//! The Lambda functions of one installation. The test acts as their event sources.

use gistmark_testkit::{Answer, Site};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::events::{Gateway, Request, batch, envelope};
use crate::function::Function;
use crate::installation::{Deployment, Installation, articles};

pub const TASKS: &str = "tasks.queue";
pub const RESULTS: &str = "scrapingresult.queue";

pub struct Stack {
    pub gateway: Gateway,
    /// Handles requests, results and scheduled events.
    pub api: Function,
    /// Handles tasks. It runs without `DATABASE_URL`.
    pub worker: Function,
    pub site: Site,
    pub installation: Installation,
    worker_folder: TempDir,
}

/// An installation that needs no account.
pub async fn open_installation() -> Installation {
    Installation::new(Deployment::Split).await.with("GISTMARK_OPEN", true)
}

impl Stack {
    pub async fn open() -> Self {
        Self::start(Gateway::FunctionUrl, open_installation().await).await
    }

    pub async fn start(gateway: Gateway, installation: Installation) -> Self {
        let worker_folder = TempDir::new().unwrap();
        Self {
            gateway,
            api: Function::start(installation.command(&[])).await,
            worker: start_worker(&installation, &worker_folder).await,
            site: Site::serve(articles()).await,
            installation,
            worker_folder,
        }
    }

    /// Kills the worker's process and starts another in its folder, as Lambda does after a crash.
    pub async fn restart_worker(&mut self) {
        self.worker = start_worker(&self.installation, &self.worker_folder).await;
    }

    pub async fn send(&self, request: Request<'_>) -> Answer {
        self.gateway.read(&self.api.invoke(self.gateway.event(&request)).await.unwrap())
    }

    pub async fn get(&self, target: &str) -> Answer {
        self.get_with(target, &[]).await
    }

    pub async fn get_with(&self, target: &str, headers: &[(&str, &str)]) -> Answer {
        self.send(Request { method: "GET", target, headers, body: b"" }).await
    }

    pub async fn post(&self, target: &str, body: impl ToString) -> Answer {
        self.send(Request { method: "POST", target, headers: &[], body: body.to_string().as_bytes() }).await
    }

    /// Saves the site's article on `topic`, and returns the bookmark's path.
    pub async fn save(&self, topic: &str) -> String {
        let bookmark = self.post("/bookmarks", json!({ "url": self.site.url(&format!("/about/{topic}")) })).await;
        format!("/bookmarks/{}", bookmark.expect(201)["id"])
    }

    pub async fn waiting(&self, queue: &str) -> u32 {
        self.installation.queues().waiting(queue).await
    }

    pub async fn take(&self, queue: &str) -> Value {
        self.installation.queues().take(queue).await
    }

    pub fn batch(&self, queue: &str, envelopes: Vec<Value>) -> Value {
        batch(&format!("{}{queue}", self.installation.queues().prefix), envelopes)
    }

    /// Delivers the queue's next message to its function. The sender is frozen, so the message must already be queued.
    pub async fn deliver(&self, queue: &str) {
        assert_ne!(self.waiting(queue).await, 0, "nothing was published to {queue}");
        let function = if queue == TASKS { &self.worker } else { &self.api };
        function.invoke(self.batch(queue, vec![envelope(self.take(queue).await)])).await.unwrap();
    }

    pub async fn fetch_and_apply(&self) {
        self.deliver(TASKS).await;
        self.deliver(RESULTS).await;
    }

    pub async fn title(&self, path: &str) -> Value {
        self.get(path).await.expect(200)["title"].take()
    }
}

async fn start_worker(installation: &Installation, folder: &TempDir) -> Function {
    let mut command = installation.command(&[]);
    command.env_remove("DATABASE_URL").env("TMPDIR", folder.path());
    Function::start(command).await
}
