//! An HTTP client for tests of the API, with which each request takes one line.

use std::net::IpAddr;

use reqwest::Method;
use reqwest::header::{HeaderMap, HeaderName};
use serde_json::{Value, json};

use crate::eventually;
use crate::wait::WAIT_LIMIT;

#[derive(Clone)]
pub struct Client {
    /// The server's address, without a trailing slash.
    pub base: String,
    http: reqwest::Client,
    headers: HeaderMap,
}

/// An HTTP response, with its body already read.
#[derive(Debug)]
pub struct Answer {
    pub status: u16,
    pub headers: HeaderMap,
    pub text: String,
}

fn http_client(local_address: Option<IpAddr>) -> reqwest::Client {
    let builder = reqwest::Client::builder().no_proxy().tls_certs_only([]).read_timeout(WAIT_LIMIT);
    builder.local_address(local_address).redirect(reqwest::redirect::Policy::none()).build().unwrap()
}

impl Client {
    pub fn new(base: &str) -> Self {
        Self { base: base.trim_end_matches('/').to_owned(), http: http_client(None), headers: HeaderMap::new() }
    }

    /// Returns a client that connects from this loopback address.
    pub fn connecting_from(&self, address: impl Into<IpAddr>) -> Self {
        Self { http: http_client(Some(address.into())), ..self.clone() }
    }

    /// Returns a client that also sends this header.
    pub fn with(&self, name: &str, value: &str) -> Self {
        let mut client = self.clone();
        client.headers.insert(name.parse::<HeaderName>().unwrap(), value.parse().unwrap());
        client
    }

    /// Builds a request for a path, or for an absolute URL from a response.
    pub fn request(&self, method: &str, target: &str) -> reqwest::RequestBuilder {
        let url = if target.starts_with('/') { format!("{}{target}", self.base) } else { target.to_owned() };
        self.http.request(method.parse::<Method>().unwrap(), url).headers(self.headers.clone())
    }

    /// Sends `body` as JSON, unless the client sets another content type. Fails only if the connection does.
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

    /// Saves a new link to be fetched, and returns the bookmark's path.
    pub async fn save(&self, url: &str) -> String {
        format!("/bookmarks/{}", self.post("/bookmarks", json!({ "url": url })).await.expect(201)["id"])
    }

    /// Saves a new bookmark without fetching it, and returns its path.
    pub async fn keep(&self, bookmark: Value) -> String {
        format!("/bookmarks/{}", self.post("/bookmarks?scrape=false", bookmark).await.expect(201)["id"])
    }

    /// Waits until the bookmark at `path` is no longer pending, and returns it.
    pub async fn settled(&self, path: &str) -> Value {
        let ask = async || Some(self.get(path).await.expect(200)).filter(|bookmark| bookmark["status"] != "pending");
        eventually(&format!("{path} to be fetched"), ask).await
    }

    /// Returns every bookmark of a list, following its `next` links.
    pub async fn list(&self, target: &str) -> Vec<Value> {
        let (mut bookmarks, mut next) = (Vec::new(), Some(target.to_owned()));
        while let Some(target) = next {
            let page = self.get(&target).await.expect(200);
            bookmarks.extend_from_slice(page["_embedded"]["bookmarks"].as_array().unwrap());
            next = page["_links"]["next"]["href"].as_str().map(str::to_owned);
        }
        bookmarks
    }

    /// Returns one text field of each bookmark in a list.
    pub async fn column(&self, target: &str, field: &str) -> Vec<String> {
        self.list(target).await.iter().map(|bookmark| bookmark[field].as_str().unwrap_or_default().to_owned()).collect()
    }

    pub async fn events(&self) -> EventStream {
        let response = self.request("GET", "/bookmarks/events").send().await.unwrap();
        assert_eq!(response.status(), 200);
        EventStream { response, buffer: Vec::new(), last_id: String::new() }
    }
}

impl Answer {
    /// Asserts the status, and returns the body as JSON. An empty body is null.
    #[track_caller]
    pub fn expect(&self, status: u16) -> Value {
        assert_eq!(self.status, status, "{}", self.text);
        if self.text.is_empty() { Value::Null } else { serde_json::from_str(&self.text).expect(&self.text) }
    }

    /// Asserts a problem document with this status, whose detail contains `cause`.
    #[track_caller]
    pub fn expect_problem(&self, status: u16, cause: &str) {
        let problem = self.expect(status);
        assert_eq!(self.header("content-type"), "application/problem+json");
        assert!(problem["detail"].as_str().unwrap().contains(cause), "{problem} does not name {cause:?}");
    }

    /// Returns a header's value, or an empty string if it is absent.
    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }
}

/// A stream of server-sent events.
pub struct EventStream {
    response: reqwest::Response,
    buffer: Vec<u8>,
    pub last_id: String,
}

impl EventStream {
    /// Returns the data of the next event, or `None` when the server ends the stream.
    pub async fn next(&mut self) -> Option<Value> {
        tokio::time::timeout(WAIT_LIMIT, self.read_event()).await.expect("gave up waiting for an event")
    }

    async fn read_event(&mut self) -> Option<Value> {
        loop {
            while let Some(end) = self.buffer.windows(2).position(|pair| pair == b"\n\n") {
                let event = String::from_utf8(self.buffer.drain(..end + 2).collect()).unwrap();
                let field = |name| event.lines().find_map(|line| line.strip_prefix(name));
                if let Some(id) = field("id: ") {
                    id.clone_into(&mut self.last_id);
                }
                if let Some(data) = field("data: ") {
                    return Some(serde_json::from_str(data).unwrap());
                }
            }
            self.buffer.extend(self.response.chunk().await.ok()??);
        }
    }
}
