//! Opens the database for a command, and says on standard error which one it is.
//!
//! A command that runs with other settings than the server's would otherwise succeed on the wrong library unnoticed.

use std::path::Path;

use anyhow::{Context, Result, bail};
use gistmark_api::{Library, Store};

use crate::cli::Owner;
use crate::settings::Settings;

/// What a command needs of the database.
#[derive(Clone, Copy, PartialEq)]
pub enum Need {
    Read,
    Write,
    /// To write, after creating the database if there is none.
    Create,
}

pub async fn with_store(settings: &Settings, need: Need, work: impl AsyncFnOnce(&Store) -> Result<()>) -> Result<()> {
    let location = settings.database()?;
    let existing = if need == Need::Read { location.clone().for_reading() } else { location.clone().existing() };
    let (store, action) = match Store::open(existing).await {
        Err(error) if error.is_missing() && need == Need::Create => (Store::open(location).await?, "Created a new"),
        opened => (opened?, "Using the"),
    };
    eprintln!("{action} database at {}", store.location());
    let outcome = work(&store).await;
    store.close().await;
    outcome
}

/// Selects the library of `--user`, or else that of open mode or of the only account.
pub async fn library(store: &Store, owner: Owner) -> Result<Library> {
    if let Some(name) = owner.user {
        return Ok(store.library_of(&name).await?);
    }
    if let Some(library) = store.open_library().await? {
        return Ok(library);
    }
    match store.account_names().await?.as_slice() {
        [] => bail!("there is no account: run `gistmark user add NAME`"),
        [only] => Ok(store.library_of(only).await?),
        several => bail!("there are several accounts ({}): name one with --user", several.join(", ")),
    }
}

pub async fn back_up(settings: &Settings, file: &Path) -> Result<()> {
    let location = settings.database()?;
    location.back_up(file).await.with_context(|| format!("cannot back up to {}", file.display()))?;
    eprintln!("Copied the database at {location} to {}", file.display());
    Ok(())
}
