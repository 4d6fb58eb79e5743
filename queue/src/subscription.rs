//! Receives messages, and reconnects after outages.

use futures_util::StreamExt;
use futures_util::stream::{self, BoxStream};
use tokio_util::sync::CancellationToken;

use crate::source::Source;
use crate::{Backoff, Broker, Message, QueueError};

/// An endless stream of one kind of message. Dropping it returns the unacknowledged messages to the broker,
/// which marks them as redelivered.
pub struct Subscription<M> {
    broker: Broker,
    events: BoxStream<'static, Event<M>>,
    stop: CancellationToken,
}

enum Event<M> {
    Delivered(Delivery<M>),
    /// Nothing more will arrive. The source must be kept for as long as its messages may be acknowledged.
    Stopped(Option<Box<Source>>),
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
        let stop = CancellationToken::new();
        let receiver = Receiver {
            broker: broker.clone(),
            prefetch,
            source: None,
            backoff: Backoff::default(),
            stop: stop.clone(),
        };
        let events = stream::unfold(receiver, |mut receiver| async { Some((receiver.next().await, receiver)) });
        Self { broker, events: events.boxed(), stop }
    }

    /// Waits for the next valid message, reconnecting as needed. This method is cancel-safe.
    pub async fn next(&mut self) -> Delivery<M> {
        match self.events.next().await {
            Some(Event::Delivered(delivery)) => delivery,
            _ => unreachable!("only `close_after` stops the stream, and it consumes the subscription"),
        }
    }

    /// Stops receiving, waits for `unfinished` to acknowledge the messages that it has, and disconnects.
    ///
    /// Messages that the broker has sent but [`Subscription::next`] has not returned go back to the queue as they were.
    /// A broker that hangs makes this hang too, so give it a deadline.
    pub async fn close_after(mut self, unfinished: impl Future<Output = ()>) {
        let (source, ()) = tokio::join!(self.stop_and_put_back(), unfinished);
        if let Some(source) = source {
            source.close().await;
        }
    }

    /// Publishes unread messages again, because the broker would mark a rejected one as redelivered.
    async fn stop_and_put_back(&mut self) -> Option<Source> {
        self.stop.cancel();
        let (mut messages, mut receipts) = (Vec::new(), Vec::new());
        let source = loop {
            match self.events.next().await? {
                // Left unacknowledged, it keeps its mark.
                Event::Delivered(delivery) if delivery.redelivered => {}
                Event::Delivered(delivery) => {
                    messages.push(delivery.message);
                    receipts.push(delivery.receipt);
                }
                Event::Stopped(source) => break source.map(|source| *source),
            }
        };
        if !messages.is_empty() && self.broker.publish(&messages).await.is_ok() {
            for receipt in receipts {
                receipt.ack().await;
            }
        }
        source
    }
}

struct Receiver {
    broker: Broker,
    prefetch: u16,
    source: Option<Source>,
    backoff: Backoff,
    stop: CancellationToken,
}

impl Receiver {
    async fn next<M: Message>(&mut self) -> Event<M> {
        loop {
            match self.try_next().await {
                Ok(Some(event)) => return event,
                Ok(None) => {}
                Err(error) => {
                    self.source = None;
                    self.stop.run_until_cancelled(self.backoff.wait(error)).await;
                }
            }
        }
    }

    /// Receives one message. Returns `None` if it could not be decoded, or if the broker ended the source.
    async fn try_next<M: Message>(&mut self) -> Result<Option<Event<M>>, QueueError> {
        let source = match &mut self.source {
            Some(source) => source,
            None if self.stop.is_cancelled() => return Ok(Some(Event::Stopped(None))),
            None => {
                let source = self.broker.source(M::QUEUE, self.prefetch).await?;
                self.backoff.reset();
                self.source.insert(source)
            }
        };
        let Some(delivery) = source.next(&self.stop).await else {
            let ended = self.source.take().map(Box::new);
            return Ok(self.stop.is_cancelled().then_some(Event::Stopped(ended)));
        };
        let Delivery { message: bytes, redelivered, receipt } = delivery?;
        match M::decode(&bytes) {
            Ok(message) => Ok(Some(Event::Delivered(Delivery { message, redelivered, receipt }))),
            Err(reason) => {
                self.broker.bury(bytes, reason).await?;
                receipt.ack().await;
                Ok(None)
            }
        }
    }
}
