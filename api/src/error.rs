//! Why an operation on the store failed.

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// A value that cannot be accepted. The message names the field and can be shown as it is.
    #[error("{message}")]
    Invalid { field: &'static str, message: String },
    #[error("{0}")]
    NotFound(String),
    #[error("{0}")]
    Conflict(String),
    #[error("too many failed logins; try again in {retry_after_secs} seconds")]
    Throttled { retry_after_secs: u64 },
    #[error("{0}")]
    Database(sqlx::Error),
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// Work on another thread panicked.
    #[error(transparent)]
    Crashed(#[from] tokio::task::JoinError),
}

impl Error {
    pub(crate) fn invalid(field: &'static str, message: impl Into<String>) -> Self {
        Self::Invalid { field, message: message.into() }
    }

    pub(crate) fn no_bookmark(id: i64) -> Self {
        Self::NotFound(format!("there is no bookmark with id {id}"))
    }
}

impl From<sqlx::Error> for Error {
    fn from(error: sqlx::Error) -> Self {
        Self::Database(error)
    }
}
