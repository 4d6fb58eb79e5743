//! Giving memory back to the system, so that a process at rest is small whatever it did before.

use std::convert::Infallible;
use std::time::Duration;

use gistmark_api::Store;

/// A round costs a busy process so little that there is no need to wait for a quiet moment.
const ROUND: Duration = Duration::from_secs(5);

pub async fn keep_giving_back(store: Option<&Store>) -> Infallible {
    loop {
        tokio::time::sleep(ROUND).await;
        if let Some(store) = store {
            store.drop_caches().await;
        }
        allocator::trim();
    }
}

/// glibc's allocator keeps what is freed, up to the most that each of its arenas ever held.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code, reason = "the allocator has no other interface")]
mod allocator {
    pub fn trim() {
        // SAFETY: it takes no pointer, and locks each arena that it works on.
        unsafe { libc::malloc_trim(0) };
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
mod allocator {
    pub fn trim() {}
}
