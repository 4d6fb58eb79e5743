//! Copies a SQLite database while it is in use.

use std::path::Path;

use sqlx::Connection as _;
use sqlx::sqlite::{SqliteConnectOptions, SqliteConnection};

use super::location::{Location, Target};
use crate::{Error, Result};

impl Location {
    /// Writes the database, as it is at one moment, to a new file. The file appears only once it is complete.
    ///
    /// The database is neither created nor migrated: a copy made before an upgrade must be of the old version.
    pub async fn back_up(&self, target: &Path) -> Result<()> {
        let Target::File(source) = &self.target else {
            return Err(Error::invalid("database", "only SQLite is backed up this way; for Postgres, use pg_dump"));
        };
        if !source.try_exists()? {
            return Err(Error::NotFound(format!("there is no database at {self}")));
        }
        if target.exists() {
            return Err(Error::Conflict("the file exists already".to_owned()));
        }
        let target = std::path::absolute(target)?;
        let folder = target.parent().unwrap_or(&target);
        let draft = tempfile::NamedTempFile::new_in(folder)?;
        let name = draft.path().to_str().ok_or_else(|| Error::invalid("file", "the path is not valid UTF-8"))?;

        let mut connection = SqliteConnection::connect_with(&SqliteConnectOptions::new().filename(source)).await?;
        sqlx::query("VACUUM INTO ?").bind(name).execute(&mut connection).await?;
        connection.close().await?;

        draft.as_file().sync_all()?;
        draft.persist_noclobber(&target).map_err(|failed| failed.error)?;
        // The new name must survive a power cut too. Not every system can sync a folder.
        let _ = std::fs::File::open(folder).and_then(|folder| folder.sync_all());
        Ok(())
    }
}
