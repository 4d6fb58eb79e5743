//! Errors from the broker and from decoding messages.

/// An error from the queues. No variant contains a password, because these errors are logged and shown to clients.
#[derive(Debug, thiserror::Error)]
pub enum QueueError {
    #[error("not a broker's address: {0}")]
    BadUrl(String),
    #[error("a queue prefix may have at most {0} bytes and must not start with `amq.`")]
    BadPrefix(usize),
    /// The broker rejected the login or a declaration. Retrying will not help.
    #[error("the broker at {address} refused: {reason}")]
    Refused { address: String, reason: String },
    #[error("the broker at {address} is unavailable: {reason}")]
    Unavailable { address: String, reason: String },
    #[error("unreadable message: {0}")]
    Unreadable(String),
}
