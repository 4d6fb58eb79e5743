//! Passwords and logins, and the delay that slows down guessing.

use std::time::Duration;

use super::{CredentialKind, credentials, secrets};
use crate::db::sql;
use crate::time::{DAY, MINUTE, Timestamp};
use crate::{Error, Library, Result, Store};

pub(crate) const LOGIN_LIFETIME: Duration = DAY.saturating_mul(90);
/// After this many wrong passwords in a row, each further attempt has to wait twice as long as the one before.
const FREE_ATTEMPTS: i64 = 5;
const MAX_WAIT: Duration = MINUTE.saturating_mul(5);
const ATTEMPTS_KEPT_FOR: Duration = DAY;

/// Returns the library of the account with this name and password. An unknown name takes as long as a known one.
pub(crate) async fn check_password(store: &Store, name: &str, password: String) -> Result<Option<Library>> {
    let name_hash = secrets::digest(&name.replace('\0', ""));
    count_attempt(store, &name_hash).await?;
    let query = sql!("SELECT id, password_hash FROM users WHERE name = ?", name);
    let account: Option<(i64, String)> = query.optional(&mut *store.reader().await?).await?;
    let (owner, hash) = account.unzip();
    let is_right = secrets::verify_password(password, hash).await?;
    let Some(owner) = owner.filter(|_| is_right) else { return Ok(None) };
    store.execute(sql!("DELETE FROM login_attempts WHERE name_hash = ?", &name_hash[..])).await?;
    Ok(Some(Library::new(store, owner)))
}

/// Counts an attempt as failed before the password is checked, so that guesses sent in parallel are slowed down too.
async fn count_attempt(store: &Store, name_hash: &[u8]) -> Result<()> {
    let mut transaction = store.db.begin().await?;
    let now = store.now();
    let count = sql!(
        "INSERT INTO login_attempts (name_hash, failures, latest) VALUES (?, 1, ?)
         ON CONFLICT (name_hash) DO UPDATE SET failures = login_attempts.failures + 1 RETURNING failures, latest",
        name_hash,
        now,
    );
    let (attempt, latest): (i64, Timestamp) = count.one(&mut transaction).await?;
    if let Ok(doublings) = u32::try_from(attempt - FREE_ATTEMPTS - 1) {
        let wait = Duration::from_secs(2u64.saturating_pow(doublings + 1)).min(MAX_WAIT);
        if latest + wait > now {
            return Err(Error::Throttled { retry_after_secs: (latest + wait).since(now).as_secs() + 1 });
        }
    }
    sql!("UPDATE login_attempts SET latest = ? WHERE name_hash = ?", now, name_hash).execute(&mut transaction).await?;
    Ok(transaction.commit().await?)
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
    store.execute(sql!("DELETE FROM login_attempts WHERE latest < ?", store.now() - ATTEMPTS_KEPT_FOR)).await
}
