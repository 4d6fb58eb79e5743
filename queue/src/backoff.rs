//! Pauses between attempts to reach a server.

use std::time::Duration;

const FIRST: Duration = Duration::from_millis(100);
const LONGEST: Duration = Duration::from_secs(3);
const REMINDER_EVERY: u32 = 20;

/// Doubles its pause up to a few seconds, and keeps an outage from flooding the log.
#[derive(Debug, Default)]
pub struct Backoff {
    failures: u32,
}

impl Backoff {
    /// Logs why, the first time and about once a minute after that, then pauses.
    pub async fn wait(&mut self, cause: impl std::fmt::Display) {
        if self.failures.is_multiple_of(REMINDER_EVERY) {
            tracing::warn!("{cause}; waiting for it");
        }
        let pause = FIRST.saturating_mul(2u32.saturating_pow(self.failures)).min(LONGEST);
        self.failures = self.failures.saturating_add(1);
        tokio::time::sleep(pause).await;
    }

    /// Notes a success.
    pub fn reset(&mut self) {
        if std::mem::take(&mut self.failures) > 0 {
            tracing::info!("the wait is over");
        }
    }
}
