//! Receiving messages, through any outage.

use futures_util::StreamExt;
use futures_util::stream::{self, BoxStream};

use crate::{Backoff, Broker, Message, QueueError};

/// An endless supply of one kind of message. Dropping it hands the unacknowledged ones back to the broker.
pub struct Subscription<M> {
    deliveries: BoxStream<'static, Delivery<M>>,
}

/// A message, with the means to acknowledge it.
#[derive(Debug)]
pub struct Delivery<M> {
    pub message: M,
    /// Whether a consumer had this message before and went away without acknowledging it.
    pub redelivered: bool,
    pub receipt: Receipt,
}

/// Until this is acknowledged, the broker keeps the message.
#[derive(Debug)]
pub struct Receipt(pub(crate) Option<lapin::Acker>);

impl Receipt {
    /// Lets the broker forget the message. If the connection is gone it will come again, which is always safe.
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

    /// The next readable message. Reconnects as often as it must, and is safe to cancel.
    pub async fn next(&mut self) -> Delivery<M> {
        self.deliveries.next().await.expect("the stream is endless")
    }
}

/// Raw messages from one connection. It ends when the broker cancels the consumer, as on deleting its queue.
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

    /// `None` where there is nothing to hand on yet: the message was unreadable, or the source ended.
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
