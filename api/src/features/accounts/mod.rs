//! Accounts, and the ways to get from a name or a secret to a [`Library`].

mod credentials;
mod login;
mod secrets;
mod throttle;

use std::sync::atomic::Ordering;

pub use credentials::Token;
pub(crate) use credentials::{CredentialKind, create_token, library_for, revoke_token, tokens};
pub(crate) use login::{LOGIN_LIFETIME, check_password, delete_expired, log_in, log_out, set_password};

use crate::db::{Sql, sql};
use crate::store::search_index;
use crate::{Error, Library, Result, Store};

const MAX_NAME_CHARS: usize = 64;
const IDS_PER_STATEMENT: usize = 2000;

#[derive(Debug, Clone, PartialEq)]
pub struct Account {
    /// `None` for the one user of an installation that has no accounts yet.
    pub name: Option<String>,
    /// Whether bookmarks that are marked as shared are public.
    pub sharing: bool,
    pub feed_key: Option<String>,
}

/// Returns the library of an installation that has no accounts yet, or `None` once it has had one.
pub(crate) async fn open_library(store: &Store) -> Result<Option<Library>> {
    if store.has_had_accounts.load(Ordering::Relaxed) {
        return Ok(None);
    }
    let library = library_where(store, sql!("name IS NULL")).await?;
    store.has_had_accounts.fetch_or(library.is_none(), Ordering::Relaxed);
    Ok(library)
}

/// Returns an account's library without asking for credentials.
pub(crate) async fn library_of(store: &Store, name: &str) -> Result<Library> {
    let library = library_where(store, sql!("name = ?", name)).await?;
    library.ok_or_else(|| Error::NotFound(format!("there is no account named `{name}`")))
}

/// Returns the library of an account that has sharing on. The caller must show only what is marked as shared.
pub(crate) async fn shared_library(store: &Store, name: &str) -> Result<Library> {
    let library = library_where(store, sql!("name = ? AND sharing = 1", name)).await?;
    library.ok_or_else(|| Error::NotFound("no one shares bookmarks under this name".to_owned()))
}

/// Returns the library that a feed key opens. The caller must only read it.
pub(crate) async fn feed_library(store: &Store, key: &str) -> Result<Option<Library>> {
    library_where(store, sql!("feed_key = ?", key)).await
}

async fn library_where(store: &Store, condition: Sql) -> Result<Option<Library>> {
    let query = sql!("SELECT id FROM users WHERE ").then(condition);
    let owner = query.column(&mut *store.reader().await?).await?.pop();
    Ok(owner.map(|owner| Library::new(store, owner)))
}

/// Returns the name of every account, oldest first.
pub(crate) async fn names(store: &Store) -> Result<Vec<String>> {
    let query = sql!("SELECT name FROM users WHERE name IS NOT NULL ORDER BY id");
    Ok(query.column(&mut *store.reader().await?).await?)
}

/// Creates an account. Returns true if it is the first, which takes over the bookmarks saved so far.
pub(crate) async fn add(store: &Store, name: &str, password: String) -> Result<bool> {
    check_name(name)?;
    let hash = secrets::hash_password(password).await?;
    let mut transaction = store.db.begin().await?;
    let take_over = sql!("UPDATE users SET name = ?, password_hash = ? WHERE name IS NULL", name, hash.as_str());
    let is_first = take_over.execute(&mut transaction).await? > 0;
    let insert = sql!("INSERT INTO users (name, password_hash) VALUES (?, ?) ON CONFLICT DO NOTHING", name, hash);
    if !is_first && insert.execute(&mut transaction).await? == 0 {
        return Err(Error::Conflict(format!("there is already an account named `{name}`")));
    }
    transaction.commit().await?;
    Ok(is_first)
}

/// A name is part of the address of the public page, so only a few kinds of character are allowed.
fn check_name(name: &str) -> Result<()> {
    let is_plain =
        name.starts_with(char::is_alphanumeric) && name.chars().all(|c| c.is_alphanumeric() || "._-@+".contains(c));
    if is_plain && name.chars().count() <= MAX_NAME_CHARS {
        return Ok(());
    }
    Err(Error::invalid("name", "a name starts with a letter or digit, and has at most 64 of those and of . _ - @ +"))
}

pub(crate) async fn get(library: &Library) -> Result<Account> {
    let query = sql!("SELECT name, sharing, feed_key FROM users WHERE id = ?", library.owner);
    let (name, sharing, feed_key): (_, i64, _) = query.one(&mut *library.reader().await?).await?;
    Ok(Account { name, sharing: sharing != 0, feed_key })
}

/// Whether the owner is the oldest account, or the one user of an installation that has no accounts.
pub(crate) async fn is_first(library: &Library) -> Result<bool> {
    let first = sql!("SELECT id FROM users ORDER BY id LIMIT 1").column(&mut *library.reader().await?).await?.pop();
    Ok(first == Some(library.owner))
}

pub(crate) async fn set_sharing(library: &Library, sharing: bool) -> Result<()> {
    library.execute([sql!("UPDATE users SET sharing = ? WHERE id = ?", sharing, library.owner)]).await.map(drop)
}

/// Makes a new feed key, or revokes the key. Either way the old key stops working.
pub(crate) async fn set_feeds(library: &Library, enabled: bool) -> Result<()> {
    let key = enabled.then(secrets::random).transpose()?;
    library.execute([sql!("UPDATE users SET feed_key = ? WHERE id = ?", key, library.owner)]).await.map(drop)
}

/// Permanently removes the account and all of its data.
pub(crate) async fn remove(library: &Library) -> Result<()> {
    let mut change = library.change().await?;
    // Foreign keys remove everything but the rows of the search index.
    let ids: Vec<i64> =
        sql!("SELECT id FROM bookmarks WHERE owner_id = ?", library.owner).column(change.connection()).await?;
    for ids in ids.chunks(IDS_PER_STATEMENT) {
        search_index::remove(change.connection(), ids).await?;
    }
    sql!("DELETE FROM users WHERE id = ?", library.owner).execute(change.connection()).await?;
    change.commit().await
}
