//! Returns unused memory to the operating system, so that an idle process stays small after heavy work.

use std::convert::Infallible;
use std::time::Duration;

use gistmark_api::Store;

/// Releasing memory is cheap enough to do on a timer, even while the process is busy.
const INTERVAL: Duration = Duration::from_secs(5);

/// Drops the database's caches and trims the allocator at each interval. Never returns.
pub async fn release_periodically(store: Option<&Store>) -> Infallible {
    loop {
        tokio::time::sleep(INTERVAL).await;
        if let Some(store) = store {
            store.drop_caches().await;
        }
        allocator::trim();
    }
}

/// glibc's allocator keeps freed memory, up to each arena's peak size, until it is trimmed.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code, reason = "the allocator has no other interface")]
mod allocator {
    pub fn trim() {
        // SAFETY: `malloc_trim` takes no pointer, and locks each arena that it trims.
        unsafe { libc::malloc_trim(0) };
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
mod allocator {
    pub fn trim() {}
}
