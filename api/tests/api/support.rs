//! A running api with its own database, for one test.

use std::sync::Arc;
use std::time::Duration;

use gistmark_api::{Api, Config, Limits, Store};
use gistmark_queue::{Broker, Message, Queue, Task, TaskResult};
use gistmark_testkit::{Client, Engine, Site, TestDatabase};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config as ProptestConfig, RngSeed, TestRunner};
use serde_json::{Value, json};
use tokio_util::sync::CancellationToken;

pub const PASSWORD: &str = "correct horse";
pub const DAY: Duration = Duration::from_secs(24 * 60 * 60);

/// Nothing runs in the background: a test sends tasks, answers them and moves the clock itself.
pub struct TestApi {
    pub client: Client,
    pub api: Api,
    pub store: Store,
    pub broker: Broker,
    _server: Site,
    pub database: Arc<TestDatabase>,
}

/// The usual settings, without the per-host limits.
pub fn config_without_host_limits() -> Config {
    let usual = Config::default();
    Config { limits: Limits { host_concurrency: 1000, host_delay: Duration::ZERO, ..usual.limits }, ..usual }
}

impl TestApi {
    pub async fn start(engine: Engine) -> Self {
        Self::with_config(engine, config_without_host_limits()).await
    }

    pub async fn with_config(engine: Engine, config: Config) -> Self {
        Self::with_database(Arc::new(TestDatabase::new(engine).await), config).await
    }

    /// A second api that shares only the database with this one, as another process would.
    pub async fn another_process(&self) -> Self {
        Self::with_database(self.database.clone(), config_without_host_limits()).await
    }

    pub async fn with_database(database: Arc<TestDatabase>, config: Config) -> Self {
        let store = Store::open(database.url.parse().unwrap()).await.unwrap();
        let broker = Broker::in_process();
        let api = Api::new(store.clone(), broker.clone(), config);
        let server = Site::serve(api.router(CancellationToken::new())).await;
        Self { client: Client::new(&server.url("")), api, store, broker, _server: server, database }
    }

    /// Creates an account with [`PASSWORD`], and returns a client that sends a token of it.
    pub async fn account(&self, name: &str) -> Client {
        self.store.add_account(name, PASSWORD.to_owned()).await.unwrap();
        let (_, token) = self.store.library_of(name).await.unwrap().create_token("test").await.unwrap();
        self.client.with("authorization", &format!("Token {token}"))
    }

    /// Advances the clock.
    pub fn pass(&self, time: Duration) {
        self.store.clock().advance(time);
    }

    /// Lets the dispatcher do all that it can now, and takes every task from the queue.
    pub async fn take_tasks(&self) -> Vec<Task> {
        self.api.dispatch().await.unwrap();
        let (mut queue, mut tasks) = (self.broker.subscribe::<Task>(1), Vec::new());
        for _ in 0..self.waiting_tasks().await {
            tasks.push(queue.next().await.message);
        }
        tasks
    }

    /// The one task that is due.
    pub async fn take_task(&self) -> Task {
        let [task] = self.take_tasks().await.try_into().unwrap();
        task
    }

    pub async fn waiting_tasks(&self) -> usize {
        self.broker.backlog(Queue::Tasks).await.unwrap().waiting
    }

    /// Applies a result as a worker would write it.
    pub async fn apply(&self, result: Value) {
        self.api.apply_results(&[TaskResult::decode(result.to_string().as_bytes()).unwrap()]).await.unwrap();
    }

    /// Applies a result with these `fields`, and the task's URL and id.
    pub async fn answer(&self, task: &Task, mut fields: Value) {
        (fields["url"], fields["task_id"]) = (json!(task.url), json!(task.task_id));
        self.apply(fields).await;
    }

    /// Saves a link and answers its task with these `fields`. Returns the bookmark's path.
    pub async fn save_read(&self, url: &str, fields: Value) -> String {
        let path = self.client.save(url).await;
        self.answer(&self.take_task().await, fields).await;
        path
    }

    /// Lets `time` pass, does maintenance, and gives each task the `answer` for its URL, through all its retries.
    /// Returns the URLs that were fetched.
    pub async fn check_links_after(&self, time: Duration, answer: impl Fn(&str) -> Value) -> Vec<String> {
        self.pass(time);
        self.api.upkeep().await.unwrap();
        let mut urls = Vec::new();
        loop {
            let tasks = self.take_tasks().await;
            if tasks.is_empty() {
                return urls;
            }
            for task in tasks {
                self.answer(&task, answer(&task.url)).await;
                if !urls.contains(&task.url) {
                    urls.push(task.url);
                }
            }
            self.pass(Duration::from_secs(30));
        }
    }

    pub async fn bookmark(&self, path: &str) -> Value {
        self.client.get(path).await.expect(200)
    }

    /// Imports a file without fetching, and returns the report.
    pub async fn import(&self, file: impl Into<Vec<u8>>) -> Value {
        self.client.send("POST", "/bookmarks/import?scrape=false", file).await.expect(200)
    }

    pub async fn refresh(&self, path: &str) {
        self.client.send("POST", &format!("{path}/refresh"), "").await.expect(202);
    }
}

/// The fields of a result for a server that answered with this status.
pub fn http_failure(status: u16) -> Value {
    json!({ "failure": { "code": "http", "message": "the server said no", "status": status } })
}

/// The values of some fields of a JSON object, as a JSON array: one assertion can then cover them all.
pub fn pick(object: &Value, fields: &str) -> Value {
    fields.split(' ').map(|field| field.split('.').fold(object, |value, key| &value[key]).clone()).collect()
}

/// A value for a query string.
pub fn encoded(text: &str) -> String {
    url::form_urlencoded::byte_serialize(text.as_bytes()).collect()
}

/// Property tests try the same cases on every run.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() }
}

/// Seeded cases for a property that is checked by asynchronous code.
pub fn samples<S: Strategy>(strategy: S, cases: u32) -> Vec<S::Value> {
    let mut runner = TestRunner::new(seeded(cases));
    (0..cases).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}
