//! Reading a page that is not saved, for its title. Such a task has no bookmark, and gets one try.
//!
//! Each owner has previews of their own, so a quick answer never tells that someone else has asked.

use std::time::Duration;

use super::{NewTask, Priority, TaskId};
use crate::Result;
use crate::db::{Engine, Sql, sql};
use crate::model::{BookmarkUrl, Outcome};
use crate::store::Library;
use crate::store::change::Change;
use crate::time::{MINUTE, Timestamp};

/// Long enough to fill in a form and save the page.
const KEPT_FOR: Duration = MINUTE.saturating_mul(10);
/// No one waits for a task that is this old.
const WANTED_FOR: Duration = MINUTE;
/// A browser extension may ask at every switch of tabs, whether or not a worker runs.
const MOST_TASKS_PER_OWNER: usize = 8;

/// What a page says of itself.
#[derive(Debug, Clone, Default)]
pub(crate) struct Preview {
    pub title: Option<String>,
    pub description: Option<String>,
    /// When it was asked for.
    pub created: Timestamp,
    task_id: Option<i64>,
    leased_until: Option<Timestamp>,
}

impl Preview {
    pub fn is_pending(&self) -> bool {
        self.task_id.is_some()
    }

    pub fn awaits_dispatch(&self) -> bool {
        self.is_pending() && self.leased_until.is_none()
    }
}

impl Library {
    /// The preview that this owner asked for lately, if any.
    pub(crate) async fn preview(&self, url: &BookmarkUrl) -> Result<Option<Preview>> {
        Ok(self.select_preview(url).optional(&mut *self.reader().await?).await?)
    }

    /// Has a worker read the page, unless that is under way or too much else is.
    pub(crate) async fn ask_for_preview(&self, url: &BookmarkUrl) -> Result<()> {
        let mut change = self.change().await?;
        let known: Option<Preview> = self.select_preview(url).optional(change.connection()).await?;
        if known.is_some_and(|known| known.is_pending()) || !change.make_room_for_preview(self.owner).await? {
            return Ok(());
        }
        let task = NewTask { bookmark_id: None, url: url.clone(), priority: Priority::Now, html: None };
        change.add_tasks(vec![task]).await?;
        // Of the tasks for this URL, only the one just added has no preview yet.
        let upsert = sql!(
            "INSERT INTO previews (owner_id, url_key, created, task_id) VALUES (?, ?, ?, (
                 SELECT MAX(t.id) FROM tasks t WHERE t.bookmark_id IS NULL AND t.url_key = ?
                 AND NOT EXISTS (SELECT 1 FROM previews p WHERE p.task_id = t.id)))
             ON CONFLICT (url_key, owner_id) DO UPDATE SET created = excluded.created, task_id = excluded.task_id",
            self.owner,
            url.key().as_bytes(),
            change.now,
            url.key().as_bytes(),
        );
        upsert.execute(change.connection()).await?;
        change.commit().await
    }

    fn select_preview(&self, url: &BookmarkUrl) -> Sql {
        sql!(
            "SELECT p.title, p.description, p.created, p.task_id, t.leased_until
             FROM previews p LEFT JOIN tasks t ON t.id = p.task_id
             WHERE p.url_key = ? AND p.owner_id = ? AND (p.created > ? OR p.task_id IS NOT NULL)",
            url.key().as_bytes(),
            self.owner,
            self.store.now() - KEPT_FOR,
        )
    }
}

impl Change<'_> {
    /// At the limit, the oldest task that is not yet sent gives way: the user has left that page.
    async fn make_room_for_preview(&mut self, owner: i64) -> Result<bool> {
        let tasks = sql!("SELECT task_id FROM previews WHERE owner_id = ? AND task_id IS NOT NULL", owner);
        let tasks: Vec<i64> = tasks.column(self.connection()).await?;
        if tasks.len() < MOST_TASKS_PER_OWNER {
            return Ok(true);
        }
        let oldest = sql!("SELECT id FROM tasks WHERE leased_until IS NULL AND id IN ").then(Sql::list(tasks));
        let oldest = oldest.then(" ORDER BY id LIMIT 1").then(Engine::of(self.connection()).skip_locked());
        let Some(oldest) = oldest.column::<i64>(self.connection()).await?.pop() else { return Ok(false) };
        sql!("DELETE FROM previews WHERE task_id = ?", oldest).execute(self.connection()).await?;
        sql!("DELETE FROM tasks WHERE id = ?", oldest).execute(self.connection()).await?;
        Ok(true)
    }

    /// Ends the previews that `outcome` answers, and tells whether there were any.
    pub async fn settle_previews(&mut self, outcome: &Outcome, id: Option<TaskId>) -> Result<bool> {
        let answered = match id {
            Some(id) if id.bookmark != 0 => return Ok(false),
            Some(id) => sql!(" AND id = ?", id.task),
            None => sql!(" AND leased_until IS NOT NULL"),
        };
        let tasks =
            sql!("SELECT id FROM tasks WHERE bookmark_id IS NULL AND url_key = ?", outcome.url.key().as_bytes());
        let tasks: Vec<i64> = tasks.then(answered).column(self.connection()).await?;
        if tasks.is_empty() {
            return Ok(false);
        }
        let tasks = Sql::list(tasks);
        if let Ok(reading) = &outcome.reading {
            let (title, description) = (reading.details.title.as_deref(), reading.details.description.as_deref());
            let update = sql!("UPDATE previews SET title = ?, description = ? WHERE task_id IN ", title, description);
            update.then(tasks.clone()).execute(self.connection()).await?;
        }
        sql!("DELETE FROM tasks WHERE id IN ").then(tasks).execute(self.connection()).await?;
        self.schedule.wake_dispatcher();
        Ok(true)
    }
}

/// Statements that clear out old previews. A task that waits in the broker keeps its row, and so counts to the limit.
pub(in crate::store) fn clear_previews(now: Timestamp) -> [Sql; 2] {
    [
        sql!(
            "DELETE FROM tasks WHERE bookmark_id IS NULL AND created < ? AND (leased_until IS NULL OR lapses > 0)",
            now - WANTED_FOR,
        ),
        sql!("DELETE FROM previews WHERE created < ? AND task_id IS NULL", now - KEPT_FOR),
    ]
}

crate::db::columns!(Preview { title, description, created, task_id, leased_until });
