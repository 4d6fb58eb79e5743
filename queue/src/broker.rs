//! One handle for both transports.

use std::sync::Arc;

use crate::amqp::Amqp;
use crate::in_process::InProcess;
use crate::subscription::Source;
use crate::{Backoff, Message, Queue, QueueError, Subscription};

/// The queues. Cheap to clone; connects when first used, and again whenever it must.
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
    /// Queues that live and die with this process.
    pub fn in_process() -> Self {
        Self(Arc::new(Transport::InProcess(InProcess::new())))
    }

    /// Queues on the RabbitMQ at `url`, each name starting with `prefix`.
    pub fn amqp(url: &str, prefix: &str) -> Result<Self, QueueError> {
        Ok(Self(Arc::new(Transport::Amqp(Box::new(Amqp::new(url, prefix)?)))))
    }

    /// Whether messages outlive this process.
    pub fn is_durable(&self) -> bool {
        matches!(*self.0, Transport::Amqp(_))
    }

    /// Waits while the broker is unreachable, but fails at once if it refuses.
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

    /// Has the next call connect anew, for a process that has cause to think its connection dead.
    pub async fn forget_connection(&self) {
        if let Transport::Amqp(amqp) = &*self.0 {
            amqp.forget_publisher().await;
        }
    }

    /// Asks the broker how a queue stands.
    pub async fn backlog(&self, queue: Queue) -> Result<Backlog, QueueError> {
        match &*self.0 {
            Transport::InProcess(queues) => Ok(queues.backlog(queue)),
            Transport::Amqp(amqp) => amqp.backlog(queue).await,
        }
    }

    /// Returns once the broker has confirmed every message. After an error, some may have arrived all the same.
    pub async fn publish<M: Message>(&self, messages: &[M]) -> Result<(), QueueError> {
        self.publish_to(M::QUEUE, messages).await
    }

    /// Like [`Broker::publish`], for a queue other than the message's usual one.
    pub async fn publish_to<M: Message>(&self, queue: Queue, messages: &[M]) -> Result<(), QueueError> {
        self.publish_bytes(queue, messages.iter().map(M::encode).collect()).await
    }

    /// Publishes, again and again if need be, until the broker confirms.
    pub async fn publish_patiently<M: Message>(&self, message: &M) {
        let mut backoff = Backoff::default();
        while let Err(error) = self.publish(std::slice::from_ref(message)).await {
            backoff.wait(error).await;
        }
    }

    /// Keeps a message that cannot be handled in the dead queue.
    pub async fn bury(&self, bytes: Vec<u8>, reason: impl std::fmt::Display) -> Result<(), QueueError> {
        tracing::warn!("moving a message to {}: {reason}", Queue::Dead.name());
        self.publish_bytes(Queue::Dead, vec![bytes]).await
    }

    /// Starts to receive, with at most `prefetch` messages unacknowledged at a time.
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
