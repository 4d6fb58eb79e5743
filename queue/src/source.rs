//! Raw messages from one consumer of a queue.

use futures_util::StreamExt;
use futures_util::stream::BoxStream;
use lapin::protocol::constants::REPLY_SUCCESS;
use lapin::types::ShortString;
use tokio_util::sync::CancellationToken;

use crate::amqp::Session;
use crate::{Delivery, QueueError};

type RawDelivery = Result<Delivery<Vec<u8>>, QueueError>;

pub(crate) struct Source {
    deliveries: BoxStream<'static, RawDelivery>,
    /// Keeps the connection to RabbitMQ open.
    session: Option<Session>,
    /// The tag of the RabbitMQ consumer, until it is cancelled.
    tag: Option<ShortString>,
}

impl Source {
    pub fn in_process(deliveries: BoxStream<'static, RawDelivery>) -> Self {
        Self { deliveries, session: None, tag: None }
    }

    pub fn amqp(deliveries: BoxStream<'static, RawDelivery>, session: Session, tag: ShortString) -> Self {
        Self { deliveries, session: Some(session), tag: Some(tag) }
    }

    /// Returns `None` if the broker has cancelled the consumer, as it does when the queue is deleted.
    ///
    /// After `stop`, this returns the messages that the broker has sent already, and then `None`.
    pub async fn next(&mut self, stop: &CancellationToken) -> Option<RawDelivery> {
        if let Some(delivery) = stop.run_until_cancelled(self.deliveries.next()).await {
            return delivery;
        }
        // An in-process queue sends nothing ahead.
        let session = self.session.as_ref()?;
        // Otherwise each acknowledgement would make the broker send another message.
        if let Some(tag) = self.tag.take() {
            session.channel.basic_cancel(tag, Default::default()).await.ok()?;
        }
        self.deliveries.next().await
    }

    /// Disconnects, and waits until the broker has taken in every acknowledgement.
    pub async fn close(self) {
        if let Some(session) = &self.session
            && let Err(error) = session.channel.close(REPLY_SUCCESS, "".into()).await
        {
            tracing::debug!("could not close a channel: {error}");
        }
    }
}
