//! The encoding of messages, and the names of their queues.

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{QueueError, Task, TaskResult};

/// The maximum size of an encoded message.
pub const MAX_MESSAGE_BYTES: usize = 4 * 1024 * 1024;

/// The three queues.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Queue {
    Tasks,
    Results,
    /// Holds messages that could not be handled, for inspection.
    Dead,
}

impl Queue {
    pub const ALL: [Self; 3] = [Self::Tasks, Self::Results, Self::Dead];

    /// The queue's name, before any prefix.
    pub fn name(self) -> &'static str {
        match self {
            Self::Tasks => "tasks.queue",
            Self::Results => "scrapingresult.queue",
            Self::Dead => "dead.queue",
        }
    }
}

/// A [`Task`] or a [`TaskResult`].
pub trait Message: Serialize + DeserializeOwned + Clone + Send + Sync + 'static {
    const QUEUE: Queue;

    /// Returns the fields that may be truncated to make the message fit.
    fn long_fields(&mut self) -> Vec<&mut String>;

    /// Returns the name of a missing field that the format requires but the Rust type leaves optional.
    fn missing_field(&self) -> Option<&'static str> {
        None
    }

    /// Encodes the message as JSON of at most [`MAX_MESSAGE_BYTES`], truncating its longest fields if necessary.
    fn encode(&self) -> Vec<u8> {
        let mut bytes = to_json(self);
        let mut shortened = None;
        while bytes.len() > MAX_MESSAGE_BYTES {
            let message = shortened.get_or_insert_with(|| self.clone());
            let longest = message.long_fields().into_iter().max_by_key(|field| field.len());
            let Some(longest) = longest.filter(|field| !field.is_empty()) else { break };
            // JSON escapes make a field longer when encoded, so cutting the whole excess could cut too much.
            let cut = (bytes.len() - MAX_MESSAGE_BYTES).min(longest.len().div_ceil(3));
            longest.truncate(longest.floor_char_boundary(longest.len() - cut));
            bytes = to_json(message);
        }
        bytes
    }

    /// Decodes a message, ignoring unknown fields.
    fn decode(bytes: &[u8]) -> Result<Self, QueueError> {
        if bytes.len() > MAX_MESSAGE_BYTES {
            return Err(QueueError::Unreadable(format!("{} bytes is past the limit of 4 MiB", bytes.len())));
        }
        let message: Self = serde_json::from_slice(bytes).map_err(|error| QueueError::Unreadable(error.to_string()))?;
        match message.missing_field() {
            Some(field) => Err(QueueError::Unreadable(format!("missing field `{field}`"))),
            None => Ok(message),
        }
    }
}

fn to_json(message: &impl Serialize) -> Vec<u8> {
    serde_json::to_vec(message).expect("a message holds only strings and numbers")
}

impl Message for Task {
    const QUEUE: Queue = Queue::Tasks;

    fn long_fields(&mut self) -> Vec<&mut String> {
        self.html.iter_mut().collect()
    }
}

impl Message for TaskResult {
    const QUEUE: Queue = Queue::Results;

    fn long_fields(&mut self) -> Vec<&mut String> {
        let page = &mut self.page;
        let prose = [&mut page.text, &mut page.html, &mut page.summary, &mut page.title, &mut page.description];
        let labels = [&mut page.author, &mut page.site_name, &mut page.language, &mut page.canonical_url];
        prose.into_iter().chain(labels).flatten().chain(&mut page.points).collect()
    }

    fn missing_field(&self) -> Option<&'static str> {
        (self.page.summary.is_none() && self.failure.is_none()).then_some("summary")
    }
}
