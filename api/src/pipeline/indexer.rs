//! Keeps the word index up to date in the background.

use std::time::Duration;

use tokio::time::{sleep, timeout};

use super::log_failure;
use crate::Api;
use crate::features::search;

/// Changes are left to gather for this long, which makes for fewer and larger batches.
const GATHER: Duration = Duration::from_secs(1);
/// Not every change that another process makes is signalled.
const POLL: Duration = Duration::from_secs(4);

/// Never returns.
pub(super) async fn run(api: &Api) {
    let mut changes = api.store.signals.events.subscribe();
    loop {
        let outcome = api.with_deadline(search::index_all_pending(&api.store)).await;
        if !matches!(outcome, Ok(true)) {
            log_failure("update the word index", outcome.map(drop));
            let _ = timeout(POLL, changes.changed()).await;
            sleep(GATHER).await;
        }
    }
}
