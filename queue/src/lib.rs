//! The messages between gistmark's api and its workers, and their transports.
//!
//! A [`Broker`] carries [`Task`]s one way and [`TaskResult`]s the other, in process or through RabbitMQ. Delivery is
//! at least once, so whatever handles a message must be safe to repeat.

mod amqp;
mod backoff;
mod broker;
mod error;
mod failure;
mod in_process;
mod message;
mod password;
mod scheme;
mod source;
mod subscription;
mod wire;

pub use backoff::Backoff;
pub use broker::{Backlog, Broker};
pub use error::QueueError;
pub use failure::{Failure, FailureCode};
pub use message::{Page, SummaryKind, Task, TaskResult};
pub use password::check_password_is_encoded;
pub use scheme::{scheme_of, with_scheme};
pub use subscription::{Delivery, Receipt, Subscription};
pub use wire::{MAX_MESSAGE_BYTES, Message, Queue};
