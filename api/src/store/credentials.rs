//! Logins and API tokens. Only their hashes are stored, and every api process asks the database.

use std::time::Duration;

use super::{Library, Store};
use crate::db::sql;
use crate::model::named_enum;
use crate::time::{DAY, MINUTE, Timestamp};
use crate::{Error, Result, secrets};

pub(crate) const LOGIN_LASTS: Duration = DAY.saturating_mul(90);
/// After this many wrong passwords in a row, each further try has to wait twice as long as the last.
const FREE_ATTEMPTS: i64 = 5;
const LONGEST_WAIT: Duration = MINUTE.saturating_mul(5);
const MAX_LABEL_CHARS: usize = 200;

named_enum! {
    CredentialKind {
        Login = "login",
        Token = "token",
    }
}

/// An API token, without its secret.
#[derive(Debug, Clone)]
pub struct Token {
    pub id: i64,
    pub label: String,
    pub created: Timestamp,
}

impl Store {
    /// The library that a token or a login cookie opens.
    pub(crate) async fn library_for(&self, kind: CredentialKind, secret: &str) -> Result<Option<Library>> {
        let query = sql!(
            "SELECT owner_id FROM credentials WHERE hash = ? AND kind = ? AND (expires IS NULL OR expires > ?)",
            &secrets::digest(secret)[..],
            kind.name(),
            self.now(),
        );
        let owner = query.column(&mut *self.db.reader().await?).await?.pop();
        Ok(owner.map(|owner| Library { store: self.clone(), owner }))
    }

    /// The library of the account with this name and password. An unknown name is treated, and timed, as a known one.
    pub(crate) async fn check_password(&self, name: &str, password: String) -> Result<Option<Library>> {
        let name_hash = secrets::digest(&name.replace('\0', ""));
        self.count_attempt(&name_hash).await?;
        let query = sql!("SELECT id, password_hash FROM users WHERE name = ?", name);
        let account: Option<(i64, String)> = query.optional(&mut *self.db.reader().await?).await?;
        let (owner, hash) = account.unzip();
        let is_right = secrets::verify_password(password, hash).await?;
        let Some(owner) = owner.filter(|_| is_right) else { return Ok(None) };
        let library = Library { store: self.clone(), owner };
        library.write([sql!("DELETE FROM login_attempts WHERE name_hash = ?", &name_hash[..])]).await?;
        Ok(Some(library))
    }

    /// Counts an attempt as failed before it is made, so that guesses sent together are slowed down too.
    async fn count_attempt(&self, name_hash: &[u8]) -> Result<()> {
        let mut transaction = self.db.begin().await?;
        let now = self.now();
        let count = sql!(
            "INSERT INTO login_attempts (name_hash, failures, latest) VALUES (?, 1, ?)
             ON CONFLICT (name_hash) DO UPDATE SET failures = login_attempts.failures + 1 RETURNING failures, latest",
            name_hash,
            now,
        );
        let (attempt, latest): (i64, Timestamp) = count.one(&mut transaction).await?;
        if let Ok(doublings) = u32::try_from(attempt - FREE_ATTEMPTS - 1) {
            let wait = Duration::from_secs(2u64.saturating_pow(doublings + 1)).min(LONGEST_WAIT);
            if latest + wait > now {
                return Err(Error::Throttled { retry_after_secs: (latest + wait).since(now).as_secs() + 1 });
            }
        }
        sql!("UPDATE login_attempts SET latest = ? WHERE name_hash = ?", now, name_hash)
            .execute(&mut transaction)
            .await?;
        Ok(transaction.commit().await?)
    }
}

impl Library {
    /// Starts a login, and gives the secret for its cookie.
    pub(crate) async fn log_in(&self) -> Result<String> {
        Ok(self.add_credential(CredentialKind::Login, "", Some(self.store.now() + LOGIN_LASTS)).await?.1)
    }

    pub(crate) async fn log_out(&self, secret: &str) -> Result<()> {
        let hash = secrets::digest(secret);
        self.write([sql!("DELETE FROM credentials WHERE owner_id = ? AND hash = ?", self.owner, &hash[..])])
            .await
            .map(drop)
    }

    /// Makes a token, and gives its secret this once.
    pub async fn create_token(&self, label: &str) -> Result<(Token, String)> {
        if label.chars().count() > MAX_LABEL_CHARS {
            return Err(Error::invalid("label", "the label is past the limit of 200 characters"));
        }
        self.add_credential(CredentialKind::Token, label.trim(), None).await
    }

    pub async fn tokens(&self) -> Result<Vec<Token>> {
        let query = sql!(
            "SELECT id, label, created FROM credentials WHERE owner_id = ? AND kind = ? ORDER BY id",
            self.owner,
            CredentialKind::Token.name(),
        );
        Ok(query.all(&mut *self.reader().await?).await?)
    }

    pub async fn revoke_token(&self, id: i64) -> Result<()> {
        let kind = CredentialKind::Token.name();
        let revoke = sql!("DELETE FROM credentials WHERE owner_id = ? AND kind = ? AND id = ?", self.owner, kind, id);
        match self.write([revoke]).await? {
            0 => Err(Error::NotFound(format!("there is no token with id {id}"))),
            _ => Ok(()),
        }
    }

    async fn add_credential(
        &self,
        kind: CredentialKind,
        label: &str,
        expires: Option<Timestamp>,
    ) -> Result<(Token, String)> {
        let secret = secrets::random()?;
        let mut change = self.change().await?;
        let insert = sql!(
            "INSERT INTO credentials (owner_id, kind, hash, label, created, expires) VALUES (?, ?, ?, ?, ?, ?)
             RETURNING id, label, created",
            self.owner,
            kind.name(),
            &secrets::digest(&secret)[..],
            label,
            change.now,
            expires,
        );
        let token = insert.one(change.connection()).await?;
        change.commit().await?;
        Ok((token, secret))
    }
}

crate::db::columns!(Token { id, label, created });
