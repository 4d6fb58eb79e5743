//! A running installation with every part within reach of a fault.

use std::process::Command;

use gistmark_testkit::{Client, Process, Proxy, eventually};
use serde_json::Value;
use tokio::sync::watch;

use crate::installation::{Form, Installation};

/// Short, so that a lost task is soon sent again.
pub const SHORT_LEASE_SECS: u32 = 3;
/// Longer than any test, which so shows that it recovers without waiting for a lease to run out.
pub const LONG_LEASE_SECS: u32 = 600;

pub struct Rig {
    /// `gistmark serve` or `gistmark api`.
    pub server: Process,
    pub workers: Vec<Process>,
    /// The way to the server, while there is one. Each start has another port.
    pub address: watch::Sender<Option<Client>>,
    proxies: Option<Proxies>,
    pub installation: Installation,
}

struct Proxies {
    database: Proxy,
    broker: Proxy,
}

impl Rig {
    /// The single form has its worker built in, and ignores `workers`.
    pub async fn start(form: Form, workers: usize, lease_secs: u32) -> Self {
        let mut installation = Installation::new(form).await;
        installation = installation.with("GISTMARK_LEASE_SECS", lease_secs).with("GISTMARK_HOST_CONCURRENCY", 64);
        let mut proxies = None;
        if form == Form::Split {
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
        &self.proxies.as_ref().expect("only the split form has a network").database
    }

    pub fn broker(&self) -> &Proxy {
        &self.proxies.as_ref().expect("only the split form has a network").broker
    }

    pub fn add_worker(&mut self) {
        self.workers.push(self.installation.spawn("worker"));
    }

    /// `kill -9` of the server, and a new one in its place.
    pub async fn kill_server(&mut self) {
        assert!(self.server.is_running(), "the server ended by itself");
        self.address.send_replace(None);
        self.server.kill();
        self.server = spawn_server(&self.installation);
        self.address.send_replace(Some(self.server.client().await));
    }

    /// `kill -9` of the oldest process that fetches, and a new one in its place.
    pub async fn kill_worker(&mut self) {
        if self.installation.form == Form::Single {
            return self.kill_server().await;
        }
        assert!(self.workers[0].is_running(), "a worker ended by itself");
        self.workers.remove(0).kill();
        self.add_worker();
    }

    /// Makes every write of the server's to a file fail. Mounting a small disk would take a privilege.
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

    /// Waits until `/health` says that `part` is `up` or `down`, and gives its status and all that it says.
    pub async fn health_once(&self, part: &str, state: &str) -> (u16, Value) {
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
    let server = installation.command(&[if installation.form == Form::Single { "serve" } else { "api" }]);
    // A write past the limit on file size must fail, as on a full disk, and not end the process.
    let mut shell = Process::command("sh");
    shell.args(["-c", r#"trap "" XFSZ; exec "$@""#, "sh"]).arg(server.get_program()).args(server.get_args());
    Process::spawn(shell.envs(server.get_envs().filter_map(|(name, value)| Some((name, value?)))))
}
