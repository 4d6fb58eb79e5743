//! Wake-ups. They are hints that spare a wait: whoever listens also polls, so a lost one costs only time.

use std::sync::atomic::{AtomicI64, Ordering};

use gistmark_queue::Backoff;
use sqlx::postgres::PgListener;
use tokio::sync::{Notify, watch};

use super::Store;
use crate::db::{Connection, Engine, sql};
use crate::time::Timestamp;

const CHANNEL: &str = "gistmark";

#[derive(Default)]
pub(crate) struct Signals {
    /// There may be tasks to send.
    pub work: Notify,
    /// There may be new events.
    pub changes: watch::Sender<()>,
    last_result: AtomicI64,
}

/// What a transaction has to tell.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct News {
    pub work: bool,
    pub changes: bool,
}

impl Signals {
    /// When this process last heard from a worker.
    pub fn last_result(&self) -> Timestamp {
        Timestamp(self.last_result.load(Ordering::Relaxed))
    }

    pub(super) fn note_result(&self, now: Timestamp) {
        self.last_result.store(now.0, Ordering::Relaxed);
    }

    pub(super) fn tell(&self, news: News) {
        if news.work {
            self.work.notify_one();
        }
        if news.changes {
            self.changes.send_replace(());
        }
    }
}

impl News {
    /// Postgres passes this on to the other processes when the transaction commits.
    pub async fn broadcast(self, connection: &mut Connection) -> sqlx::Result<()> {
        if Engine::of(connection) == Engine::Postgres && (self.work || self.changes) {
            let payload = if self.work { "work" } else { "changes" };
            sql!("SELECT 1 FROM pg_notify(?, ?)", CHANNEL, payload).execute(connection).await?;
        }
        Ok(())
    }
}

impl Store {
    /// Passes on other processes' news, for ever. SQLite has no such channel.
    pub(crate) async fn relay_signals(&self) {
        if self.db.engine() == Engine::Sqlite {
            return std::future::pending().await;
        }
        let mut backoff = Backoff::default();
        loop {
            let Err(error) = self.listen(&mut backoff).await;
            backoff.wait(format!("the database at {} sends no notifications: {error}", self.location())).await;
        }
    }

    async fn listen(&self, backoff: &mut Backoff) -> sqlx::Result<std::convert::Infallible> {
        let mut listener = PgListener::connect(&self.location().url).await?;
        listener.listen(CHANNEL).await?;
        backoff.reset();
        loop {
            let work = listener.recv().await?.payload() == "work";
            self.signals.tell(News { work, changes: true });
        }
    }
}
