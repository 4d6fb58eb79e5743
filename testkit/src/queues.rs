//! One test's queues on RabbitMQ, accessed with a plain AMQP client.

use lapin::options::{BasicGetOptions, QueueDeclareOptions};
use lapin::{Channel, Connection};
use serde_json::Value;

use crate::eventually;

const QUEUES: [&str; 3] = ["tasks.queue", "scrapingresult.queue", "dead.queue"];

/// A queue prefix that no other test has. Its queues are deleted when this is dropped.
pub struct TestQueues {
    /// A value for `AMQP_URL`.
    pub url: String,
    /// A value for `GISTMARK_QUEUE_PREFIX`.
    pub prefix: String,
    channel: Channel,
}

impl TestQueues {
    pub async fn new() -> Self {
        let url = std::env::var("TEST_AMQP_URL").unwrap_or_else(|_| "amqp://guest:guest@127.0.0.1:5672/%2f".to_owned());
        let channel = open(&url).await;
        channel.confirm_select(Default::default()).await.unwrap();
        Self { url, prefix: format!("gistmark-test-{}.", crate::unique_name().replace('_', "-")), channel }
    }

    /// Returns the number of messages in `queue`, which is named without the prefix.
    pub async fn waiting(&self, queue: &str) -> u32 {
        let options = QueueDeclareOptions { durable: true, ..Default::default() };
        let name = format!("{}{queue}", self.prefix);
        self.channel.queue_declare(name.into(), options, Default::default()).await.unwrap().message_count()
    }

    pub async fn publish(&self, queue: &str, body: impl ToString) {
        self.waiting(queue).await;
        let (name, body) = (format!("{}{queue}", self.prefix), body.to_string());
        let sent =
            self.channel.basic_publish("".into(), name.into(), Default::default(), body.as_bytes(), Default::default());
        assert!(sent.await.unwrap().await.unwrap().is_ack());
    }

    /// Polls until there is a message, and removes it from the queue.
    pub async fn take_text(&self, queue: &str) -> String {
        let name = format!("{}{queue}", self.prefix);
        let message = eventually(&format!("a message in {queue}"), async || {
            self.waiting(queue).await;
            self.channel.basic_get(name.as_str().into(), BasicGetOptions { no_ack: true }).await.unwrap()
        })
        .await;
        String::from_utf8_lossy(&message.delivery.data).into_owned()
    }

    pub async fn take(&self, queue: &str) -> Value {
        serde_json::from_str(&self.take_text(queue).await).unwrap()
    }

    /// Deletes the queues, with their messages.
    pub async fn delete(&self) {
        delete(&self.channel, &self.prefix).await;
    }
}

impl Drop for TestQueues {
    fn drop(&mut self) {
        crate::clean_up(async { delete(&open(&self.url).await, &self.prefix).await });
    }
}

async fn open(url: &str) -> Channel {
    let connected = Connection::connect(url, Default::default()).await;
    connected.expect("no RabbitMQ at TEST_AMQP_URL; scripts/test starts one").create_channel().await.unwrap()
}

async fn delete(channel: &Channel, prefix: &str) {
    for queue in QUEUES {
        channel.queue_delete(format!("{prefix}{queue}").into(), Default::default()).await.unwrap();
    }
}
