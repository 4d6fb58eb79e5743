//! Where the database is.

use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
use sqlx::postgres::PgConnectOptions;
use sqlx::sqlite::SqliteConnectOptions;

use super::Engine;

const ESCAPED_IN_PATH: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/');

/// A checked `DATABASE_URL`. It displays without its password.
#[derive(Clone)]
pub struct Location {
    pub(crate) engine: Engine,
    pub(crate) url: String,
    pub(crate) file: Option<PathBuf>,
    shown: String,
}

impl Location {
    /// A SQLite file, which is created with its folder if need be.
    pub fn file(path: &Path) -> Self {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let escaped = percent_encode(path.as_os_str().as_encoded_bytes(), ESCAPED_IN_PATH);
        let url = format!("sqlite://{escaped}?mode=rwc");
        Self { engine: Engine::Sqlite, url, shown: path.display().to_string(), file: Some(path) }
    }

    pub fn is_postgres(&self) -> bool {
        self.engine == Engine::Postgres
    }
}

impl FromStr for Location {
    type Err = String;

    fn from_str(url: &str) -> Result<Self, String> {
        match url.split_once(':').map(|(scheme, _)| scheme) {
            Some("sqlite") if url.contains(":memory:") || url.contains("mode=memory") => {
                Err("a database in memory would lose everything; name a file".to_owned())
            }
            Some("sqlite") => {
                let options = SqliteConnectOptions::from_str(url).map_err(|error| error.to_string())?;
                options.get_filename().file_name().ok_or("it names no file")?;
                Ok(Self::file(options.get_filename()))
            }
            Some("postgres" | "postgresql") => {
                let options = PgConnectOptions::from_str(url).map_err(|error| error.to_string())?;
                let name = options.get_database().unwrap_or(options.get_username());
                let shown = format!("{}:{}/{name}", options.get_host(), options.get_port());
                Ok(Self { engine: Engine::Postgres, url: url.to_owned(), file: None, shown })
            }
            _ => Err("it must start with postgres:// or sqlite://".to_owned()),
        }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.shown)
    }
}
