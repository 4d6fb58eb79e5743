//! The kinds of task, and how each is sent.

use gistmark_queue::Queue;
use strum::{EnumIter, EnumString, IntoEnumIterator, IntoStaticStr};

/// What a task is for. Each kind has a handler, which `pipeline/results.rs` calls. The name is stored in the database.
#[derive(Debug, Clone, Copy, PartialEq, Eq, EnumIter, EnumString, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Kind {
    /// Fetch a bookmark's page and store it.
    Fetch,
    /// Read the HTML that a user's browser sent for a bookmark.
    BrowserPage,
    /// See whether a bookmark's link still works.
    LinkCheck,
    /// Get the title of a page that is not saved yet.
    Preview,
}

/// The table in which a task's subject is an id.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum SubjectType {
    Bookmark,
    Preview,
}

/// How the tasks of one kind are sent.
pub(crate) struct Settings {
    pub subject: SubjectType,
    pub queue: Queue,
    /// Whether the worker contacts the URL's host. If it does, the per-host limits apply.
    pub contacts_host: bool,
    /// Whether a transient failure is retried.
    pub retries: bool,
}

impl Kind {
    /// The kinds that read a bookmark's page. A bookmark has at most one task of these.
    pub const PAGE_READS: [Self; 3] = [Self::Fetch, Self::BrowserPage, Self::LinkCheck];

    pub fn settings(self) -> Settings {
        let usual =
            Settings { subject: SubjectType::Bookmark, queue: Queue::Tasks, contacts_host: true, retries: true };
        match self {
            Self::Fetch | Self::LinkCheck => usual,
            Self::BrowserPage => Settings { contacts_host: false, ..usual },
            Self::Preview => Settings { subject: SubjectType::Preview, retries: false, ..usual },
        }
    }

    pub fn name(self) -> &'static str {
        self.into()
    }

    /// Returns every kind whose subject is of this type.
    pub fn with_subject(subject: SubjectType) -> Vec<Self> {
        Self::iter().filter(|kind| kind.settings().subject == subject).collect()
    }

    /// Returns every queue that tasks are sent to.
    pub fn queues() -> impl Iterator<Item = Queue> {
        Queue::ALL.into_iter().filter(|&queue| Self::iter().any(|kind| kind.settings().queue == queue))
    }
}
