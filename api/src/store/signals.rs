//! Wakes the dispatcher and the event streams after a commit. Both also poll, so a lost wake-up only costs time.

use std::sync::atomic::{AtomicI64, Ordering};

use gistmark_queue::Backoff;
use tokio::sync::{Notify, watch};

use crate::db::{self, Connection, Engine, Location, sql};
use crate::time::Timestamp;

const CHANNEL: &str = "gistmark";
const TASKS_PAYLOAD: &str = "work";
const EVENTS_PAYLOAD: &str = "changes";

#[derive(Default)]
pub(crate) struct Signals {
    /// Wakes when there may be tasks to send.
    pub tasks: Notify,
    /// Wakes when any library may have new events.
    pub events: watch::Sender<()>,
    last_result: AtomicI64,
}

/// Who is to be woken after a transaction.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Notification {
    pub has_tasks: bool,
    pub has_events: bool,
}

impl Notification {
    /// Has Postgres pass this on to the other processes when the transaction commits.
    pub async fn broadcast(self, connection: &mut Connection) -> sqlx::Result<()> {
        if Engine::of(connection) == Engine::Postgres && (self.has_tasks || self.has_events) {
            let payload = if self.has_tasks { TASKS_PAYLOAD } else { EVENTS_PAYLOAD };
            sql!("SELECT 1 FROM pg_notify(?, ?)", CHANNEL, payload).execute(connection).await?;
        }
        Ok(())
    }
}

impl Signals {
    /// Returns when this process last got a result from a worker.
    pub fn last_result(&self) -> Timestamp {
        Timestamp(self.last_result.load(Ordering::Relaxed))
    }

    pub fn set_last_result(&self, now: Timestamp) {
        self.last_result.store(now.0, Ordering::Relaxed);
    }

    pub(super) fn notify(&self, notification: Notification) {
        if notification.has_tasks {
            self.tasks.notify_one();
        }
        if notification.has_events {
            self.events.send_replace(());
        }
    }

    /// Passes on other processes' notifications, and never returns. There are none on SQLite or behind a pooler.
    pub async fn relay(&self, location: &Location) {
        let mut backoff = Backoff::default();
        loop {
            let Err(error) = self.listen(location, &mut backoff).await;
            backoff.wait(format!("the database at {location} sends no notifications: {error}")).await;
        }
    }

    async fn listen(&self, location: &Location, backoff: &mut Backoff) -> sqlx::Result<std::convert::Infallible> {
        let Some(mut listener) = db::listener(location).await? else { return std::future::pending().await };
        listener.listen(CHANNEL).await?;
        backoff.reset();
        loop {
            let has_tasks = listener.recv().await?.payload() == TASKS_PAYLOAD;
            self.notify(Notification { has_tasks, has_events: true });
        }
    }
}
