//! Request bodies, within their limits.

use std::time::Duration;

use axum::body::{BodyDataStream, Bytes, HttpBody};
use axum::extract::{FromRequest, Request};
use axum::http::StatusCode;
use futures_util::StreamExt;
use serde::de::DeserializeOwned;

use crate::http::problem::{HttpResult, Problem};

pub(in crate::http) const JSON_LIMIT: Limit = Limit { mebibytes: 1, applies_to: "a JSON body" };

/// A client that sends nothing for this long has gone.
const IDLE_TIMEOUT: Duration = Duration::from_secs(60);

#[derive(Clone, Copy)]
pub(in crate::http) struct Limit {
    pub mebibytes: u64,
    /// What the limit applies to, for the error message.
    pub applies_to: &'static str,
}

impl Limit {
    pub fn check(self, bytes: u64) -> HttpResult<()> {
        if bytes <= self.mebibytes << 20 {
            return Ok(());
        }
        let detail = format!("the body is too large: the limit is {} MiB for {}", self.mebibytes, self.applies_to);
        Err(Problem::new(StatusCode::PAYLOAD_TOO_LARGE, detail))
    }
}

/// Reads a body chunk by chunk, within a limit.
pub(in crate::http) struct Chunks {
    stream: BodyDataStream,
    limit: Limit,
    declared: u64,
    read: u64,
}

impl Chunks {
    pub fn new(body: axum::body::Body, limit: Limit) -> Self {
        Self { declared: body.size_hint().lower(), stream: body.into_data_stream(), limit, read: 0 }
    }

    pub async fn next(&mut self) -> HttpResult<Option<Bytes>> {
        self.check()?;
        let chunk = tokio::time::timeout(IDLE_TIMEOUT, self.stream.next()).await;
        let chunk = chunk.map_err(|_| Problem::new(StatusCode::REQUEST_TIMEOUT, "the body stopped arriving"))?;
        let chunk =
            chunk.transpose().map_err(|error| Problem::bad_request(format!("the body was cut short: {error}")))?;
        self.read += chunk.as_ref().map_or(0, |chunk| chunk.len() as u64);
        self.check()?;
        Ok(chunk)
    }

    fn check(&self) -> HttpResult<()> {
        self.limit.check(self.read.max(self.declared))
    }
}

pub(in crate::http) async fn read_all(body: axum::body::Body, limit: Limit) -> HttpResult<Vec<u8>> {
    let (mut chunks, mut bytes) = (Chunks::new(body, limit), Vec::new());
    while let Some(chunk) = chunks.next().await? {
        bytes.extend_from_slice(&chunk);
    }
    Ok(bytes)
}

pub(in crate::http) fn parse_json(bytes: &[u8]) -> HttpResult<serde_json::Value> {
    let json = serde_json::from_slice(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes));
    json.map_err(|error| Problem::bad_request(format!("the body is not valid JSON: {error}")))
}

pub(in crate::http) fn parse_object<T: DeserializeOwned>(bytes: &[u8]) -> HttpResult<T> {
    let json = parse_json(bytes)?;
    if !json.is_object() {
        return Err(Problem::bad_request("the body must be a JSON object"));
    }
    serde_path_to_error::deserialize(json)
        .map_err(|error| Problem::invalid(error.path().to_string(), error.to_string()))
}

/// A JSON object, whatever `Content-Type` says: `curl -d` works, and cross-site forms are refused by their origin.
pub(in crate::http) struct Body<T>(pub T);

impl<S: Send + Sync, T: DeserializeOwned> FromRequest<S> for Body<T> {
    type Rejection = Problem;

    async fn from_request(request: Request, _: &S) -> HttpResult<Self> {
        parse_object(&read_all(request.into_body(), JSON_LIMIT).await?).map(Self)
    }
}
