//! Opens the database: connects, checks that it is fit for use, and migrates it.

use std::io;
use std::path::PathBuf;
use std::time::Duration;

use gistmark_queue::Backoff;
use sqlx::migrate::MigrateError;

use super::location::{Access, Target};
use super::pool::Pool;
use super::postgres::{self, KnownRoute};
use super::{Database, Location, Outage, migrate, outage, sqlite};

/// Every request reads first, so this is how soon it learns that the database is gone.
const READER_DEADLINE: Duration = Duration::from_secs(4);
const WRITER_DEADLINE: Duration = Duration::from_secs(60);

/// PgBouncer gives all its errors this code, which Postgres itself uses only for a broken client.
const POOLER_ERROR: &str = "08P01";
/// Words by which PgBouncer's transient errors differ from its refusals.
const TRANSIENT_POOLER_ERRORS: [&str; 10] = [
    "timeout",
    "cannot connect",
    "connect failed",
    "try again",
    "no more connections",
    "too many",
    "server conn",
    "shutting down",
    "the database system is",
    "is disabled",
];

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

const MISSING: &str = "there is no gistmark database at that location; check DATABASE_URL and GISTMARK_DATA_DIR";

impl OpenError {
    /// Whether there is no database at a location from [`Location::existing`] or [`Location::for_reading`].
    ///
    /// This is not a variant of its own, because programs may match on the released variants exhaustively.
    pub fn is_missing(&self) -> bool {
        matches!(self, Self::Refused { cause, .. } if cause == MISSING)
    }

    pub(super) fn refused(location: &Location, cause: impl ToString) -> Self {
        Self::Refused { location: location.to_string(), cause: cause.to_string() }
    }

    fn missing(location: &Location) -> Self {
        Self::refused(location, MISSING)
    }
}

/// Why one attempt to open the database failed.
#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    Permanent(#[from] OpenError),
    #[error(transparent)]
    Statement(#[from] sqlx::Error),
}

impl Database {
    /// Connects and migrates. If the server is unreachable, this waits until it is back.
    pub async fn open(location: Location) -> Result<Self, OpenError> {
        if let Target::File(file) = &location.target {
            if location.access != Access::Create && matches!(file.try_exists(), Ok(false)) {
                return Err(OpenError::missing(&location));
            }
            if location.access != Access::Read {
                sqlite::prepare_for_writing(&location, file)?;
            }
        }
        let route = KnownRoute::default();
        let mut database = Self::with_pools(location, &route);
        let (location, mut backoff) = (&database.location, Backoff::default());
        while let Err(failure) = check_and_migrate(location, &database.readers).await {
            match failure {
                Failure::Permanent(error) => return Err(error),
                Failure::Statement(error) => match refusal(&error) {
                    Some(cause) => return Err(OpenError::refused(location, cause)),
                    None => backoff.wait(format!("the database at {location} is unavailable: {error}")).await,
                },
            }
        }
        if route.is_pooler() {
            database.close().await;
            database = Self::with_pools(database.location, &route);
        }
        Ok(database)
    }

    /// The pools connect when they are first used.
    fn with_pools(location: Location, route: &KnownRoute) -> Self {
        let (readers, writers) = match &location.target {
            Target::File(file) => (sqlite::pool(file, 4, READER_DEADLINE), sqlite::pool(file, 1, WRITER_DEADLINE)),
            Target::Server(options) => {
                // By default PgBouncer has 20 server connections, and even an idle client keeps one from the others.
                let (readers, writers) = if route.is_pooler() { (4, 2) } else { (8, 6) };
                let pool = |size, deadline| postgres::pool(options, route, size, deadline);
                (pool(readers, READER_DEADLINE), pool(writers, WRITER_DEADLINE))
            }
        };
        Self { location, readers, writers }
    }
}

async fn check_and_migrate(location: &Location, pool: &Pool) -> Result<(), Failure> {
    let mut connection = pool.acquire().await?;
    let (has_schema, obstacle) = match pool {
        Pool::Sqlite(_) => (sqlite::has_schema(&mut connection).await?, None),
        Pool::Postgres(..) => {
            postgres::survey(&mut connection).await.map(|found| (found.has_schema, found.obstacle))?
        }
    };
    if !has_schema && location.access != Access::Create {
        return Err(OpenError::missing(location).into());
    }
    let is_current = has_schema && migrate::is_current(&mut connection).await?;
    connection.release().await?;
    if is_current && location.access == Access::Read {
        return Ok(());
    }
    if let Some(obstacle) = obstacle {
        return Err(OpenError::refused(location, obstacle).into());
    }
    let outcome = match pool {
        // This also turns on the write-ahead log, which a restored backup does not have.
        Pool::Sqlite(pool) => migrate::sqlite(pool).await,
        Pool::Postgres(..) if is_current => Ok(()),
        Pool::Postgres(pool, _) => migrate::postgres(&pool.connect_options()).await,
    };
    outcome.map_err(|error| match error {
        MigrateError::Execute(error) | MigrateError::ExecuteMigration(error, _) => error.into(),
        MigrateError::VersionMissing(version) => OpenError::Newer { location: location.to_string(), version }.into(),
        other => OpenError::refused(location, other).into(),
    })
}

/// Returns the cause of an error that waiting will not cure.
fn refusal(error: &sqlx::Error) -> Option<String> {
    let is_transient = match error {
        sqlx::Error::Database(error) if error.code().is_some_and(|code| code == POOLER_ERROR) => {
            return pooler_refusal(error.message());
        }
        // Both mean that the certificate was rejected.
        sqlx::Error::Tls(_) => false,
        sqlx::Error::Io(error) if error.kind() == io::ErrorKind::InvalidData => false,
        _ => matches!(outage(error), Some(Outage::Unreachable | Outage::Busy)),
    };
    (!is_transient).then(|| error.to_string())
}

fn pooler_refusal(message: &str) -> Option<String> {
    if TRANSIENT_POOLER_ERRORS.iter().any(|words| message.contains(words)) {
        return None;
    }
    let advice = if message.contains("pooling mode") { "; set its pool_mode to transaction or session" } else { "" };
    Some(format!("the connection pooler (such as PgBouncer) refused: {message}{advice}"))
}
