//! This process's copy of each account's vectors. Before each use, it reads what any process has changed since.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use gistmark_embedder::{Vector, VectorSet};
use tokio::sync::{OwnedRwLockReadGuard, RwLock};

use super::queue::SetRow;
use crate::db::sql;
use crate::{Library, Result};

const ROWS_PER_READ: usize = 2000;

/// An account's vectors, which do not change while this is held.
pub(super) type Vectors = OwnedRwLockReadGuard<AccountCopy, VectorSet>;

#[derive(Default)]
pub(super) struct Cache(Mutex<HashMap<i64, Arc<RwLock<AccountCopy>>>>);

#[derive(Default)]
pub(super) struct AccountCopy {
    vectors: VectorSet,
    first_version: i64,
    /// The copy holds every change up to this version.
    version: i64,
    /// The version and the bookmark id of the last row that was read.
    cursor: (i64, i64),
}

impl Cache {
    /// Returns the account's current vectors, or `None` if they are not this model's.
    pub async fn vectors(&self, library: &Library, model: i64) -> Result<Option<Vectors>> {
        let set = SetRow::read(&mut *library.reader().await?, library.owner).await?;
        let Some(set) = set.filter(|set| set.model == model) else { return Ok(None) };
        let shared = self.accounts().entry(library.owner).or_default().clone();
        let mut copy = shared.clone().read_owned().await;
        if copy.version < set.version {
            drop(copy);
            // In a task of its own, a long first read is finished even if the search that needed it is given up.
            let library = library.clone();
            let update = tokio::spawn(async move {
                let mut copy = shared.write_owned().await;
                copy.catch_up(&library, &set).await.map(|()| copy.downgrade())
            });
            copy = update.await??;
        }
        Ok(Some(OwnedRwLockReadGuard::map(copy, |copy| &copy.vectors)))
    }

    /// Drops the copies of accounts that no longer exist.
    pub fn retain(&self, exists: impl Fn(i64) -> bool) {
        self.accounts().retain(|&owner, _| exists(owner));
    }

    fn accounts(&self) -> MutexGuard<'_, HashMap<i64, Arc<RwLock<AccountCopy>>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl AccountCopy {
    async fn catch_up(&mut self, library: &Library, set: &SetRow) -> Result<()> {
        if self.first_version < set.first_version {
            *self = Self { first_version: set.first_version, cursor: (set.first_version, 0), ..Self::default() };
        }
        while self.version < set.version {
            let query = sql!(
                "SELECT version, bookmark_id, vector FROM vectors WHERE owner_id = ? AND (version, bookmark_id) > (?, ?)
                 ORDER BY version, bookmark_id LIMIT ?",
                library.owner,
                self.cursor.0,
                self.cursor.1,
                ROWS_PER_READ,
            );
            let rows: Vec<(i64, i64, Vec<u8>)> = query.all(&mut *library.reader().await?).await?;
            if rows.len() < ROWS_PER_READ {
                self.version = set.version;
            }
            for (version, id, bytes) in rows {
                self.vectors.set(id, &Vector::from_bytes(&bytes));
                self.cursor = (version, id);
            }
        }
        Ok(())
    }
}
