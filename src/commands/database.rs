//! Opens the database for a command, and says on standard error which one it is.
//!
//! A command that runs with other settings than the server's would otherwise succeed on the wrong library unnoticed.

use std::path::Path;

use anyhow::{Context, Result};
use gistmark_api::Store;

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

pub async fn back_up(settings: &Settings, file: &Path) -> Result<()> {
    let location = settings.database()?;
    location.back_up(file).await.with_context(|| format!("cannot back up to {}", file.display()))?;
    eprintln!("Copied the database at {location} to {}", file.display());
    Ok(())
}
