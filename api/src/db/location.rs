//! Where the database is.

use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use sqlx::postgres::PgConnectOptions;
use sqlx::sqlite::SqliteConnectOptions;

use super::postgres;

/// A checked `DATABASE_URL`. It displays without its password.
#[derive(Clone)]
pub struct Location {
    pub(super) target: Target,
    pub(super) access: Access,
}

#[derive(Clone)]
pub(super) enum Target {
    File(PathBuf),
    Server(Box<PgConnectOptions>),
}

/// What the caller wants to do with the database.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Access {
    Create,
    Write,
    Read,
}

impl Location {
    /// A SQLite file, which is created with its folder if need be.
    pub fn file(path: &Path) -> Self {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        Self { target: Target::File(path), access: Access::Create }
    }

    /// Makes opening fail if there is no gistmark database here, where it would otherwise create one.
    #[must_use]
    pub fn existing(self) -> Self {
        Self { access: Access::Write, ..self }
    }

    /// Like [`Location::existing`], and also accepts a read-only database that needs no migration.
    #[must_use]
    pub fn for_reading(self) -> Self {
        Self { access: Access::Read, ..self }
    }

    /// Returns the folder of a SQLite database.
    pub(crate) fn folder(&self) -> Option<&Path> {
        match &self.target {
            Target::File(path) => path.parent(),
            Target::Server(_) => None,
        }
    }

    pub fn is_postgres(&self) -> bool {
        matches!(self.target, Target::Server(_))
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
                gistmark_queue::check_password_is_encoded(url)?;
                let options = postgres::options(url).map_err(|error| error.to_string())?;
                Ok(Self { target: Target::Server(Box::new(options)), access: Access::Create })
            }
            _ => Err("it must start with postgres:// or sqlite://".to_owned()),
        }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.target {
            Target::File(path) => path.display().fmt(f),
            Target::Server(options) => {
                let name = options.get_database().unwrap_or(options.get_username());
                write!(f, "{}:{}/{name}", options.get_host(), options.get_port())
            }
        }
    }
}
