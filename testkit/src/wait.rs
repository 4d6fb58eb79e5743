//! Waiting for a condition, so that no test has to guess how long things take.

use std::time::{Duration, Instant};

/// Long enough for a heavily loaded machine. Only a failing test waits this long.
pub(crate) const WAIT_LIMIT: Duration = Duration::from_secs(90);

/// Calls `poll` until it returns a value. Panics with `what` in the message if that takes too long.
pub async fn eventually<T>(what: &str, mut poll: impl AsyncFnMut() -> Option<T>) -> T {
    let started = Instant::now();
    loop {
        if let Some(value) = poll().await {
            return value;
        }
        assert!(started.elapsed() < WAIT_LIMIT, "gave up waiting for {what}");
        tokio::time::sleep((started.elapsed() / 10).clamp(Duration::from_millis(5), Duration::from_millis(200))).await;
    }
}
