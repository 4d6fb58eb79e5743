//! Slows down the guessing of passwords, without letting a stranger lock the owner out.
//!
//! Wrong passwords are counted twice: for the name at one client address, and for the name everywhere. The second count
//! catches guessing from many addresses, and does not apply to an address that the account has logged in from.

use std::time::Duration;

use super::secrets;
use crate::db::{Connection, sql};
use crate::time::{DAY, MINUTE, Timestamp};
use crate::{Error, Result, Store};

/// After this many wrong passwords, each further attempt has to wait twice as long as the one before.
const FREE_PER_ADDRESS: i64 = 5;
const FREE_PER_NAME: i64 = 20;
const MAX_WAIT: Duration = MINUTE.saturating_mul(5);
const COUNTS_KEPT_FOR: Duration = DAY;
const ADDRESSES_KEPT_FOR: Duration = DAY.saturating_mul(365);

/// An attempt to log in, which counts as failed until [`Attempt::succeeded`] is called.
pub(super) struct Attempt {
    name_key: [u8; 32],
    address_key: [u8; 32],
    counts_for_name: bool,
}

impl Attempt {
    /// Counts an attempt before its password is checked, so that guesses sent in parallel are slowed down too.
    /// Fails if it has to wait.
    pub async fn begin(store: &Store, name: &str, address: &str) -> Result<Self> {
        let name = name.replace('\0', "");
        let (name_key, address_key) = (secrets::digest(&name), secrets::digest(&format!("{address}\0{name}")));
        let (mut transaction, now) = (store.db.begin().await?, store.now());
        let from_address = count(&mut transaction, &address_key, FREE_PER_ADDRESS, now).await?;
        let known = sql!("SELECT latest FROM login_addresses WHERE hash = ?", &address_key[..]);
        let is_known = known.optional::<(i64,)>(&mut transaction).await?.is_some();
        // Only an address's free attempts count for the name, so one address alone can never delay another.
        let counts_for_name = !is_known && from_address <= FREE_PER_ADDRESS;
        if counts_for_name {
            count(&mut transaction, &name_key, FREE_PER_NAME, now).await?;
        }
        transaction.commit().await?;
        Ok(Self { name_key, address_key, counts_for_name })
    }

    pub async fn succeeded(self, store: &Store) -> Result<()> {
        let mut transaction = store.db.begin().await?;
        sql!("DELETE FROM login_attempts WHERE name_hash = ?", &self.address_key[..]).execute(&mut transaction).await?;
        if self.counts_for_name {
            let uncount =
                sql!("UPDATE login_attempts SET failures = failures - 1 WHERE name_hash = ?", &self.name_key[..]);
            uncount.execute(&mut transaction).await?;
        }
        let remember = sql!(
            "INSERT INTO login_addresses (hash, latest) VALUES (?, ?) ON CONFLICT (hash) DO UPDATE SET latest = excluded.latest",
            &self.address_key[..],
            store.now(),
        );
        remember.execute(&mut transaction).await?;
        Ok(transaction.commit().await?)
    }
}

/// Adds one to a count of failures and returns it. Fails if the wait after the last failure is not over.
async fn count(connection: &mut Connection, key: &[u8], free: i64, now: Timestamp) -> Result<i64> {
    let increment = sql!(
        "INSERT INTO login_attempts (name_hash, failures, latest) VALUES (?, 1, ?)
         ON CONFLICT (name_hash) DO UPDATE SET failures = login_attempts.failures + 1 RETURNING failures, latest",
        key,
        now,
    );
    let (failures, latest): (i64, Timestamp) = increment.one(connection).await?;
    if let Ok(doublings @ 1..) = u32::try_from(failures - free) {
        let ready = latest + Duration::from_secs(2u64.saturating_pow(doublings)).min(MAX_WAIT);
        if ready > now {
            return Err(Error::Throttled { retry_after_secs: ready.since(now).as_secs() + 1 });
        }
    }
    sql!("UPDATE login_attempts SET latest = ? WHERE name_hash = ?", now, key).execute(connection).await?;
    Ok(failures)
}

pub(super) async fn delete_expired(store: &Store) -> Result<()> {
    store.execute(sql!("DELETE FROM login_attempts WHERE latest < ?", store.now() - COUNTS_KEPT_FOR)).await?;
    store.execute(sql!("DELETE FROM login_addresses WHERE latest < ?", store.now() - ADDRESSES_KEPT_FOR)).await
}
