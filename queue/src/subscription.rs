//! Receives messages, and reconnects after outages.

use futures_util::StreamExt;
use futures_util::stream::{self, BoxStream};

use crate::{Backoff, Broker, Message, QueueError};

/// An endless stream of one kind of message. Dropping it returns the unacknowledged messages to the broker.
pub struct Subscription<M> {
    deliveries: BoxStream<'static, Delivery<M>>,
}

/// A received message, with the receipt that acknowledges it.
#[derive(Debug)]
pub struct Delivery<M> {
    pub message: M,
    /// Whether a consumer received this message before and disconnected without acknowledging it.
    pub redelivered: bool,
    pub receipt: Receipt,
}

/// Acknowledges a message. The broker keeps the message until [`Receipt::ack`] is called.
#[derive(Debug)]
pub struct Receipt(pub(crate) Option<lapin::Acker>);

impl Receipt {
    /// Acknowledges the message. If the connection is lost, the message is redelivered, which is safe.
    pub async fn ack(self) {
        if let Some(acker) = self.0
            && let Err(error) = acker.ack(Default::default()).await
        {
            tracing::debug!("an acknowledgement was lost: {error}");
        }
    }
}

impl<M: Message> Subscription<M> {
    pub(crate) fn new(broker: Broker, prefetch: usize) -> Self {
        let prefetch = u16::try_from(prefetch.max(1)).unwrap_or(u16::MAX);
        let receiver = Receiver { broker, prefetch, source: None, backoff: Backoff::default() };
        let deliveries = stream::unfold(receiver, |mut receiver| async { Some((receiver.next().await, receiver)) });
        Self { deliveries: deliveries.boxed() }
    }

    /// Waits for the next valid message, reconnecting as needed. This method is cancel-safe.
    pub async fn next(&mut self) -> Delivery<M> {
        self.deliveries.next().await.expect("the stream is endless")
    }
}

/// Raw messages from one connection. The stream ends if the broker cancels the consumer or deletes its queue.
pub(crate) type Source = BoxStream<'static, Result<Delivery<Vec<u8>>, QueueError>>;

struct Receiver {
    broker: Broker,
    prefetch: u16,
    source: Option<Source>,
    backoff: Backoff,
}

impl Receiver {
    async fn next<M: Message>(&mut self) -> Delivery<M> {
        loop {
            match self.try_next().await {
                Ok(Some(delivery)) => return delivery,
                Ok(None) => {}
                Err(error) => {
                    self.source = None;
                    self.backoff.wait(error).await;
                }
            }
        }
    }

    /// Receives one message. Returns `None` if it could not be decoded, or if the source ended.
    async fn try_next<M: Message>(&mut self) -> Result<Option<Delivery<M>>, QueueError> {
        let source = match &mut self.source {
            Some(source) => source,
            None => {
                let source = self.broker.source(M::QUEUE, self.prefetch).await?;
                self.backoff.reset();
                self.source.insert(source)
            }
        };
        let Some(delivery) = source.next().await else {
            self.source = None;
            return Ok(None);
        };
        let Delivery { message: bytes, redelivered, receipt } = delivery?;
        match M::decode(&bytes) {
            Ok(message) => Ok(Some(Delivery { message, redelivered, receipt })),
            Err(reason) => {
                self.broker.bury(bytes, reason).await?;
                receipt.ack().await;
                Ok(None)
            }
        }
    }
}
