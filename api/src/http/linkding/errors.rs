//! Middleware for `/api/` that rewrites gistmark's errors in linkding's format.

use axum::Json;
use axum::extract::Request;
use axum::http::StatusCode;
use axum::http::header::{self, HeaderValue};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use serde_json::json;

use crate::http::extract::header_text;
use crate::http::problem::Problem;

const JSON: HeaderValue = HeaderValue::from_static("application/json");

pub(super) async fn translate(mut request: Request, next: Next) -> Response {
    let mut response = if header_text(request.headers(), header::ACCEPT).is_none_or(accepts_json) {
        // Some HTTP libraries ask for HTML by default, and the auth middleware would redirect them to the login form.
        request.headers_mut().insert(header::ACCEPT, JSON);
        next.run(request).await
    } else {
        Problem::new(StatusCode::NOT_ACCEPTABLE, "answers are JSON, which Accept does not allow").into_response()
    };
    match response.extensions_mut().remove::<Problem>() {
        Some(problem) => reshape(response, problem),
        None => response,
    }
}

fn accepts_json(accept: &str) -> bool {
    accept.trim().is_empty() || ["*/*", "application/*", "json", "text/html"].iter().any(|range| accept.contains(range))
}

fn reshape(response: Response, Problem { field, detail, .. }: Problem) -> Response {
    let (mut parts, _) = response.into_parts();
    let body = match field {
        Some(field) => {
            parts.status = StatusCode::BAD_REQUEST;
            // The error for an item of a list, such as `tag_names.0`, is a nested object.
            field.rsplit('.').fold(json!([detail]), |inner, name| json!({ linkding_name(name): inner }))
        }
        None => json!({ "detail": detail }),
    };
    if parts.status == StatusCode::UNAUTHORIZED {
        parts.headers.insert(header::WWW_AUTHENTICATE, HeaderValue::from_static("Token"));
    }
    parts.headers.insert(header::CONTENT_TYPE, JSON);
    parts.headers.remove(header::CONTENT_LENGTH);
    (parts, Json(body)).into_response()
}

fn linkding_name(field: &str) -> &str {
    match field {
        "note" => "notes",
        "tags" => "tag_names",
        same => same,
    }
}
