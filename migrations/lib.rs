//! gistmark's database migrations, embedded. They are a crate so that `cargo package` can include them.
//!
//! Never edit a released migration: its checksum is stored in every database that has run it.

use include_dir::{Dir, File, include_dir};

static POSTGRES: Dir = include_dir!("$CARGO_MANIFEST_DIR/postgres");
static SQLITE: Dir = include_dir!("$CARGO_MANIFEST_DIR/sqlite");

/// One file, named `VERSION_NAME.sql`.
#[derive(Debug, Clone, Copy)]
pub struct Migration {
    pub version: i64,
    pub name: &'static str,
    pub sql: &'static str,
}

/// Returns the migrations for Postgres, in no particular order.
pub fn postgres() -> impl Iterator<Item = Migration> {
    POSTGRES.files().filter_map(parse)
}

/// Returns the migrations for SQLite, in no particular order.
pub fn sqlite() -> impl Iterator<Item = Migration> {
    SQLITE.files().filter_map(parse)
}

/// Returns `None` for any other file, such as an editor's backup.
fn parse(file: &'static File) -> Option<Migration> {
    let (version, name) = file.path().to_str()?.strip_suffix(".sql")?.split_once('_')?;
    Some(Migration { version: version.parse().ok()?, name, sql: file.contents_utf8()? })
}
