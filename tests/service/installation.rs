//! A test's database, queues and settings, from which it starts gistmark processes.

use std::collections::BTreeMap;
use std::io::Write;
use std::process::{Command, Output, Stdio};

use axum::Router;
use axum::extract::Path;
use axum::response::Html;
use axum::routing::get;
use gistmark_testkit::{Client, Engine, Process, TestDatabase, TestQueues, article};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Deployment {
    /// `gistmark serve`, on SQLite.
    Single,
    /// `gistmark api` and `gistmark worker`, on Postgres and RabbitMQ.
    Split,
}

/// Turns each `async fn name(deployment: Deployment)` into two tests, one for each deployment.
macro_rules! in_both_deployments {
    ($($name:ident),+ $(,)?) => {$(
        mod $name {
            #[tokio::test]
            async fn single() {
                super::$name($crate::installation::Deployment::Single).await;
            }

            #[tokio::test]
            async fn split() {
                super::$name($crate::installation::Deployment::Split).await;
            }
        }
    )+};
}
pub(crate) use in_both_deployments;

pub struct Installation {
    pub deployment: Deployment,
    pub database: TestDatabase,
    queues: Option<TestQueues>,
    settings: BTreeMap<String, String>,
}

/// The running processes of an installation.
pub struct Running {
    pub client: Client,
    /// The process that serves HTTP, followed by the workers.
    pub processes: Vec<Process>,
}

impl Installation {
    /// Creates an installation that may fetch from 127.0.0.1, with no pause between fetches.
    pub async fn new(deployment: Deployment) -> Self {
        let database =
            TestDatabase::new(if deployment == Deployment::Single { Engine::Sqlite } else { Engine::Postgres }).await;
        let mut settings = vec![
            ("DATABASE_URL", database.url.clone()),
            ("GISTMARK_FETCH_ALLOW", "127.0.0.1".to_owned()),
            ("GISTMARK_HOST_DELAY_MS", "0".to_owned()),
        ];
        let mut queues = None;
        if deployment == Deployment::Split {
            let queues = queues.insert(TestQueues::new().await);
            settings.extend([("AMQP_URL", queues.url.clone()), ("GISTMARK_QUEUE_PREFIX", queues.prefix.clone())]);
        }
        Self {
            deployment,
            database,
            queues,
            settings: settings.into_iter().map(|(name, value)| (name.into(), value)).collect(),
        }
    }

    /// Changes a setting. An empty value unsets it.
    pub fn with(mut self, name: &str, value: impl ToString) -> Self {
        self.settings.insert(name.to_owned(), value.to_string());
        self
    }

    pub fn queues(&self) -> &TestQueues {
        self.queues.as_ref().expect("only the split deployment has queues")
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Process::command(&binary());
        command.envs(&self.settings).args(arguments);
        command
    }

    /// Starts `serve`, `api` or `worker`.
    pub fn spawn(&self, role: &str) -> Process {
        Process::spawn(&mut self.command(&[role]))
    }

    /// Starts `serve`, or `api` and two workers.
    pub async fn start(&self) -> Running {
        let roles: &[&str] =
            if self.deployment == Deployment::Single { &["serve"] } else { &["api", "worker", "worker"] };
        let processes: Vec<Process> = roles.iter().map(|role| self.spawn(role)).collect();
        Running { client: processes[0].client().await, processes }
    }

    /// Runs a command to completion, with `input` on its standard input.
    pub fn run(&self, arguments: &[&str], input: &str) -> Output {
        let mut command = self.command(arguments);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        // A command that fails early does not read its input.
        let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        child.wait_with_output().unwrap()
    }

    /// Runs a command that must succeed, and returns its standard output.
    #[track_caller]
    pub fn succeed(&self, arguments: &[&str], input: &str) -> String {
        let output = self.run(arguments, input);
        assert!(output.status.success(), "{arguments:?}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// Runs a command that must fail, with `cause` on its standard error.
    #[track_caller]
    pub fn fail(&self, arguments: &[&str], cause: &str) {
        let output = self.run(arguments, "");
        let error = String::from_utf8_lossy(&output.stderr);
        assert!(!output.status.success() && error.contains(cause), "{arguments:?}: {error}");
    }
}

pub fn binary() -> String {
    std::env::var("GISTMARK_BIN").unwrap_or_else(|_| env!("CARGO_BIN_EXE_gistmark").to_owned())
}

/// A site on which `/about/{topic}` is an article whose summary names the topic.
pub fn articles() -> Router {
    Router::new().route("/about/{topic}", get(async |Path(topic): Path<String>| Html(article(&topic))))
}
