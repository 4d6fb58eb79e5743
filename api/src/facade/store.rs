//! The methods of [`Store`] that create and look up accounts.

use crate::features::accounts;
use crate::{Library, Result, Store};

impl Store {
    /// Returns the library of an installation that has no accounts yet, or `None` once it has had one.
    pub async fn open_library(&self) -> Result<Option<Library>> {
        accounts::open_library(self).await
    }

    /// Returns an account's library without asking for credentials, for a caller who holds the database anyway.
    pub async fn library_of(&self, name: &str) -> Result<Library> {
        accounts::library_of(self, name).await
    }

    /// Returns the name of every account, oldest first.
    pub async fn account_names(&self) -> Result<Vec<String>> {
        accounts::names(self).await
    }

    /// Creates an account. Returns true if it is the first, which takes over the bookmarks saved so far.
    pub async fn add_account(&self, name: &str, password: String) -> Result<bool> {
        accounts::add(self, name, password).await
    }
}
