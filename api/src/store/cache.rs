//! Values that a process keeps in memory for each owner, for as long as they are used.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

const KEPT_UNUSED_FOR: Duration = Duration::from_secs(5 * 60);

type Entries<T> = HashMap<i64, (Arc<T>, Instant)>;

pub(crate) struct OwnerCache<T>(Mutex<Entries<T>>);

impl<T> Default for OwnerCache<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T> OwnerCache<T> {
    pub fn get(&self, owner: i64) -> Option<Arc<T>> {
        let mut entries = self.entries();
        let (value, used) = entries.get_mut(&owner)?;
        *used = Instant::now();
        Some(value.clone())
    }

    pub fn set(&self, owner: i64, value: Arc<T>) {
        self.entries().insert(owner, (value, Instant::now()));
    }

    pub fn drop_unused(&self) {
        self.entries().retain(|_, (_, used)| used.elapsed() < KEPT_UNUSED_FOR);
    }

    fn entries(&self) -> MutexGuard<'_, Entries<T>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
