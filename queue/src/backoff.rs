//! Exponential back-off between attempts to reach a server.

use std::time::Duration;

const FIRST_PAUSE: Duration = Duration::from_millis(100);
const MAX_PAUSE: Duration = Duration::from_secs(3);
const FAILURES_PER_LOG_LINE: u32 = 20;

/// Doubles the pause after each failure, up to a few seconds. It logs only some failures, to avoid flooding the log.
#[derive(Debug, Default)]
pub struct Backoff {
    failures: u32,
}

impl Backoff {
    /// Pauses after a failure. Logs the cause the first time, and about once a minute after that.
    pub async fn wait(&mut self, cause: impl std::fmt::Display) {
        if self.failures.is_multiple_of(FAILURES_PER_LOG_LINE) {
            tracing::warn!("{cause}; waiting for it");
        }
        let pause = FIRST_PAUSE.saturating_mul(2u32.saturating_pow(self.failures)).min(MAX_PAUSE);
        self.failures = self.failures.saturating_add(1);
        tokio::time::sleep(pause).await;
    }

    /// Resets the pause after a success, and logs the recovery if there had been failures.
    pub fn reset(&mut self) {
        if std::mem::take(&mut self.failures) > 0 {
            tracing::info!("the server is available again");
        }
    }
}
