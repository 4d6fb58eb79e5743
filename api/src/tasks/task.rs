//! A task's row, and the id that its messages carry.

use std::fmt;

use gistmark_queue::{Failure, TaskResult};
use strum::{EnumIter, FromRepr};

use super::{Kind, SubjectType};
use crate::db::{Sql, Value, columns, one_column};
use crate::model::{FetchResult, Outcome};
use crate::time::Timestamp;

/// Tasks that were interrupted more than once share this lane. Only one of them is leased at a time.
pub(super) const SUSPECTS_LANE: &str = "(suspects)";
/// Tasks that contact no host share this lane, which has no pauses.
pub(super) const NO_HOST_LANE: &str = "(no host)";

/// The order in which tasks are sent, most urgent first. The number is stored in the database.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, EnumIter, FromRepr)]
#[repr(i64)]
pub(crate) enum Priority {
    /// A user is waiting for the result.
    Now = 0,
    /// An import, or many bookmarks that are fetched again.
    Background = 1,
    /// Work that no user asked for, such as a link check.
    Lowest = 2,
}

impl From<Priority> for Value {
    fn from(priority: Priority) -> Self {
        (priority as i64).into()
    }
}

/// A row of `tasks`, without the HTML that a browser may have sent.
#[derive(Debug, Clone)]
pub(crate) struct Task {
    pub id: i64,
    pub kind: Kind,
    /// The id of the row that the task works for, such as a bookmark.
    pub subject: i64,
    pub owner_id: i64,
    pub url: String,
    /// `None` if the worker contacts no host.
    pub(super) host: Option<String>,
    pub(super) lane: String,
    pub priority: Priority,
    pub(super) due: Timestamp,
    /// When it was last sent.
    pub sent: Option<Timestamp>,
    pub(super) leased_until: Option<Timestamp>,
    /// The number of transient failures so far.
    pub(super) attempts: i64,
    /// The number of workers that stopped while they had it.
    pub(super) interruptions: i64,
    /// The number of leases that expired after a worker had taken it.
    pub(super) expired_leases: i64,
}

columns!(Task {
    id, kind, subject, owner_id, url, host, lane, priority, due, sent, leased_until, attempts, interruptions,
    expired_leases as "lapses",
});

one_column! {
    Kind as String: |kind| kind.name().to_owned(), |name| name.parse().ok();
    Priority as i64: |priority| *priority as i64, Priority::from_repr;
}

/// Returns a query for the tasks that meet `condition`.
pub(super) fn select(condition: impl Into<Sql>) -> Sql {
    let columns = "id, kind, subject, owner_id, url, host, lane, priority, due, sent, leased_until, attempts, \
        interruptions, lapses";
    Sql::from("SELECT ").then(columns).then(" FROM tasks WHERE ").then(condition)
}

impl Task {
    pub fn is_leased(&self) -> bool {
        self.leased_until.is_some()
    }

    /// Returns the subject if it is a bookmark.
    pub fn bookmark_id(&self) -> Option<i64> {
        (self.kind.settings().subject == SubjectType::Bookmark).then_some(self.subject)
    }

    /// Whether a result with this id answers the task.
    ///
    /// A success counts whichever attempt it came from. A failure counts only for the current attempt, so that a failure
    /// which is delivered twice is counted once.
    pub fn is_answered_by(&self, id: TaskId, is_success: bool) -> bool {
        id.task == self.id && (is_success || id == self.message_id())
    }

    pub(super) fn message_id(&self) -> TaskId {
        TaskId { bookmark: self.bookmark_id().unwrap_or(0), task: self.id, attempt: self.attempts + self.interruptions }
    }

    /// Returns the lane of the task's host, where it waits unless it is a suspect.
    pub(super) fn host_lane(&self) -> &str {
        self.host.as_deref().unwrap_or(NO_HOST_LANE)
    }

    /// Returns the result that a worker would send if the task failed.
    pub(super) fn failed(&self, failure: Failure) -> TaskResult {
        let task_id = Some(self.message_id().to_string());
        TaskResult { url: self.url.clone(), task_id, failure: Some(failure), ..TaskResult::default() }
    }
}

/// A task together with the result that answers it. This is what a task's handler gets.
pub(crate) struct AnsweredTask<'a> {
    pub task: Task,
    pub result: &'a FetchResult,
    pub outcome: Outcome<'a>,
}

/// The `task_id` of a message. It starts with the bookmark's id, or 0, so that logs can follow a bookmark to its result.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct TaskId {
    bookmark: i64,
    task: i64,
    attempt: i64,
}

impl TaskId {
    /// Returns `None` for an id that gistmark did not make.
    pub fn parse(text: &str) -> Option<Self> {
        let numbers: Vec<i64> = text.split('.').map(|part| part.parse().ok()).collect::<Option<_>>()?;
        let [bookmark, task, attempt] = numbers.try_into().ok()?;
        Some(Self { bookmark, task, attempt })
    }
}

impl fmt::Display for TaskId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}.{}", self.bookmark, self.task, self.attempt)
    }
}
