//! Copying a SQLite database while it is in use.

use std::path::Path;

use super::Store;
use crate::db::{Engine, sql};
use crate::{Error, Result};

impl Store {
    /// Writes the database, as it is at one moment, to a new file. The file appears only once it is whole.
    pub async fn back_up(&self, target: &Path) -> Result<()> {
        if self.db.engine() != Engine::Sqlite {
            return Err(Error::invalid("database", "only SQLite is backed up this way; for Postgres, use pg_dump"));
        }
        if target.exists() {
            return Err(Error::Conflict("the file exists already".to_owned()));
        }
        let target = std::path::absolute(target)?;
        let draft = tempfile::NamedTempFile::new_in(target.parent().unwrap_or(&target))?;
        let name = draft.path().to_str().ok_or_else(|| Error::invalid("file", "the path is not valid UTF-8"))?;
        sql!("VACUUM INTO ?", name).execute(&mut *self.db.reader().await?).await?;
        draft.as_file().sync_all()?;
        draft.persist_noclobber(&target).map_err(|failed| failed.error)?;
        Ok(())
    }
}
