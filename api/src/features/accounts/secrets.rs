//! Random secrets and password hashes.

use std::io;

use argon2::password_hash::phc::PasswordHash;
use argon2::password_hash::{PasswordHasher, PasswordVerifier};
use argon2::{Argon2, Params};
use sha2::{Digest, Sha256};
use tokio::sync::Semaphore;

use crate::{Error, Result};

const MIN_PASSWORD_CHARS: usize = 8;
const MAX_PASSWORD_CHARS: usize = 1024;

/// OWASP rates three passes over 12 MiB as equal to two over 19, and a small machine has more time than memory.
const COST: Params = match Params::new(12 * 1024, 3, 1, None) {
    Ok(params) => params,
    Err(_) => panic!("the cost is out of range"),
};

/// Each hash takes that much memory, so only two run at a time.
static HASHING: Semaphore = Semaphore::const_new(2);

/// Returns 160 random bits as 40 hex digits, the form that linkding's clients know.
pub(super) fn random() -> Result<String> {
    let mut bytes = [0; 20];
    getrandom::fill(&mut bytes).map_err(|error| io::Error::other(error.to_string()))?;
    Ok(hex::encode(bytes))
}

/// Hashes a random secret for storage. Such a secret cannot be guessed, so a fast hash is enough.
pub(super) fn digest(secret: &str) -> [u8; 32] {
    Sha256::digest(secret).into()
}

pub(super) async fn hash_password(password: String) -> Result<String> {
    if password.chars().count() < MIN_PASSWORD_CHARS {
        return Err(Error::invalid("password", format!("a password needs at least {MIN_PASSWORD_CHARS} characters")));
    }
    if password.chars().count() > MAX_PASSWORD_CHARS {
        return Err(Error::invalid(
            "password",
            format!("the password is past the limit of {MAX_PASSWORD_CHARS} characters"),
        ));
    }
    let hash =
        run_hashing(move || Argon2::from(COST).hash_password(password.as_bytes()).map(|hash| hash.to_string())).await?;
    Ok(hash.map_err(|error| io::Error::other(error.to_string()))?)
}

/// Without a `hash` this returns false, but takes as long as with one.
pub(super) async fn verify_password(password: String, hash: Option<String>) -> Result<bool> {
    run_hashing(move || match hash.as_deref().map(PasswordHash::new) {
        Some(Ok(hash)) => Argon2::default().verify_password(password.as_bytes(), &hash).is_ok(),
        _ => {
            let _ = std::hint::black_box(Argon2::from(COST).hash_password(password.as_bytes()));
            false
        }
    })
    .await
}

async fn run_hashing<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<T> {
    let permit = HASHING.acquire().await;
    // The permit moves into the closure, since the work goes on even if the client disconnects.
    Ok(tokio::task::spawn_blocking(move || (work(), drop(permit)).0).await?)
}
