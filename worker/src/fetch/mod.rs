//! Fetches pages. Every request passes through here, so that the deadline and the address guard apply to all.

mod chain;
mod download;
mod failures;
mod refresh;

use std::sync::OnceLock;
use std::time::Duration;

use gistmark_queue::{Failure, FailureCode};
use reqwest::header::{self, HeaderMap, HeaderName};
use reqwest::{Client, ClientBuilder, Proxy, Response, StatusCode};
use tokio::time::timeout;
use url::Url;

use self::chain::Redirect;
pub use self::chain::RedirectChain;
use crate::document::{self, Document};
use crate::guard::Guard;
use crate::read::Readers;
use crate::{Config, SetupError, client};

const USER_AGENT: &str = concat!("Mozilla/5.0 (compatible; gistmark/", env!("CARGO_PKG_VERSION"), ")");
const ACCEPT: &str = "text/html,application/xhtml+xml,application/pdf;q=0.9,*/*;q=0.8";

/// How long to wait for the body of an error response, to see whether it is a check for robots.
const ERROR_BODY_TIMEOUT: Duration = Duration::from_secs(5);

pub struct Fetcher {
    /// Built on first use: loading the CA certificates costs more than summarising a file does.
    client: OnceLock<reqwest::Result<Client>>,
    guard: Guard,
    proxy: Option<Proxy>,
    deadline: Duration,
    readers: Readers,
}

enum Answer {
    Document(Box<Document>),
    Redirect(Redirect),
}

impl Fetcher {
    pub fn new(config: &Config, readers: Readers) -> Result<Self, SetupError> {
        let proxy = config.proxy.clone().map(|url| match url.scheme() {
            "http" | "https" | "socks5" | "socks5h" => Proxy::all(url).map_err(|_| SetupError::Proxy),
            _ => Err(SetupError::Proxy),
        });
        Ok(Self {
            client: OnceLock::new(),
            guard: Guard::new(config.fetch_allow.clone()),
            proxy: proxy.transpose()?,
            deadline: config.fetch_deadline,
            readers,
        })
    }

    /// Follows `chain` to its page. Even after a failure, `chain` holds the last address reached.
    pub async fn fetch(&self, chain: &mut RedirectChain) -> Result<Document, Failure> {
        timeout(self.deadline, self.follow(chain)).await.unwrap_or_else(|_| Err(failures::too_slow(self.deadline)))
    }

    async fn follow(&self, chain: &mut RedirectChain) -> Result<Document, Failure> {
        loop {
            let response = self.request(chain).await?;
            chain.keep_cookies(response.headers());
            match self.receive(response, &chain.url).await? {
                Answer::Redirect(redirect) => chain.follow(&redirect)?,
                Answer::Document(document) => return Ok(*document),
            }
        }
    }

    async fn request(&self, chain: &RedirectChain) -> Result<Response, Failure> {
        let through_proxy = self.proxy.is_some();
        self.guard.check(&chain.url, through_proxy).await?;
        let client = self.client.get_or_init(|| client::build(|builder| self.configure(builder)));
        let request = chain
            .request(client.as_ref().map_err(|error| failures::of_transport(error, false))?)
            .header(header::ACCEPT, ACCEPT)
            .header(header::ACCEPT_ENCODING, document::ACCEPT_ENCODING);
        request.send().await.map_err(|error| failures::of_transport(&error, through_proxy))
    }

    fn configure(&self, builder: ClientBuilder) -> ClientBuilder {
        let builder = builder
            .user_agent(USER_AGENT)
            // An import visits thousands of hosts once each; idle connections to them would use up the descriptors.
            .pool_max_idle_per_host(0)
            // Browsers put up with all of these, so sites send them.
            .http1_max_headers(500)
            .http1_allow_obsolete_multiline_headers_in_responses(true)
            .http1_allow_spaces_after_header_name_in_responses(true)
            .http1_ignore_invalid_headers_in_responses(true)
            .http2_max_header_list_size(256 << 10)
            // This much may pile up unread, for every fetch under way.
            .http2_initial_stream_window_size(512 << 10);
        match &self.proxy {
            // Only the proxy is connected to, and it may be private, so the guard is not the resolver.
            Some(proxy) => builder.proxy(proxy.clone()),
            None => builder.dns_resolver(self.guard.clone()),
        }
    }

    async fn receive(&self, response: Response, url: &Url) -> Result<Answer, Failure> {
        let (status, headers) = (response.status(), response.headers());
        if let Some(challenge) = failures::of_challenge_headers(status, headers) {
            return Err(challenge);
        }
        if status.is_redirection() {
            return Redirect::of_status(status, headers).map(Answer::Redirect);
        }
        if !status.is_success() {
            return Err(self.refusal(response, url).await);
        }
        if let Some(redirect) = refresh::in_headers(headers, url) {
            return Ok(Answer::Redirect(redirect));
        }
        let document = download::download(response, url, self.readers.pool()).await?;
        let redirect = refresh::in_page(&document, url, &self.readers).await;
        Ok(redirect.map_or_else(|| Answer::Document(Box::new(document)), Answer::Redirect))
    }

    async fn refusal(&self, response: Response, url: &Url) -> Failure {
        let status = response.status();
        let refusal = failures::of_status(status, response.headers());
        if !matches!(status, StatusCode::FORBIDDEN | StatusCode::SERVICE_UNAVAILABLE) {
            return refusal;
        }
        let read = async { self.readers.read(download::download(response, url, self.readers.pool()).await?).await };
        match timeout(ERROR_BODY_TIMEOUT.min(self.deadline / 2), read).await {
            Ok(Err(wall)) if wall.code == FailureCode::Challenge => failures::challenge(status),
            _ => refusal,
        }
    }
}

/// A header's value. Servers put raw UTF-8 in them, and older ones Latin-1.
fn header_text(headers: &HeaderMap, name: HeaderName) -> Option<String> {
    headers.get(name).map(|value| document::decode_short(value.as_bytes()))
}
