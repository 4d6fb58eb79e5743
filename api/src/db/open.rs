//! Opens the database: the first connection, the migrations and the pools.

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, io};

use gistmark_queue::Backoff;
use sqlx::any::{AnyConnectOptions, AnyPoolOptions};
use sqlx::migrate::{MigrateError, Migration, MigrationType, Migrator};
use sqlx::{AnyPool, ConnectOptions, Connection as _, Executor, SqlStr};

use super::{Connection, Database, Engine, Location, Outage, outage};

const PROBE_AFTER: Duration = Duration::from_millis(250);
/// Every request reads first, so this is how soon it learns that the database is gone.
const READER_DEADLINE: Duration = Duration::from_secs(4);
const WRITER_DEADLINE: Duration = Duration::from_secs(60);
/// A Postgres connection that was idle for longer than this is pinged before use.
const TRUSTED_IDLE: Duration = Duration::from_millis(250);
/// A connection that does not answer the ping in this time is replaced. After a failover it would never answer.
const PING_DEADLINE: Duration = Duration::from_secs(2);

/// Why the database cannot be opened. Waiting will not help.
#[derive(Debug, thiserror::Error)]
pub enum OpenError {
    #[error("cannot write to the data folder {}: {cause}", folder.display())]
    Folder { folder: PathBuf, cause: io::Error },
    #[error("the database at {location} was written by a newer gistmark (schema {version}); upgrade to open it")]
    Newer { location: String, version: i64 },
    #[error("cannot open the database at {location}: {cause}")]
    Refused { location: String, cause: String },
}

impl Database {
    /// Connects and migrates. If the server is unreachable, this waits until it is back.
    pub async fn open(location: Location) -> Result<Self, OpenError> {
        sqlx::any::install_default_drivers();
        if let Some(folder) = location.file.as_deref().and_then(Path::parent) {
            prepare_folder(folder).map_err(|cause| OpenError::Folder { folder: folder.to_owned(), cause })?;
        }
        let refused =
            |cause: &dyn ToString| OpenError::Refused { location: location.to_string(), cause: cause.to_string() };
        let options = location.url.parse::<AnyConnectOptions>().map_err(|error| refused(&error))?;
        let options = options.disable_statement_logging();

        let (readers, writers) = match location.engine {
            Engine::Sqlite => (4, 1),
            Engine::Postgres => (8, 6),
        };
        let (readers, writers) = (pool(&options, readers, READER_DEADLINE), pool(&options, writers, WRITER_DEADLINE));

        let mut backoff = Backoff::default();
        while let Err(error) = connect_and_migrate(&readers).await {
            match error {
                MigrateError::Execute(error) | MigrateError::ExecuteMigration(error, _) => {
                    if !is_worth_waiting(&error) {
                        return Err(refused(&error));
                    }
                    backoff.wait(format!("the database at {location} is unavailable: {error}")).await;
                }
                MigrateError::VersionMissing(version) => {
                    return Err(OpenError::Newer { location: location.to_string(), version });
                }
                other => return Err(refused(&other)),
            }
        }

        Ok(Self { location, readers, writers })
    }
}

fn prepare_folder(folder: &Path) -> io::Result<()> {
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder)?;
    // SQLite would only say that it is unable to open the file.
    tempfile::tempfile_in(folder).map(drop)
}

fn is_worth_waiting(error: &sqlx::Error) -> bool {
    let bad_certificate = match error {
        sqlx::Error::Tls(_) => true,
        sqlx::Error::Io(error) => error.kind() == io::ErrorKind::InvalidData,
        _ => false,
    };
    !bad_certificate && matches!(outage(error), Some(Outage::Unreachable | Outage::Busy))
}

/// Uses a connection of the pool, which then serves the first request. On Lambda that request is waiting already.
async fn connect_and_migrate(pool: &AnyPool) -> Result<(), MigrateError> {
    let options = pool.connect_options();
    let mut connection = tokio::select! {
        connection = pool.acquire() => connection?,
        Err(cause) = probe(&options) => return Err(cause.into()),
    };
    let outcome = migrate(&mut connection).await;
    if outcome.is_err() {
        // It may still hold the migrator's lock.
        let _ = connection.close().await;
    }
    outcome
}

/// A pool retries without reporting its errors. When it is slow, this connects outside the pool to learn why.
async fn probe(options: &AnyConnectOptions) -> sqlx::Result<()> {
    tokio::time::sleep(PROBE_AFTER).await;
    let mut connection = options.connect().await?;
    configure(&mut connection).await?;
    connection.close().await
}

async fn migrate(connection: &mut Connection) -> Result<(), MigrateError> {
    if Engine::of(connection) == Engine::Postgres {
        return migrator(gistmark_migrations::postgres()).run_direct(None, connection, false).await;
    }
    connection.execute("PRAGMA journal_mode = WAL").await?;
    // The migrator takes no lock on SQLite, and two processes may start together.
    let mut transaction = connection.begin_with("BEGIN IMMEDIATE").await?;
    migrator(gistmark_migrations::sqlite()).run_direct(None, &mut *transaction, false).await?;
    Ok(transaction.commit().await?)
}

fn migrator(files: impl Iterator<Item = gistmark_migrations::Migration>) -> Migrator {
    let migrations = files.map(|file| {
        Migration::new(file.version, file.name.into(), MigrationType::Simple, SqlStr::from_static(file.sql), false)
    });
    Migrator::with_migrations(migrations.collect())
}

async fn configure(connection: &mut Connection) -> sqlx::Result<()> {
    let settings = match Engine::of(connection) {
        // An answered save must survive a power cut. On macOS, a plain fsync stops at the drive's cache.
        Engine::Sqlite => {
            "PRAGMA synchronous = FULL; PRAGMA fullfsync = ON;
             PRAGMA busy_timeout = 30000; PRAGMA journal_size_limit = 16777216"
        }
        // The time-out frees the locks of a process whose machine has vanished. Sequential scans are off because a
        // plan that was made for an empty table is cached, and would read the whole table after an import. Commits
        // must wait for the disk even where the server's default says otherwise; a stricter setting is kept.
        Engine::Postgres => {
            "SET idle_in_transaction_session_timeout = '60s'; SET client_min_messages = warning; SET jit = off;
             SET enable_seqscan = off;
             SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'"
        }
    };
    connection.execute(settings).await.map(drop)
}

fn pool(options: &AnyConnectOptions, size: u32, deadline: Duration) -> AnyPool {
    AnyPoolOptions::new()
        .max_connections(size)
        .acquire_timeout(deadline)
        .acquire_slow_threshold(deadline)
        .idle_timeout(Duration::from_secs(60))
        .test_before_acquire(false)
        .after_connect(|connection, _| Box::pin(configure(connection)))
        .before_acquire(|connection, state| {
            Box::pin(async move {
                if Engine::of(connection) == Engine::Postgres && state.idle_for > TRUSTED_IDLE {
                    tokio::time::timeout(PING_DEADLINE, connection.ping()).await.map_err(io::Error::from)??;
                }
                Ok(true)
            })
        })
        .connect_lazy_with(options.clone())
}
