//! Converts a response to the JSON that the gateway expects.

use std::borrow::Cow;
use std::collections::BTreeMap;

use anyhow::{Context, Result};
use axum::http::response::Parts;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use base64::prelude::*;
use futures_util::TryStreamExt;
use gistmark_api::Problem;
use serde::Serialize;

#[derive(Debug, Clone, Copy)]
pub enum Format {
    /// A REST API, or an HTTP API with payload format 1.0.
    Version1,
    /// An HTTP API or a function URL.
    Version2,
    /// A load balancer, which expects multi-value headers in the response only if it sent them in the request.
    LoadBalancer { multi_value: bool },
}

pub struct Reply {
    pub status: StatusCode,
    pub json: Vec<u8>,
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
struct Payload<'a> {
    status_code: u16,
    #[serde(skip_serializing_if = "Option::is_none")]
    status_description: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    headers: Option<BTreeMap<&'a str, String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    multi_value_headers: Option<BTreeMap<&'a str, Vec<Cow<'a, str>>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cookies: Option<Vec<Cow<'a, str>>>,
    body: Cow<'a, str>,
    is_base64_encoded: bool,
}

impl Format {
    /// Encodes the response, or an error response if the body is too large or cannot be read.
    pub async fn reply(self, response: Response) -> Result<Reply> {
        match self.encode(response).await {
            Ok(reply) => Ok(reply),
            Err(problem) => self.encode(problem.into_response()).await.ok().context("cannot encode an error response"),
        }
    }

    async fn encode(self, response: Response) -> Result<Reply, Problem> {
        let (head, body) = response.into_parts();
        let (mut chunks, mut bytes) = (body.into_data_stream(), Vec::new());
        while let Some(chunk) = chunks.try_next().await.map_err(Problem::internal)? {
            self.check_size(bytes.len() + chunk.len())?;
            bytes.extend_from_slice(&chunk);
        }
        let json = serde_json::to_vec(&self.payload(&head, &bytes)).map_err(Problem::internal)?;
        self.check_size(json.len())?;
        Ok(Reply { status: head.status, json })
    }

    fn check_size(self, bytes: usize) -> Result<(), Problem> {
        let megabytes = if matches!(self, Self::LoadBalancer { .. }) { 1 } else { 6 };
        if bytes <= megabytes * 1_000_000 {
            return Ok(());
        }
        let detail = format!(
            "the answer is larger than the {megabytes} MB that AWS passes on here: ask for a list with a smaller \
             `size`, or for an export run `gistmark export` with the same DATABASE_URL"
        );
        Err(Problem::new(StatusCode::PAYLOAD_TOO_LARGE, detail))
    }

    fn payload<'a>(self, head: &'a Parts, body: &'a [u8]) -> Payload<'a> {
        let mut payload = match str::from_utf8(body) {
            Ok(text) => Payload { body: text.into(), ..Payload::default() },
            Err(_) => {
                Payload { body: BASE64_STANDARD.encode(body).into(), is_base64_encoded: true, ..Payload::default() }
            }
        };
        payload.status_code = head.status.as_u16();
        let mut lists = BTreeMap::<_, Vec<_>>::new();
        for (name, value) in &head.headers {
            lists.entry(name.as_str()).or_default().push(String::from_utf8_lossy(value.as_bytes()));
        }
        match self {
            Self::Version1 => {}
            // cargo-lambda's emulator requires the list even if it is empty.
            Self::Version2 => payload.cookies = Some(lists.remove(header::SET_COOKIE.as_str()).unwrap_or_default()),
            Self::LoadBalancer { .. } => payload.status_description = Some(head.status.to_string()),
        }
        if matches!(self, Self::Version1 | Self::LoadBalancer { multi_value: true }) {
            payload.multi_value_headers = Some(lists);
        } else {
            payload.headers = Some(lists.into_iter().map(|(name, values)| (name, values.join(", "))).collect());
        }
        payload
    }
}
