//! Accounts, and the ways from outside to a [`Library`].

use std::sync::atomic::Ordering;

use super::change::Change;
use super::{CredentialKind, Library, Store, index};
use crate::db::{Sql, sql};
use crate::{Error, Result, secrets};

const MAX_NAME_CHARS: usize = 64;
const REMOVED_AT_ONCE: usize = 2000;

#[derive(Debug, Clone, PartialEq)]
pub struct Account {
    /// `None` for the one user of an installation that has no accounts yet.
    pub name: Option<String>,
    /// Whether bookmarks marked as shared are public.
    pub sharing: bool,
    pub feed_key: Option<String>,
}

impl Store {
    /// The library of the one user that an installation has until it gets its first account.
    pub async fn open_library(&self) -> Result<Option<Library>> {
        if self.has_had_accounts.load(Ordering::Relaxed) {
            return Ok(None);
        }
        let library = self.library_where(sql!("name IS NULL")).await?;
        self.has_had_accounts.fetch_or(library.is_none(), Ordering::Relaxed);
        Ok(library)
    }

    /// An account's library, with no proof asked: for the command line, whose user holds the database anyway.
    pub async fn library_of(&self, name: &str) -> Result<Library> {
        let library = self.library_where(sql!("name = ?", name)).await?;
        library.ok_or_else(|| Error::NotFound(format!("there is no account named `{name}`")))
    }

    /// The library of an account that has sharing on. The caller must show only what is marked as shared.
    pub(crate) async fn shared_library(&self, name: &str) -> Result<Library> {
        let library = self.library_where(sql!("name = ? AND sharing = 1", name)).await?;
        library.ok_or_else(|| Error::NotFound("no one shares bookmarks under this name".to_owned()))
    }

    /// The library that a feed key opens. The caller must only read it.
    pub(crate) async fn feed_library(&self, key: &str) -> Result<Option<Library>> {
        self.library_where(sql!("feed_key = ?", key)).await
    }

    pub(super) async fn library_where(&self, condition: Sql) -> Result<Option<Library>> {
        let query = sql!("SELECT id FROM users WHERE ").then(condition);
        let owner = query.column(&mut *self.db.reader().await?).await?.pop();
        Ok(owner.map(|owner| Library { store: self.clone(), owner }))
    }

    /// Oldest first.
    pub async fn account_names(&self) -> Result<Vec<String>> {
        let query = sql!("SELECT name FROM users WHERE name IS NOT NULL ORDER BY id");
        Ok(query.column(&mut *self.db.reader().await?).await?)
    }

    /// Creates an account. The first one takes over the bookmarks saved so far, and the answer is true.
    pub async fn add_account(&self, name: &str, password: String) -> Result<bool> {
        check_name(name)?;
        let hash = secrets::hash_password(password).await?;
        let mut transaction = self.db.begin().await?;
        let take_over = sql!("UPDATE users SET name = ?, password_hash = ? WHERE name IS NULL", name, hash.as_str());
        let is_first = take_over.execute(&mut transaction).await? > 0;
        let insert = sql!("INSERT INTO users (name, password_hash) VALUES (?, ?) ON CONFLICT DO NOTHING", name, hash);
        if !is_first && insert.execute(&mut transaction).await? == 0 {
            return Err(Error::Conflict(format!("there is already an account named `{name}`")));
        }
        transaction.commit().await?;
        Ok(is_first)
    }
}

/// A name stands in the address of a shared page, so it is kept plain.
fn check_name(name: &str) -> Result<()> {
    let is_plain =
        name.starts_with(char::is_alphanumeric) && name.chars().all(|c| c.is_alphanumeric() || "._-@+".contains(c));
    if is_plain && name.chars().count() <= MAX_NAME_CHARS {
        return Ok(());
    }
    Err(Error::invalid("name", "a name starts with a letter or digit, and has at most 64 of those and of . _ - @ +"))
}

impl Library {
    pub async fn account(&self) -> Result<Account> {
        let query = sql!("SELECT name, sharing, feed_key FROM users WHERE id = ?", self.owner);
        let (name, sharing, feed_key): (_, i64, _) = query.one(&mut *self.reader().await?).await?;
        Ok(Account { name, sharing: sharing != 0, feed_key })
    }

    /// Whether the owner is the oldest account there is, or the one user of an installation that has none.
    pub(crate) async fn is_of_first_account(&self) -> Result<bool> {
        let first = sql!("SELECT id FROM users ORDER BY id LIMIT 1").column(&mut *self.reader().await?).await?.pop();
        Ok(first == Some(self.owner))
    }

    pub async fn set_sharing(&self, sharing: bool) -> Result<()> {
        self.write([sql!("UPDATE users SET sharing = ? WHERE id = ?", sharing, self.owner)]).await.map(drop)
    }

    /// Makes a new feed key, or revokes it. Either way the old one stops working.
    pub async fn set_feeds(&self, enabled: bool) -> Result<()> {
        let key = enabled.then(secrets::random).transpose()?;
        self.write([sql!("UPDATE users SET feed_key = ? WHERE id = ?", key, self.owner)]).await.map(drop)
    }

    /// Sets the password and ends every login, but for the one whose cookie is `kept`.
    pub async fn set_password(&self, password: String, kept: Option<&str>) -> Result<()> {
        let hash = secrets::hash_password(password).await?;
        let kept = secrets::digest(kept.unwrap_or_default());
        let login = CredentialKind::Login.name();
        let statements = [
            sql!("UPDATE users SET password_hash = ? WHERE id = ?", hash, self.owner),
            sql!("DELETE FROM credentials WHERE owner_id = ? AND kind = ? AND hash <> ?", self.owner, login, &kept[..]),
        ];
        self.write(statements).await.map(drop)
    }

    /// Removes the account with all that it has, for good.
    pub async fn remove_account(self) -> Result<()> {
        let mut change = Change::begin(&self.store, &[self.owner]).await?;
        let ids: Vec<i64> =
            sql!("SELECT id FROM bookmarks WHERE owner_id = ?", self.owner).column(change.connection()).await?;
        for ids in ids.chunks(REMOVED_AT_ONCE) {
            index::remove(change.connection(), ids).await?;
        }
        sql!("DELETE FROM users WHERE id = ?", self.owner).execute(change.connection()).await?;
        change.commit().await
    }

    /// Runs statements in one transaction, and gives the number of rows that they touched.
    pub(super) async fn write<const N: usize>(&self, statements: [Sql; N]) -> Result<u64> {
        let (mut change, mut rows) = (self.change().await?, 0);
        for statement in statements {
            rows += statement.execute(change.connection()).await?;
        }
        change.commit().await?;
        Ok(rows)
    }
}
