//! The in-process transport: two bounded channels.

use futures_util::{StreamExt, stream};

use crate::source::Source;
use crate::{Backlog, Delivery, Queue, Receipt};

/// At least as many as the dispatcher ever queues, so that publishing a task never blocks.
const TASK_CAPACITY: usize = 1024;
/// Results contain whole articles. A small capacity makes a slow database slow the worker down instead of using memory.
const RESULT_CAPACITY: usize = 64;

type Channel = (flume::Sender<Vec<u8>>, flume::Receiver<Vec<u8>>);

pub(crate) struct InProcess {
    tasks: Channel,
    results: Channel,
}

impl InProcess {
    pub fn new() -> Self {
        Self { tasks: flume::bounded(TASK_CAPACITY), results: flume::bounded(RESULT_CAPACITY) }
    }

    /// Returns the queue's channel. There is no dead queue, because it could not be inspected.
    fn channel(&self, queue: Queue) -> Option<&Channel> {
        match queue {
            Queue::Tasks => Some(&self.tasks),
            Queue::Results => Some(&self.results),
            Queue::Dead => None,
        }
    }

    pub async fn publish(&self, queue: Queue, payloads: Vec<Vec<u8>>) {
        let Some((sender, _)) = self.channel(queue) else { return };
        for payload in payloads {
            // Sending fails only without a receiver, and `self` holds one.
            let _ = sender.send_async(payload).await;
        }
    }

    pub fn source(&self, queue: Queue) -> Source {
        let Some((_, receiver)) = self.channel(queue) else { return Source::in_process(stream::pending().boxed()) };
        let deliver = |message| Ok(Delivery { message, redelivered: false, receipt: Receipt(None) });
        Source::in_process(receiver.clone().into_stream().map(deliver).boxed())
    }

    pub fn backlog(&self, queue: Queue) -> Backlog {
        let (waiting, consumers) =
            self.channel(queue).map_or((0, 0), |(sender, _)| (sender.len(), sender.receiver_count() - 1));
        Backlog { waiting, consumers }
    }
}
