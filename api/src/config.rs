//! The settings of the api role.

use std::str::FromStr;
use std::time::Duration;

use url::Url;

use crate::time::DAY;

#[derive(Debug, Clone)]
pub struct Config {
    /// If this is `None`, links are built from each request's headers.
    pub public_url: Option<PublicUrl>,
    pub open_mode: OpenMode,
    /// Other origins whose pages may call the API.
    pub cors_origins: Vec<Origin>,
    pub limits: Limits,
    /// How often a fetched link is checked again. `None` turns link checks off.
    pub recheck_interval: Option<Duration>,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            public_url: None,
            open_mode: OpenMode::Loopback,
            cors_origins: Vec::new(),
            limits: Limits {
                host_concurrency: 2,
                host_delay: Duration::from_millis(500),
                lease: Duration::from_secs(120),
            },
            recheck_interval: Some(90 * DAY),
        }
    }
}

/// The limits on sending tasks.
#[derive(Debug, Clone, Copy)]
pub struct Limits {
    /// The most fetches under way per host.
    pub host_concurrency: usize,
    /// The pause between the starts of two fetches from one host.
    pub host_delay: Duration,
    /// How long a task may go without a result before it is sent again.
    pub lease: Duration,
}

/// Who may use the service while there are no accounts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum OpenMode {
    /// No one. The server is reachable from other machines, and was not told to be open.
    Closed,
    /// Clients whose `Host` header is `localhost` or a loopback address.
    Loopback,
    /// Also clients whose `Host` header is any other IP address.
    Anywhere,
}

/// The address at which users reach gistmark. It may have a path, and never ends in a slash.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PublicUrl {
    text: String,
    path_start: usize,
}

impl PublicUrl {
    pub fn as_str(&self) -> &str {
        &self.text
    }

    pub fn origin(&self) -> &str {
        &self.text[..self.path_start]
    }

    /// Returns the host, with the port unless it is the scheme's default.
    pub fn authority(&self) -> &str {
        self.origin().split_once("://").map_or("", |(_, authority)| authority)
    }

    /// Returns the path, which is empty or starts with a slash.
    pub fn prefix(&self) -> &str {
        &self.text[self.path_start..]
    }

    pub fn is_https(&self) -> bool {
        self.text.starts_with("https:")
    }

    /// Returns the absolute URL of `path`, which starts with a slash.
    pub fn join(&self, path: impl std::fmt::Display) -> String {
        format!("{}{path}", self.text)
    }
}

impl FromStr for PublicUrl {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let url = Url::parse(text.trim()).ok().filter(|url| matches!(url.scheme(), "http" | "https"));
        let url = url.ok_or("it must be a URL that starts with http:// or https://")?;
        if url.query().is_some() || url.fragment().is_some() || !url.username().is_empty() || url.path().contains(';') {
            return Err("it must have no user, query, fragment or semicolon".to_owned());
        }
        let origin = url.origin().ascii_serialization();
        Ok(Self { path_start: origin.len(), text: origin + url.path().trim_end_matches('/') })
    }
}

/// A scheme, host and port, as a browser writes them in `Origin`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Origin(String);

impl Origin {
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl FromStr for Origin {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        // Any scheme is accepted, since browser extensions have schemes of their own.
        let url = Url::parse(text.trim()).ok().filter(|url| matches!(url.path(), "" | "/"));
        let origin = url.as_ref().and_then(|url| {
            let port = url.port().map(|port| format!(":{port}")).unwrap_or_default();
            Some(format!("{}://{}{port}", url.scheme(), url.host_str().filter(|host| !host.contains('*'))?))
        });
        origin.map(Self).ok_or_else(|| "each must be one origin, such as http://localhost:3000".to_owned())
    }
}
