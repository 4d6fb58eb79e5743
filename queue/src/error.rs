//! What can go wrong between a process and the queues.

/// No variant holds a password: they end up in logs and in `/health`.
#[derive(Debug, thiserror::Error)]
pub enum QueueError {
    #[error("not a broker's address: {0}")]
    BadUrl(String),
    #[error("a queue prefix may have at most {0} bytes and must not start with `amq.`")]
    BadPrefix(usize),
    /// The broker answered, and said no. Waiting will not help.
    #[error("the broker at {address} refused: {reason}")]
    Refused { address: String, reason: String },
    #[error("the broker at {address} is unavailable: {reason}")]
    Unavailable { address: String, reason: String },
    #[error("unreadable message: {0}")]
    Unreadable(String),
}
