//! Handler arguments that refuse bad input with a problem that names the cause.

mod body;

use std::convert::Infallible;

use axum::extract::{FromRequestParts, Path};
use axum::http::request::Parts;
use axum::http::{HeaderMap, header};
use serde::de::DeserializeOwned;

use super::problem::Problem;
use crate::{Api, PublicUrl};
pub(super) use body::{Body, Chunks, JSON_LIMIT, Limit, parse_json, parse_object, read_all};

/// Returns a header's value, if it is present and is text.
pub(super) fn header_text(headers: &HeaderMap, name: impl header::AsHeaderName) -> Option<&str> {
    headers.get(name)?.to_str().ok()
}

/// Returns the host that the request was sent to, with its port.
pub(super) fn host(parts: &Parts) -> Option<&str> {
    header_text(&parts.headers, header::HOST).or(parts.uri.authority().map(|authority| authority.as_str()))
}

/// Returns the public URL that was configured, or that the Lambda adapter has put in the request.
pub(super) fn known_url<'a>(parts: &'a Parts, api: &'a Api) -> Option<&'a PublicUrl> {
    api.config.public_url.as_ref().or(parts.extensions.get())
}

/// Extracts the base URL for links.
impl FromRequestParts<Api> for PublicUrl {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, api: &Api) -> Result<Self, Problem> {
        if let Some(url) = known_url(parts, api) {
            return Ok(url.clone());
        }
        let forwarded = |name| header_text(&parts.headers, name).and_then(|list| list.split(',').next()).map(str::trim);
        let scheme = if forwarded("x-forwarded-proto") == Some("https") { "https" } else { "http" };
        let host = forwarded("x-forwarded-host").or(host(parts)).unwrap_or("localhost");
        let url = format!("{scheme}://{host}").parse::<Self>().ok().filter(|url| url.prefix().is_empty());
        url.ok_or_else(|| Problem::bad_request("the Host header is not a host"))
    }
}

/// The `{id}` of a path.
pub(super) struct Id(pub i64);

impl<S: Send + Sync> FromRequestParts<S> for Id {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Problem> {
        let Segment(text) = Segment::from_request_parts(parts, state).await?;
        text.parse().map(Self).map_err(|_| Problem::not_found(format!("there is nothing with id `{text:.40}`")))
    }
}

/// The one variable segment of a path.
pub(super) struct Segment(pub String);

impl<S: Send + Sync> FromRequestParts<S> for Segment {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Problem> {
        let path = Path::from_request_parts(parts, state).await;
        path.map(|Path(text)| Self(text)).map_err(|_| Problem::not_found("the path is not valid UTF-8"))
    }
}

/// The query string. A key may be repeated, and an empty value counts as missing.
pub(super) struct Params<T>(pub T);

impl<S: Send + Sync, T: DeserializeOwned> FromRequestParts<S> for Params<T> {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Problem> {
        let query = serde_html_form::Deserializer::from_bytes(parts.uri.query().unwrap_or_default().as_bytes());
        serde_path_to_error::deserialize(query)
            .map(Self)
            .map_err(|error| Problem::bad_request(format!("bad parameter: {error}")))
    }
}

/// Whether `Accept` prefers HTML to JSON, as a browser's does when it opens a page.
pub(super) struct WantsHtml(pub bool);

impl WantsHtml {
    pub fn of(headers: &HeaderMap) -> Self {
        let (mut html, mut json, mut anything) = (0f32, None::<f32>, 0f32);
        for range in header_text(headers, header::ACCEPT).unwrap_or_default().split(',') {
            let mut parts = range.split(';').map(str::trim);
            let media_type = parts.next().unwrap_or_default();
            let quality = parts.find_map(|part| part.strip_prefix("q=")?.parse().ok()).unwrap_or(1.0);
            match media_type {
                "text/html" => html = quality,
                "*/*" | "application/*" => anything = quality,
                _ if media_type.ends_with("json") => json = Some(json.unwrap_or(0.0).max(quality)),
                _ => {}
            }
        }
        // At equal quality, HTML wins over a wildcard but loses to JSON.
        Self(html > 0.0 && json.map_or(html >= anything, |json| html > json))
    }
}

impl<S: Send + Sync> FromRequestParts<S> for WantsHtml {
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Infallible> {
        Ok(Self::of(&parts.headers))
    }
}
