//! Summaries written by a language model.

mod protocol;

use std::time::Duration;

use gistmark_queue::Page;
use reqwest::header::{AUTHORIZATION, CONTENT_TYPE, HeaderMap, HeaderValue};
use reqwest::{Client, StatusCode};
use tokio::sync::{Mutex, Semaphore};
use tokio::time::timeout;
use url::Url;

use self::protocol::{Completion, Parameters, completions_url};
use crate::text::one_line;
use crate::{SetupError, WriterConfig, client, link};

/// A shorter text is its own best summary, and a model would only invent more.
const MIN_TEXT_BYTES: usize = 400;
/// With the answer, this fits a context of 4,096 tokens.
const MAX_TEXT_BYTES: usize = 8_000;
const MAX_TITLE_BYTES: usize = 300;
const MAX_ANSWER_BYTES: usize = 256 << 10;

pub struct Writer {
    client: Client,
    url: Url,
    model: String,
    timeout: Duration,
    /// How many requests may be under way at once.
    pub concurrency: usize,
    permits: Semaphore,
    /// The parameters of the last request that the server accepted.
    parameters: Mutex<Parameters>,
}

#[derive(Debug, thiserror::Error)]
enum WriteError {
    #[error("the model did not answer in time; see GISTMARK_LLM_TIMEOUT_SECS")]
    Slow,
    #[error("GISTMARK_LLM_URL cannot be reached: {0:?}")]
    Transport(reqwest::Error),
    #[error("the endpoint answered {0}: {start}", start = one_line(opening(.1, 300)))]
    Refused(StatusCode, String),
    #[error("the answer is not a chat completion: {0}")]
    Malformed(#[from] serde_json::Error),
    #[error("the answer is empty, unfinished or too long")]
    Unusable,
}

impl From<reqwest::Error> for WriteError {
    fn from(error: reqwest::Error) -> Self {
        Self::Transport(error.without_url())
    }
}

impl Writer {
    pub fn new(config: WriterConfig, concurrency: usize) -> Result<Self, SetupError> {
        if !link::is_web(&config.endpoint) {
            return Err(SetupError::WriterEndpoint);
        }
        let mut headers = HeaderMap::from_iter([(CONTENT_TYPE, HeaderValue::from_static("application/json"))]);
        if let Some(key) = config.api_key.as_deref().map(str::trim).filter(|key| !key.is_empty()) {
            let mut bearer = HeaderValue::try_from(format!("Bearer {key}")).map_err(|_| SetupError::WriterKey)?;
            bearer.set_sensitive(true);
            headers.insert(AUTHORIZATION, bearer);
        }
        Ok(Self {
            // This client bypasses the address guard, so that the endpoint may be private while saved links may not.
            client: client::build(|builder| builder.default_headers(headers.clone()))?,
            url: completions_url(config.endpoint),
            model: config.model,
            timeout: config.timeout,
            concurrency,
            permits: Semaphore::new(concurrency),
            parameters: Mutex::default(),
        })
    }

    /// Returns the model's summary, if the page is long enough and the model gives a usable one.
    ///
    /// Pages wait for the model in the order of their arrival. The time-out starts only when a page's request is sent.
    pub async fn summarize(&self, page: &Page) -> Option<String> {
        let text = page.text.as_deref().filter(|text| text.len() >= MIN_TEXT_BYTES)?;
        let title = page.title.as_deref().unwrap_or_default();
        let prompt = format!("{}\n\n{}", opening(title, MAX_TITLE_BYTES), opening(text, MAX_TEXT_BYTES));
        let _permit = self.permits.acquire().await;
        let written = timeout(self.timeout, self.ask(prompt.trim())).await.unwrap_or(Err(WriteError::Slow));
        written.inspect_err(|error| tracing::warn!("keeping the page's own sentences: {error}")).ok()
    }

    /// Waits until the model could take another request.
    pub async fn has_room(&self) {
        drop(self.permits.acquire().await);
    }

    async fn ask(&self, prompt: &str) -> Result<String, WriteError> {
        let mut parameters = self.parameters.lock().await.clone();
        let answer = loop {
            match self.post(parameters.request(&self.model, prompt).to_string()).await {
                Err(WriteError::Refused(StatusCode::BAD_REQUEST | StatusCode::UNPROCESSABLE_ENTITY, message))
                    if parameters.give_way_to(&message) => {}
                answer => break answer?,
            }
        };
        *self.parameters.lock().await = parameters;
        serde_json::from_slice::<Completion>(&answer)?.into_summary().ok_or(WriteError::Unusable)
    }

    async fn post(&self, request: String) -> Result<Vec<u8>, WriteError> {
        let mut response = self.client.post(self.url.clone()).body(request).send().await?;
        let mut answer = Vec::new();
        while let Some(chunk) = response.chunk().await? {
            answer.extend_from_slice(&chunk);
            if answer.len() > MAX_ANSWER_BYTES {
                return Err(WriteError::Unusable);
            }
        }
        match response.status() {
            status if status.is_success() => Ok(answer),
            // The answer is not logged, because some endpoints quote the key that they refuse.
            status @ StatusCode::UNAUTHORIZED => Err(WriteError::Refused(status, "check GISTMARK_LLM_API_KEY".into())),
            status => Err(WriteError::Refused(status, String::from_utf8_lossy(&answer).into_owned())),
        }
    }
}

fn opening(text: &str, max_bytes: usize) -> &str {
    &text[..text.floor_char_boundary(max_bytes)]
}
