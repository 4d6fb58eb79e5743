//! An HTTP client that makes a test of the API one line a request.

use reqwest::Method;
use reqwest::header::{HeaderMap, HeaderName};
use serde_json::{Value, json};

use crate::eventually;
use crate::wait::PATIENCE;

#[derive(Clone)]
pub struct Client {
    /// The server's address, with no slash at its end.
    pub base: String,
    http: reqwest::Client,
    headers: HeaderMap,
}

#[derive(Debug)]
pub struct Answer {
    pub status: u16,
    pub headers: HeaderMap,
    pub text: String,
}

impl Client {
    pub fn new(base: &str) -> Self {
        let builder = reqwest::Client::builder().no_proxy().tls_certs_only([]).read_timeout(PATIENCE);
        let http = builder.redirect(reqwest::redirect::Policy::none()).build().unwrap();
        Self { base: base.trim_end_matches('/').to_owned(), http, headers: HeaderMap::new() }
    }

    /// A client that also sends this header.
    pub fn with(&self, name: &str, value: &str) -> Self {
        let mut client = self.clone();
        client.headers.insert(name.parse::<HeaderName>().unwrap(), value.parse().unwrap());
        client
    }

    /// A request for a path, or for a whole URL that the server gave.
    pub fn request(&self, method: &str, target: &str) -> reqwest::RequestBuilder {
        let url = if target.starts_with('/') { format!("{}{target}", self.base) } else { target.to_owned() };
        self.http.request(method.parse::<Method>().unwrap(), url).headers(self.headers.clone())
    }

    /// Sends `body` as JSON, unless the client names another type. An error is a connection that failed.
    pub async fn try_send(&self, method: &str, target: &str, body: impl Into<Vec<u8>>) -> reqwest::Result<Answer> {
        let (mut request, body) = (self.request(method, target), body.into());
        if !body.is_empty() && !self.headers.contains_key("content-type") {
            request = request.header("content-type", "application/json");
        }
        let response = request.body(body).send().await?;
        let (status, headers) = (response.status().as_u16(), response.headers().clone());
        Ok(Answer { status, headers, text: response.text().await? })
    }

    pub async fn send(&self, method: &str, target: &str, body: impl Into<Vec<u8>>) -> Answer {
        self.try_send(method, target, body).await.unwrap()
    }

    pub async fn get(&self, target: &str) -> Answer {
        self.send("GET", target, "").await
    }

    pub async fn post(&self, target: &str, body: Value) -> Answer {
        self.send("POST", target, body.to_string()).await
    }

    pub async fn patch(&self, target: &str, body: Value) -> Answer {
        self.send("PATCH", target, body.to_string()).await
    }

    pub async fn delete(&self, target: &str) -> Answer {
        self.send("DELETE", target, "").await
    }

    /// Saves a new link to be fetched, and gives the bookmark's path.
    pub async fn save(&self, url: &str) -> String {
        format!("/bookmarks/{}", self.post("/bookmarks", json!({ "url": url })).await.expect(201)["id"])
    }

    /// Saves a new bookmark without fetching it, and gives its path.
    pub async fn keep(&self, bookmark: Value) -> String {
        format!("/bookmarks/{}", self.post("/bookmarks?scrape=false", bookmark).await.expect(201)["id"])
    }

    /// The bookmark at `path`, once it is no longer pending.
    pub async fn settled(&self, path: &str) -> Value {
        let ask = async || Some(self.get(path).await.expect(200)).filter(|bookmark| bookmark["status"] != "pending");
        eventually(&format!("{path} to be fetched"), ask).await
    }

    /// Every bookmark of a list, through all its pages.
    pub async fn list(&self, target: &str) -> Vec<Value> {
        let (mut bookmarks, mut next) = (Vec::new(), Some(target.to_owned()));
        while let Some(target) = next {
            let page = self.get(&target).await.expect(200);
            bookmarks.extend_from_slice(page["_embedded"]["bookmarks"].as_array().unwrap());
            next = page["_links"]["next"]["href"].as_str().map(str::to_owned);
        }
        bookmarks
    }

    /// One text field of every bookmark of a list.
    pub async fn column(&self, target: &str, field: &str) -> Vec<String> {
        self.list(target).await.iter().map(|bookmark| bookmark[field].as_str().unwrap_or_default().to_owned()).collect()
    }

    pub async fn events(&self) -> EventStream {
        let response = self.request("GET", "/bookmarks/events").send().await.unwrap();
        assert_eq!(response.status(), 200);
        EventStream { response, unread: Vec::new(), last_id: String::new() }
    }
}

impl Answer {
    /// The body as JSON, null if it is empty, once the status is seen to be `status`.
    #[track_caller]
    pub fn expect(&self, status: u16) -> Value {
        assert_eq!(self.status, status, "{}", self.text);
        if self.text.is_empty() { Value::Null } else { serde_json::from_str(&self.text).expect(&self.text) }
    }

    /// Asserts a problem document with this status, whose detail holds `cause`.
    #[track_caller]
    pub fn expect_problem(&self, status: u16, cause: &str) {
        let problem = self.expect(status);
        assert_eq!(self.header("content-type"), "application/problem+json");
        assert!(problem["detail"].as_str().unwrap().contains(cause), "{problem} does not name {cause:?}");
    }

    /// A header's value, empty if there is none.
    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }
}

/// Server-sent events.
pub struct EventStream {
    response: reqwest::Response,
    unread: Vec<u8>,
    pub last_id: String,
}

impl EventStream {
    /// The data of the next event, or `None` when the server ends the stream.
    pub async fn next(&mut self) -> Option<Value> {
        tokio::time::timeout(PATIENCE, self.read_event()).await.expect("gave up waiting for an event")
    }

    async fn read_event(&mut self) -> Option<Value> {
        loop {
            while let Some(end) = self.unread.windows(2).position(|pair| pair == b"\n\n") {
                let event = String::from_utf8(self.unread.drain(..end + 2).collect()).unwrap();
                let field = |name| event.lines().find_map(|line| line.strip_prefix(name));
                if let Some(id) = field("id: ") {
                    id.clone_into(&mut self.last_id);
                }
                if let Some(data) = field("data: ") {
                    return Some(serde_json::from_str(data).unwrap());
                }
            }
            self.unread.extend(self.response.chunk().await.ok()??);
        }
    }
}
