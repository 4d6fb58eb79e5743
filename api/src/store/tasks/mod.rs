//! The work that waits in the database.
//!
//! A pending bookmark has one task. Tasks wait in lanes, one for each host and priority, and the table `lanes` says when
//! each may have something due. So choosing what to send costs the same with a hundred tasks or a hundred thousand.

mod census;
mod enqueue;
mod lease;
mod load;
mod outlook;
mod overdue;
mod previews;
mod retry;
mod schedule;

use std::fmt;

pub(crate) use census::Census;
pub(super) use enqueue::NewTask;
pub use load::Limits;
pub(crate) use previews::Preview;
pub(super) use previews::clear_previews;
pub(super) use retry::Verdict;
pub(super) use schedule::Schedule;

use crate::db::Value;
use crate::time::Timestamp;

/// Tasks that have stopped a worker more than once share a lane, of which one task is out at a time.
const SUSPECTS_LANE: &str = "(suspects)";
/// Pages sent by a browser ask nothing of their host, so they have a lane and a host of their own, with no pauses.
const BROWSER_LANE: &str = "(browser)";

/// The start of a query for [`TaskState`].
const SELECT: &str = "SELECT id, bookmark_id, url, host, lane, priority, due, sent, leased_until, attempts, \
    interruptions, lapses FROM tasks ";

/// Most urgent first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Priority {
    /// Someone is watching.
    Now,
    /// An import, or many bookmarks fetched again.
    Background,
    /// Whether a link is still alive.
    Check,
}

impl Priority {
    fn of(number: i64) -> Self {
        match number {
            0 => Self::Now,
            1 => Self::Background,
            _ => Self::Check,
        }
    }
}

impl From<Priority> for Value {
    fn from(priority: Priority) -> Self {
        (priority as i64).into()
    }
}

/// A task's row, but for the page that a browser may have sent.
#[derive(Debug, Clone)]
pub(super) struct TaskState {
    pub id: i64,
    pub bookmark_id: Option<i64>,
    url: String,
    host: String,
    lane: String,
    priority: i64,
    due: Timestamp,
    /// When it last went out.
    pub sent: Option<Timestamp>,
    leased_until: Option<Timestamp>,
    /// Passing failures so far.
    attempts: i64,
    /// Workers that stopped while they had it.
    interruptions: i64,
    /// Leases that ran out after a worker took it.
    lapses: i64,
}

impl TaskState {
    pub fn priority(&self) -> Priority {
        Priority::of(self.priority)
    }

    pub fn is_out(&self) -> bool {
        self.leased_until.is_some()
    }

    fn is_untried(&self) -> bool {
        self.sent.is_none()
    }

    pub fn is_browser_page(&self) -> bool {
        self.host == BROWSER_LANE
    }

    /// A success is welcome from any round. A failure counts only in its own, so that one sent twice counts once.
    pub fn is_answered_by(&self, id: TaskId, is_success: bool) -> bool {
        id.task == self.id && (is_success || id == self.task_id())
    }

    fn task_id(&self) -> TaskId {
        TaskId { task: self.id, bookmark: self.bookmark_id.unwrap_or(0), round: self.attempts + self.interruptions }
    }
}

/// What a message carries as `task_id`. It starts with the bookmark's id, which so leads from save to result in a log.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct TaskId {
    bookmark: i64,
    task: i64,
    round: i64,
}

impl TaskId {
    /// `None` for an id that is not one of gistmark's.
    pub fn parse(text: &str) -> Option<Self> {
        let numbers: Vec<i64> = text.split('.').map(|part| part.parse().ok()).collect::<Option<_>>()?;
        let [bookmark, task, round] = numbers.try_into().ok()?;
        Some(Self { bookmark, task, round })
    }
}

impl fmt::Display for TaskId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}.{}", self.bookmark, self.task, self.round)
    }
}

crate::db::columns!(TaskState {
    id,
    bookmark_id,
    url,
    host,
    lane,
    priority,
    due,
    sent,
    leased_until,
    attempts,
    interruptions,
    lapses
});
