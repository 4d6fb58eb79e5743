//! The RabbitMQ transport: durable queues on the default exchange.

use std::sync::Arc;
use std::time::Duration;

use futures_util::StreamExt;
use lapin::options::{BasicConsumeOptions, BasicPublishOptions, QueueDeclareOptions};
use lapin::protocol::{AMQPErrorKind, AMQPHardError, AMQPSoftError};
use lapin::types::{FieldTable, ShortString};
use lapin::uri::AMQPUri;
use lapin::{BasicProperties, Channel, Confirmation, Connection, ConnectionProperties, Consumer, ErrorKind};
use tokio::sync::Mutex;

use crate::source::Source;
use crate::{Backlog, Delivery, Queue, QueueError, Receipt, check_password_is_encoded};

/// Limits each call, because a broker with a memory alarm or behind a stalled network never replies.
const TIMEOUT: Duration = Duration::from_secs(10);
const HEARTBEAT_SECS: u16 = 15;
/// Leaves room for the longest queue name in AMQP's 255 bytes.
const MAX_PREFIX_BYTES: usize = 200;
const PERSISTENT: u8 = 2;

pub(crate) struct Amqp {
    uri: AMQPUri,
    prefix: String,
    /// The connection for publishing. Consumers have their own, because a resource alarm blocks publishing connections.
    publisher: Mutex<Option<Arc<Session>>>,
}

/// A connection with its one channel. Dropping it closes both.
pub(crate) struct Session {
    connection: Connection,
    pub channel: Channel,
}

impl Amqp {
    pub fn new(url: &str, prefix: &str) -> Result<Self, QueueError> {
        check_password_is_encoded(url).map_err(|advice| QueueError::BadUrl(advice.to_owned()))?;
        let mut uri: AMQPUri = url.parse().map_err(QueueError::BadUrl)?;
        // A URL that ends in a slash strictly names the empty virtual host, but its author means the default one.
        if uri.vhost.is_empty() {
            uri.vhost = "/".to_owned();
        }
        uri.query.heartbeat.get_or_insert(HEARTBEAT_SECS);
        uri.query.connection_timeout.get_or_insert(TIMEOUT.as_secs() * 1000);
        if prefix.len() > MAX_PREFIX_BYTES || prefix.starts_with("amq.") {
            return Err(QueueError::BadPrefix(MAX_PREFIX_BYTES));
        }
        Ok(Self { uri, prefix: prefix.to_owned(), publisher: Mutex::default() })
    }

    pub async fn backlog(&self, queue: Queue) -> Result<Backlog, QueueError> {
        let session = self.publisher().await?;
        let state = self.with_timeout(self.declare(&session.channel, queue)).await;
        let state = self.discard_on_error(&session, state).await?;
        Ok(Backlog { waiting: state.message_count() as usize, consumers: state.consumer_count() as usize })
    }

    pub async fn publish(&self, queue: Queue, payloads: &[Vec<u8>]) -> Result<(), QueueError> {
        let session = self.publisher().await?;
        let outcome = match self.with_timeout(self.publish_on(&session.channel, queue, payloads)).await {
            Ok(true) => Ok(()),
            // Most likely the queue was deleted, and reconnecting declares it again.
            Ok(false) => Err(self.unavailable(format!("{} did not take a message", self.name(queue)))),
            Err(error) => Err(error),
        };
        self.discard_on_error(&session, outcome).await
    }

    pub async fn forget_publisher(&self) {
        self.publisher.lock().await.take();
    }

    /// Starts a consumer on a connection of its own.
    pub async fn source(&self, queue: Queue, prefetch: u16) -> Result<Source, QueueError> {
        let (session, consumer) = self.with_timeout(self.consume(queue, prefetch)).await?;
        let (address, tag) = (self.address(), consumer.tag());
        let deliveries = consumer.map(move |delivery| {
            let lost =
                |error: lapin::Error| QueueError::Unavailable { address: address.clone(), reason: error.to_string() };
            let lapin::message::Delivery { data, redelivered, acker, .. } = delivery.map_err(lost)?;
            Ok(Delivery { message: data, redelivered, receipt: Receipt(Some(acker)) })
        });
        Ok(Source::amqp(deliveries.boxed(), session, tag))
    }

    async fn consume(&self, queue: Queue, prefetch: u16) -> lapin::Result<(Session, Consumer)> {
        let session = self.connect().await?;
        session.channel.basic_qos(prefetch, Default::default()).await?;
        let (options, arguments) = (BasicConsumeOptions::default(), FieldTable::default());
        let consumer = session.channel.basic_consume(self.name(queue), "".into(), options, arguments).await?;
        Ok((session, consumer))
    }

    fn unavailable(&self, reason: impl ToString) -> QueueError {
        QueueError::Unavailable { address: self.address(), reason: reason.to_string() }
    }

    /// Publishes the messages, and returns whether the broker confirmed all of them.
    async fn publish_on(&self, channel: &Channel, queue: Queue, payloads: &[Vec<u8>]) -> lapin::Result<bool> {
        let options = BasicPublishOptions { mandatory: true, ..Default::default() };
        let properties =
            BasicProperties::default().with_delivery_mode(PERSISTENT).with_content_type("application/json".into());
        let mut confirms = Vec::with_capacity(payloads.len());
        for payload in payloads {
            confirms
                .push(channel.basic_publish("".into(), self.name(queue), options, payload, properties.clone()).await?);
        }
        for confirm in confirms {
            // `Ack(Some(_))` means that the message was returned as unroutable.
            if !matches!(confirm.await?, Confirmation::Ack(None)) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Returns the session for publishing, and connects first if necessary.
    async fn publisher(&self) -> Result<Arc<Session>, QueueError> {
        let session = self.with_timeout(async {
            let mut slot = self.publisher.lock().await;
            if let Some(session) = slot.as_ref().filter(|session| session.channel.status().connected()) {
                return Ok(session.clone());
            }
            let session = self.connect().await?;
            session.channel.confirm_select(Default::default()).await?;
            Ok(slot.insert(Arc::new(session)).clone())
        });
        let session = session.await?;
        if session.connection.status().blocked() {
            return Err(self.unavailable("it is short of memory or disk, and takes no messages"));
        }
        Ok(session)
    }

    /// Discards the session after an error, unless it is only blocked by an alarm. Retrying on new connections would
    /// then leave one more copy of the message with the broker each time.
    async fn discard_on_error<T>(
        &self,
        session: &Arc<Session>,
        outcome: Result<T, QueueError>,
    ) -> Result<T, QueueError> {
        if outcome.is_err() && !session.connection.status().blocked() {
            self.publisher.lock().await.take_if(|current| Arc::ptr_eq(current, session));
        }
        outcome
    }

    async fn connect(&self) -> lapin::Result<Session> {
        let properties = ConnectionProperties::default().with_connection_name("gistmark".into());
        let connection = Connection::connect_uri(self.uri.clone(), properties).await?;
        let channel = connection.create_channel().await?;
        for queue in Queue::ALL {
            self.declare(&channel, queue).await?;
        }
        Ok(Session { connection, channel })
    }

    async fn declare(&self, channel: &Channel, queue: Queue) -> lapin::Result<lapin::Queue> {
        let options = QueueDeclareOptions { durable: true, ..Default::default() };
        channel.queue_declare(self.name(queue), options, FieldTable::default()).await
    }

    async fn with_timeout<T>(&self, work: impl Future<Output = lapin::Result<T>>) -> Result<T, QueueError> {
        match tokio::time::timeout(TIMEOUT, work).await {
            Ok(outcome) => outcome.map_err(|error| self.to_queue_error(&error)),
            Err(_) => Err(self.unavailable(format!("no answer in {} seconds", TIMEOUT.as_secs()))),
        }
    }

    fn to_queue_error(&self, error: &lapin::Error) -> QueueError {
        match error.kind() {
            ErrorKind::ProtocolError(cause) if is_refusal(cause.kind()) => {
                QueueError::Refused { address: self.address(), reason: cause.get_message().to_string() }
            }
            _ => self.unavailable(error),
        }
    }

    fn name(&self, queue: Queue) -> ShortString {
        format!("{}{}", self.prefix, queue.name()).into()
    }

    fn address(&self) -> String {
        format!("{}:{}", self.uri.authority.host, self.uri.authority.port)
    }
}

/// Whether the error is permanent: wrong credentials, an unknown virtual host, or a queue with other arguments.
fn is_refusal(kind: &AMQPErrorKind) -> bool {
    matches!(
        kind,
        AMQPErrorKind::Soft(AMQPSoftError::ACCESSREFUSED | AMQPSoftError::PRECONDITIONFAILED)
            | AMQPErrorKind::Hard(AMQPHardError::NOTALLOWED)
    )
}
