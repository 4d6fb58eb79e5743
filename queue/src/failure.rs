//! Why a page could not be read.

use std::fmt;

use serde::{Deserialize, Serialize};

/// Why a task failed: a code for programs, and a message that a user can act on.
#[serde_with::skip_serializing_none]
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Failure {
    pub code: FailureCode,
    #[serde(default)]
    pub message: String,
    /// The HTTP status, if the server returned an error.
    pub status: Option<u16>,
    /// The delay that the server asked for in `Retry-After`.
    pub retry_after_secs: Option<u64>,
}

impl Failure {
    pub fn new(code: FailureCode, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), status: None, retry_after_secs: None }
    }

    /// Whether the failure is transient, so that the same fetch may succeed later.
    pub fn is_passing(&self) -> bool {
        match self.code {
            FailureCode::Timeout | FailureCode::Unreachable | FailureCode::Network => true,
            FailureCode::Blocked | FailureCode::Challenge => false,
            _ => matches!(self.status, Some(408 | 425 | 429 | 500..=599)),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Failure {}

/// The kinds of [`Failure`].
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum FailureCode {
    /// The server answered with an error status.
    Http,
    /// The fetch took too long.
    Timeout,
    /// The name does not resolve, or nothing accepts the connection.
    Unreachable,
    /// The connection broke, or the proxy failed.
    Network,
    /// The certificate or the handshake was bad.
    Tls,
    /// The address is not public and not allowed.
    Blocked,
    /// The site showed a bot challenge in place of the page.
    Challenge,
    /// The site showed only a request for consent.
    ConsentWall,
    /// The site showed an error page, with a success status.
    ErrorPage,
    /// The page is empty until its scripts run.
    NeedsScripts,
    /// Too many redirects, or one without a usable target.
    Redirects,
    /// The document exceeds a limit on size or complexity.
    TooLarge,
    /// The URL, the encoding or the file is broken.
    Unreadable,
    /// A worker stopped while it had the task.
    Interrupted,
    /// A code that a third-party worker defined.
    #[serde(untagged)]
    Other(String),
}

impl fmt::Display for FailureCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}
