//! The interface to the queues, which is the same for both transports.

use std::sync::Arc;

use crate::amqp::Amqp;
use crate::in_process::InProcess;
use crate::source::Source;
use crate::{Backoff, Message, Queue, QueueError, Subscription};

/// A handle to the queues. It is cheap to clone, connects on first use, and reconnects when necessary.
#[derive(Clone)]
pub struct Broker(Arc<Transport>);

enum Transport {
    InProcess(InProcess),
    Amqp(Box<Amqp>),
}

/// The state of one queue.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Backlog {
    /// Messages that no consumer has taken.
    pub waiting: usize,
    /// Subscribed consumers. One that polls is not counted.
    pub consumers: usize,
}

impl Broker {
    /// Creates in-memory queues, which are lost when the process ends.
    pub fn in_process() -> Self {
        Self(Arc::new(Transport::InProcess(InProcess::new())))
    }

    /// Uses the queues on the RabbitMQ server at `url`. Each queue's name starts with `prefix`.
    pub fn amqp(url: &str, prefix: &str) -> Result<Self, QueueError> {
        Ok(Self(Arc::new(Transport::Amqp(Box::new(Amqp::new(url, prefix)?)))))
    }

    /// Whether messages outlive this process.
    pub fn is_durable(&self) -> bool {
        matches!(*self.0, Transport::Amqp(_))
    }

    /// Waits while the broker is unreachable, but fails at once if it refuses the connection.
    pub async fn wait_until_ready(&self) -> Result<(), QueueError> {
        let mut backoff = Backoff::default();
        loop {
            match self.backlog(Queue::Tasks).await {
                Ok(_) => return Ok(()),
                Err(error @ QueueError::Unavailable { .. }) => backoff.wait(error).await,
                Err(error) => return Err(error),
            }
        }
    }

    /// Discards the publishing connection, so that the next call reconnects. Use it when the connection may be dead.
    pub async fn forget_connection(&self) {
        if let Transport::Amqp(amqp) = &*self.0 {
            amqp.forget_publisher().await;
        }
    }

    /// Returns a queue's length and its number of consumers.
    pub async fn backlog(&self, queue: Queue) -> Result<Backlog, QueueError> {
        match &*self.0 {
            Transport::InProcess(queues) => Ok(queues.backlog(queue)),
            Transport::Amqp(amqp) => amqp.backlog(queue).await,
        }
    }

    /// Publishes messages and waits for the broker's confirmation. After an error, some may still have arrived.
    pub async fn publish<M: Message>(&self, messages: &[M]) -> Result<(), QueueError> {
        self.publish_to(M::QUEUE, messages).await
    }

    /// Like [`Broker::publish`], for a queue other than the message's usual one.
    pub async fn publish_to<M: Message>(&self, queue: Queue, messages: &[M]) -> Result<(), QueueError> {
        self.publish_bytes(queue, messages.iter().map(M::encode).collect()).await
    }

    /// Publishes a message, retrying with back-off until the broker confirms it.
    pub async fn publish_patiently<M: Message>(&self, message: &M) {
        let mut backoff = Backoff::default();
        while let Err(error) = self.publish(std::slice::from_ref(message)).await {
            backoff.wait(error).await;
        }
    }

    /// Publishes a message that cannot be handled to the dead queue, and logs the reason.
    pub async fn bury(&self, bytes: Vec<u8>, reason: impl std::fmt::Display) -> Result<(), QueueError> {
        tracing::warn!("moving a message to {}: {reason}", Queue::Dead.name());
        self.publish_bytes(Queue::Dead, vec![bytes]).await
    }

    /// Subscribes to the queue of `M`, with at most `prefetch` messages unacknowledged at a time.
    pub fn subscribe<M: Message>(&self, prefetch: usize) -> Subscription<M> {
        Subscription::new(self.clone(), prefetch)
    }

    pub(crate) async fn source(&self, queue: Queue, prefetch: u16) -> Result<Source, QueueError> {
        match &*self.0 {
            Transport::InProcess(queues) => Ok(queues.source(queue)),
            Transport::Amqp(amqp) => amqp.source(queue, prefetch).await,
        }
    }

    async fn publish_bytes(&self, queue: Queue, payloads: Vec<Vec<u8>>) -> Result<(), QueueError> {
        match &*self.0 {
            Transport::InProcess(queues) => {
                queues.publish(queue, payloads).await;
                Ok(())
            }
            Transport::Amqp(amqp) => amqp.publish(queue, &payloads).await,
        }
    }
}
