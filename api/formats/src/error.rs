//! Errors for one row, and for a whole file.

use std::fmt::Display;

use serde::Serialize;

use crate::conventions::JSON_VERSION;

/// A row that yields no bookmark.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Skipped {
    /// Where the row is and how it starts, such as `line 12: Recent tags`.
    pub entry: String,
    pub reason: String,
}

impl Skipped {
    const LABEL_CHARS: usize = 100;

    pub(crate) fn new(place: impl Display, label: &str, reason: impl Into<String>) -> Self {
        let mut chars = label.trim().chars().map(|c| if c.is_control() { ' ' } else { c });
        let start: String = chars.by_ref().take(Self::LABEL_CHARS).collect();
        let entry = match (start.is_empty(), chars.next()) {
            (true, _) => place.to_string(),
            (false, None) => format!("{place}: {start}"),
            (false, Some(_)) => format!("{place}: {start}…"),
        };
        Self { entry, reason: reason.into() }
    }
}

/// Why a file cannot be imported at all. Only [`ReadError::Io`] can occur after entries have been returned.
#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    #[error("the file cannot be read: {0}")]
    Io(#[from] std::io::Error),
    #[error("the file is empty; export your bookmarks again")]
    Empty,
    #[error("the file is {kind}, which cannot be imported; {advice}")]
    OtherKind { kind: &'static str, advice: &'static str },
    #[error("the file is JSON that is broken at line {line} ({fault}); export your bookmarks again")]
    BrokenJson { line: u64, fault: &'static str },
    #[error(
        "the export has format version {0} and this gistmark reads version {JSON_VERSION}; upgrade gistmark to import it"
    )]
    NewerVersion(String),
    #[error("the date {date} on line {line} could have the day or the month first; save the dates as YYYY-MM-DD")]
    AmbiguousDate { line: u64, date: String },
}
