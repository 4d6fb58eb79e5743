//! A PgBouncer of the test's own, in front of its Postgres database.

use std::fs;
use std::net::TcpListener;
use std::process::Command;

use sqlx::postgres::PgConnectOptions;
use sqlx::{ConnectOptions, Executor, Row};
use tempfile::TempDir;
use url::Url;

use crate::Process;

/// Stopped when dropped.
pub struct Pooler {
    /// A value for `DATABASE_URL`, with a password that the pooler checks.
    pub url: String,
    _process: Process,
    _folder: TempDir,
}

impl Pooler {
    /// Starts PgBouncer with its default configuration, changed by the lines in `settings`.
    pub async fn before(database_url: &str, settings: &str) -> Self {
        let mut url = Url::parse(database_url).unwrap();
        let server = format!("host={} port={}", url.host_str().unwrap(), url.port().unwrap_or(5432));
        let password = url.password().unwrap_or("pooled").to_owned();
        let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
        // PgBouncer refuses to run as root. It reads both files before it changes user.
        let user = if crate::is_root() { "user = nobody" } else { "" };

        let folder = TempDir::new().unwrap();
        let (users, config) = (folder.path().join("users.txt"), folder.path().join("pgbouncer.ini"));
        fs::write(&users, format!("\"{}\" \"{password}\"\n", url.username())).unwrap();
        let lines = [
            &format!("[databases]\n{} = {server}", url.path().trim_start_matches('/')),
            &format!("[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir ="),
            &format!("auth_type = md5\nauth_file = {}", users.display()),
            user,
            settings,
        ];
        fs::write(&config, lines.join("\n") + "\n").unwrap();

        let program = std::env::var("PGBOUNCER").unwrap_or_else(|_| "pgbouncer".to_owned());
        let process = Process::spawn(Command::new(program).arg(config));
        process.wait_for_output("process up").await;
        url.set_host(Some("127.0.0.1")).unwrap();
        url.set_port(Some(port)).and_then(|()| url.set_password(Some(&password))).unwrap();
        Self { url: url.into(), _process: process, _folder: folder }
    }

    /// Runs a query as another client of the pooler, and returns its one text column.
    pub async fn texts(&self, query: &'static str) -> Vec<String> {
        let options = self.url.parse::<PgConnectOptions>().unwrap().extra_float_digits(None);
        let rows = options.connect().await.unwrap().fetch_all(query).await.unwrap();
        rows.iter().map(|row| row.get(0)).collect()
    }
}
