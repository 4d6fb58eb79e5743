//! Passwords and logins.

use std::time::Duration;

use super::throttle::{self, Attempt};
use super::{CredentialKind, credentials, secrets};
use crate::db::sql;
use crate::time::DAY;
use crate::{Library, Result, Store};

pub(crate) const LOGIN_LIFETIME: Duration = DAY.saturating_mul(90);

/// Returns the library of the account with this name and password. An unknown name takes as long as a known one.
///
/// `address` says where the attempt comes from. Fails without checking the password if that address has to wait.
pub(crate) async fn check_password(
    store: &Store,
    name: &str,
    password: String,
    address: &str,
) -> Result<Option<Library>> {
    let attempt = Attempt::begin(store, name, address).await?;
    let query = sql!("SELECT id, password_hash FROM users WHERE name = ?", name);
    let account: Option<(i64, String)> = query.optional(&mut *store.reader().await?).await?;
    let (owner, hash) = account.unzip();
    let is_right = secrets::verify_password(password, hash).await?;
    let Some(owner) = owner.filter(|_| is_right) else { return Ok(None) };
    attempt.succeeded(store).await?;
    Ok(Some(Library::new(store, owner)))
}

/// Starts a login, and returns the secret for its cookie.
pub(crate) async fn log_in(library: &Library) -> Result<String> {
    Ok(credentials::create(library, CredentialKind::Login, "", Some(library.now() + LOGIN_LIFETIME)).await?.1)
}

pub(crate) async fn log_out(library: &Library, secret: &str) -> Result<()> {
    let hash = secrets::digest(secret);
    let delete = sql!("DELETE FROM credentials WHERE owner_id = ? AND hash = ?", library.owner, &hash[..]);
    library.execute([delete]).await.map(drop)
}

/// Sets the password, and ends every login except the one whose cookie is `kept`.
pub(crate) async fn set_password(library: &Library, password: String, kept: Option<&str>) -> Result<()> {
    let hash = secrets::hash_password(password).await?;
    let (kept, login) = (secrets::digest(kept.unwrap_or_default()), CredentialKind::Login);
    let statements = [
        sql!("UPDATE users SET password_hash = ? WHERE id = ?", hash, library.owner),
        sql!("DELETE FROM credentials WHERE owner_id = ? AND kind = ? AND hash <> ?", library.owner, login, &kept[..]),
    ];
    library.execute(statements).await.map(drop)
}

/// Deletes the logins that have expired, and old counts of failed attempts.
pub(crate) async fn delete_expired(store: &Store) -> Result<()> {
    store.execute(sql!("DELETE FROM credentials WHERE expires < ?", store.now())).await?;
    throttle::delete_expired(store).await
}
