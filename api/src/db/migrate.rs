//! Brings the schema up to date.

use sqlx::migrate::{MigrateError, Migration, MigrationType, Migrator};
use sqlx::postgres::PgConnectOptions;
use sqlx::{ConnectOptions, Connection as _, Executor, SqlStr, SqlitePool};

use super::{Connection, Engine, sql};

/// Takes the lock with which starting processes take turns. The key spells "gistmigr". The migrator's own lock belongs
/// to a session, and so does not work through a connection pooler.
const BEGIN_LOCKED: &str =
    "BEGIN ISOLATION LEVEL READ COMMITTED; SELECT pg_advisory_xact_lock(x'676973746d696772'::bigint)";

/// Whether exactly this version's migrations have been applied. Unlike the migrator, this writes and locks nothing.
pub(super) async fn is_current(connection: &mut Connection) -> sqlx::Result<bool> {
    let query = sql!("SELECT version, checksum FROM _sqlx_migrations WHERE success ORDER BY version");
    let applied: Vec<(i64, Vec<u8>)> = query.all(connection).await?;
    let known = migrator(Engine::of(connection));
    Ok(known.iter().map(|migration| (migration.version, migration.checksum.to_vec())).eq(applied))
}

pub(super) async fn sqlite(pool: &SqlitePool) -> Result<(), MigrateError> {
    let mut connection = pool.acquire().await?;
    connection.execute("PRAGMA journal_mode = WAL").await?;
    // The migrator takes no lock on SQLite, and two processes may start together.
    let mut transaction = connection.begin_with("BEGIN IMMEDIATE").await?;
    migrator(Engine::Sqlite).run_direct(None, &mut *transaction, false).await?;
    Ok(transaction.commit().await?)
}

/// Applies each migration in a transaction of its own, on a connection that names no prepared statement.
pub(super) async fn postgres(options: &PgConnectOptions) -> Result<(), MigrateError> {
    let mut connection = options.clone().statement_cache_capacity(0).connect().await?;
    let mut migrator = migrator(Engine::Postgres);
    migrator.set_locking(false);
    for version in Vec::from_iter(migrator.iter().map(|migration| migration.version)) {
        let mut transaction = connection.begin_with(BEGIN_LOCKED).await?;
        migrator.run_direct(Some(version), &mut *transaction, false).await?;
        transaction.commit().await?;
    }
    Ok(connection.close().await?)
}

fn migrator(engine: Engine) -> Migrator {
    let files: Vec<_> = match engine {
        Engine::Sqlite => gistmark_migrations::sqlite().collect(),
        Engine::Postgres => gistmark_migrations::postgres().collect(),
    };
    let migrations = files.into_iter().map(|file| {
        Migration::new(file.version, file.name.into(), MigrationType::Simple, SqlStr::from_static(file.sql), false)
    });
    Migrator::with_migrations(migrations.collect())
}
