//! Follows the redirects from a link to its page, with the cookies and credentials that they need.

use cookie_store::CookieStore;
use gistmark_queue::{Failure, FailureCode};
use percent_encoding::{percent_decode_str, percent_encode_byte};
use reqwest::header::{self, HeaderMap, HeaderValue};
use reqwest::{Client, RequestBuilder, StatusCode};
use url::Url;

use super::failures;
use crate::link;

const MAX_REDIRECTS: usize = 10;

pub struct Redirect {
    /// As the server wrote it, so perhaps relative.
    pub target: String,
    pub permanent: bool,
}

impl Redirect {
    pub fn of_status(status: StatusCode, headers: &HeaderMap) -> Result<Self, Failure> {
        let Some(location) = headers.get(header::LOCATION) else {
            return Err(failures::with_status(FailureCode::Redirects, "the site redirects to nowhere", status));
        };
        let permanent = matches!(status, StatusCode::MOVED_PERMANENTLY | StatusCode::PERMANENT_REDIRECT);
        Ok(Self { target: url_text(location.as_bytes()), permanent })
    }
}

/// A URL as text. Bytes that are not UTF-8 are escaped one by one, so that the server gets back what it sent.
pub fn url_text(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| percent_encode_byte(byte)));
    }
    text
}

/// The state of one fetch. None of it is kept for the next task.
#[derive(Clone)]
pub struct RedirectChain {
    /// What is to be requested next, without credentials.
    pub url: Url,
    /// The end of the unbroken run of permanent redirects that the chain starts with.
    pub moved_to: Option<Url>,
    all_permanent: bool,
    redirects: usize,
    cookies: CookieStore,
    /// The last URL that held credentials.
    login: Option<Url>,
    /// Whether a redirect to another host is refused.
    stays_on_host: bool,
}

impl RedirectChain {
    pub fn new(url: Url) -> Self {
        Self {
            login: has_credentials(&url).then(|| url.clone()),
            url: link::without_credentials(url),
            moved_to: None,
            all_permanent: true,
            redirects: 0,
            stays_on_host: false,
            cookies: CookieStore::default(),
        }
    }

    /// Starts a new chain at `url`, for another page of the same article, and keeps the cookies and credentials.
    pub fn continue_on_same_host(&mut self, url: Url) {
        (self.url, self.redirects, self.stays_on_host) = (link::without_credentials(url), 0, true);
    }

    pub fn request(&self, client: &Client) -> RequestBuilder {
        let mut request = client.get(self.url.clone());
        if let Some(login) = self.login.as_ref().filter(|login| may_share_credentials(login, &self.url)) {
            let decode = |part| percent_decode_str(part).decode_utf8_lossy();
            request = request.basic_auth(decode(login.username()), login.password().map(decode));
        }
        let cookies: Vec<_> =
            self.cookies.get_request_values(&self.url).map(|(name, value)| format!("{name}={value}")).collect();
        match HeaderValue::try_from(cookies.join("; ")) {
            Ok(cookies) if !cookies.is_empty() => request.header(header::COOKIE, cookies),
            _ => request,
        }
    }

    pub fn keep_cookies(&mut self, headers: &HeaderMap) {
        for cookie in headers.get_all(header::SET_COOKIE) {
            // Browsers also ignore a cookie that is malformed or meant for another site.
            let _ = self.cookies.parse(&String::from_utf8_lossy(cookie.as_bytes()), &self.url);
        }
    }

    pub fn follow(&mut self, redirect: &Redirect) -> Result<(), Failure> {
        self.redirects += 1;
        if self.redirects > MAX_REDIRECTS {
            let message = format!("the site redirects more than {MAX_REDIRECTS} times, probably in a circle");
            return Err(Failure::new(FailureCode::Redirects, message));
        }
        let Some(mut next) = self.url.join(&redirect.target).ok().filter(link::is_web) else {
            return Err(Failure::new(FailureCode::Redirects, "the site redirects to something that is no web address"));
        };
        if self.stays_on_host && next.host() != self.url.host() {
            return Err(Failure::new(FailureCode::Redirects, "the site redirects to another site"));
        }
        if next.fragment().is_none() {
            next.set_fragment(self.url.fragment());
        }
        if has_credentials(&next) {
            self.login = Some(next.clone());
        }
        self.url = link::without_credentials(next);
        self.all_permanent &= redirect.permanent;
        if self.all_permanent {
            self.moved_to = Some(self.url.clone());
        }
        Ok(())
    }
}

fn has_credentials(url: &Url) -> bool {
    !url.username().is_empty() || url.password().is_some()
}

/// Credentials stay with their origin, and follow it only from http to https.
fn may_share_credentials(login: &Url, url: &Url) -> bool {
    let upgraded = url.scheme() == "https" && url.host() == login.host() && url.port().or(login.port()).is_none();
    upgraded || url.origin() == login.origin()
}
