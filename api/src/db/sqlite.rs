//! Connections to SQLite, and checks of its files.

use std::path::Path;
use std::time::Duration;
use std::{fs, io};

use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{ConnectOptions, Executor, SqliteConnection, SqlitePool};

use super::pool::{self, Pool};
use super::{Connection, Location, OpenError, sql};

/// A save that was answered must survive a power cut. On macOS, a plain fsync stops at the drive's cache.
const SETTINGS: &str = "PRAGMA synchronous = FULL; PRAGMA fullfsync = ON;
                        PRAGMA busy_timeout = 30000; PRAGMA journal_size_limit = 16777216";

pub(super) fn pool(file: &Path, size: u32, deadline: Duration) -> Pool {
    let options = SqliteConnectOptions::new().filename(file).create_if_missing(true).disable_statement_logging();
    let pool = pool::options(size, deadline).after_connect(|connection: &mut SqliteConnection, _| {
        Box::pin(async move { connection.execute(SETTINGS).await.map(drop) })
    });
    Pool::Sqlite(pool.connect_lazy_with(options))
}

pub(super) async fn has_schema(connection: &mut Connection) -> sqlx::Result<bool> {
    let table = sql!("SELECT 1 FROM sqlite_schema WHERE name = '_sqlx_migrations'").optional::<(i64,)>(connection);
    Ok(table.await?.is_some())
}

/// Creates the data folder, and checks that it and the database's files can be written.
///
/// SQLite opens a file that it cannot write as read-only without saying so, and its later errors name no file.
pub(super) fn prepare_for_writing(location: &Location, file: &Path) -> Result<(), OpenError> {
    // SQLite keeps its other files beside the target of a symbolic link.
    let file = fs::canonicalize(file).unwrap_or_else(|_| file.to_owned());
    if let Some(folder) = file.parent() {
        prepare_folder(folder).map_err(|cause| OpenError::Folder { folder: folder.to_owned(), cause })?;
    }
    let unwritable = ["", "-wal", "-shm"].into_iter().filter_map(|suffix| {
        let mut path = file.clone();
        path.as_mut_os_string().push(suffix);
        let cause = check_writable(&path).err().filter(|cause| cause.kind() != io::ErrorKind::NotFound)?;
        Some(format!("cannot write to {}: {cause}", path.display()))
    });
    let causes = Vec::from_iter(unwritable);
    if causes.is_empty() { Ok(()) } else { Err(OpenError::refused(location, causes.join("; "))) }
}

fn prepare_folder(folder: &Path) -> io::Result<()> {
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder)?;
    tempfile::tempfile_in(folder).map(drop)
}

/// Does not open the file: closing it again would release every lock that this process holds on it.
#[cfg(unix)]
fn check_writable(path: &Path) -> io::Result<()> {
    use rustix::fs::{Access, access};
    Ok(access(path, Access::READ_OK | Access::WRITE_OK)?)
}

#[cfg(not(unix))]
fn check_writable(path: &Path) -> io::Result<()> {
    fs::OpenOptions::new().read(true).write(true).open(path).map(drop)
}

/// Closes idle connections, which is the only way to free their statements. A new one takes a millisecond.
pub(super) async fn drop_caches(readers: &SqlitePool, writers: &SqlitePool) -> sqlx::Result<()> {
    // One stays open. Closing the last would delete the write-ahead log, which a full disk could not create again.
    let Some(mut kept) = readers.try_acquire() else { return Ok(()) };
    for pool in [readers, writers] {
        for connection in std::iter::from_fn(|| pool.try_acquire()).take(pool.num_idle()) {
            connection.close().await?;
        }
    }
    kept.execute("PRAGMA shrink_memory").await.map(drop)
}
