//! The worker's settings. Neither struct is `Debug`, because both hold secrets.

use std::time::Duration;

use url::Url;

use crate::AllowList;

/// The settings of a [`Worker`](crate::Worker).
#[derive(Clone)]
pub struct Config {
    /// What may be fetched although it is not public.
    pub fetch_allow: AllowList,
    /// An HTTP or SOCKS proxy for every fetch.
    pub proxy: Option<Url>,
    /// How many tasks may be under way at once.
    pub concurrency: usize,
    /// How long one fetch may take, with all its redirects.
    pub fetch_deadline: Duration,
    /// The language model that writes summaries, if any.
    pub writer: Option<WriterConfig>,
    /// How many summaries the language model is asked for at once.
    pub writer_concurrency: usize,
    /// The pause before each later part of an article is fetched.
    pub host_delay: Duration,
    /// The api's lease on a task, after which it sends the task again.
    pub lease: Duration,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            fetch_allow: AllowList::default(),
            proxy: None,
            concurrency: 64,
            fetch_deadline: Duration::from_secs(30),
            writer: None,
            writer_concurrency: 1,
            host_delay: Duration::from_millis(500),
            lease: Duration::from_secs(120),
        }
    }
}

/// An OpenAI-compatible endpoint.
#[derive(Clone)]
pub struct WriterConfig {
    /// The API's base, such as `http://localhost:11434/v1`.
    pub endpoint: Url,
    pub model: String,
    pub api_key: Option<String>,
    /// How long the model may take over one summary.
    pub timeout: Duration,
}

/// Why a worker cannot start.
#[derive(Debug, thiserror::Error)]
pub enum SetupError {
    #[error("GISTMARK_FETCH_PROXY must start with http://, https://, socks5:// or socks5h://")]
    Proxy,
    #[error("GISTMARK_LLM_URL must start with http:// or https://")]
    WriterEndpoint,
    #[error("GISTMARK_LLM_API_KEY holds a character that cannot be sent in a header")]
    WriterKey,
    #[error("cannot set up an HTTP client: {0}")]
    Client(#[from] reqwest::Error),
    #[error("cannot start the threads that read pages: {0}")]
    Threads(#[from] std::io::Error),
}
