//! A running installation, with controls for killing its processes and breaking its connections and disk.

use std::process::Command;

use gistmark_testkit::{Client, Process, Proxy, eventually};
use serde_json::Value;
use tokio::sync::watch;

use crate::installation::{Deployment, Installation};

/// Short, so that a lost task is soon sent again.
pub const SHORT_LEASE_SECS: u32 = 3;
/// Longer than any test. A test that passes with it shows that recovery does not depend on a lease expiring.
pub const LONG_LEASE_SECS: u32 = 600;

pub struct Rig {
    /// `gistmark serve` or `gistmark api`.
    pub server: Process,
    pub workers: Vec<Process>,
    /// A client for the server, or `None` while it restarts. Each start listens on a different port.
    pub address: watch::Sender<Option<Client>>,
    proxies: Option<Proxies>,
    pub installation: Installation,
}

struct Proxies {
    database: Proxy,
    broker: Proxy,
}

impl Rig {
    /// Starts the server and `workers` workers. The single deployment has a built-in worker, and ignores `workers`.
    pub async fn start(deployment: Deployment, workers: usize, lease_secs: u32) -> Self {
        let mut installation = Installation::new(deployment).await;
        installation = installation.with("GISTMARK_LEASE_SECS", lease_secs).with("GISTMARK_HOST_CONCURRENCY", 64);
        let mut proxies = None;
        if deployment == Deployment::Split {
            let database = Proxy::before(&installation.database.url).await;
            let broker = Proxy::before(&installation.queues().url).await;
            installation = installation.with("DATABASE_URL", &database.url).with("AMQP_URL", &broker.url);
            proxies = Some(Proxies { database, broker });
        }
        let server = spawn_server(&installation);
        let workers = proxies.iter().flat_map(|_| 0..workers).map(|_| installation.spawn("worker")).collect();
        let address = watch::Sender::new(Some(server.client().await));
        Self { server, workers, address, proxies, installation }
    }

    pub fn client(&self) -> Client {
        self.address.borrow().clone().unwrap()
    }

    pub fn database(&self) -> &Proxy {
        &self.proxies.as_ref().expect("only the split deployment has a network").database
    }

    pub fn broker(&self) -> &Proxy {
        &self.proxies.as_ref().expect("only the split deployment has a network").broker
    }

    pub fn add_worker(&mut self) {
        self.workers.push(self.installation.spawn("worker"));
    }

    /// Kills the server with SIGKILL, and starts a new one.
    pub async fn kill_server(&mut self) {
        assert!(self.server.is_running(), "the server ended by itself");
        self.address.send_replace(None);
        self.server.kill();
        self.server = spawn_server(&self.installation);
        self.address.send_replace(Some(self.server.client().await));
    }

    /// Kills the oldest process that fetches pages with SIGKILL, and starts a new one.
    pub async fn kill_worker(&mut self) {
        if self.installation.deployment == Deployment::Single {
            return self.kill_server().await;
        }
        assert!(self.workers[0].is_running(), "a worker ended by itself");
        self.workers.remove(0).kill();
        self.add_worker();
    }

    /// Simulates a full disk by making the server's file writes fail. Mounting a small disk would need root.
    pub fn fill_disk(&self) {
        self.limit_file_size("0");
    }

    pub fn free_disk(&self) {
        self.limit_file_size("unlimited");
    }

    fn limit_file_size(&self, bytes: &str) {
        let arguments = [format!("--pid={}", self.server.id()), format!("--fsize={bytes}:")];
        assert!(Command::new("prlimit").args(arguments).status().expect("prlimit, of util-linux").success());
    }

    /// Waits until `/health` says that `part` is `up` or `down`, and returns the response's status and body.
    pub async fn wait_for_health(&self, part: &str, state: &str) -> (u16, Value) {
        let client = self.client();
        eventually(&format!("the {part} to be {state}"), async || {
            let answer = client.get("/health").await;
            client.get("/health/live").await.expect(204);
            Some((answer.status, answer.expect(answer.status))).filter(|(_, health)| health[part] == state)
        })
        .await
    }
}

fn spawn_server(installation: &Installation) -> Process {
    let server = installation.command(&[if installation.deployment == Deployment::Single { "serve" } else { "api" }]);
    // Ignores SIGXFSZ, so that a write past the file size limit fails as on a full disk instead of ending the process.
    let mut shell = Process::command("sh");
    shell.args(["-c", r#"trap "" XFSZ; exec "$@""#, "sh"]).arg(server.get_program()).args(server.get_args());
    Process::spawn(shell.envs(server.get_envs().filter_map(|(name, value)| Some((name, value?)))))
}
