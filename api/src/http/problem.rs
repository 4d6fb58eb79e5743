//! Errors as responses: `application/problem+json` (RFC 9457).

use std::io::ErrorKind::{FileTooLarge, QuotaExceeded, StorageFull};

use axum::Json;
use axum::http::header::{self, HeaderValue};
use axum::http::{Method, StatusCode, Uri};
use axum::response::{IntoResponse, Response};

use crate::Error;
use crate::db::{Outage, outage};

pub(super) type HttpResult<T> = Result<T, Problem>;

/// Why a request was not carried out.
#[derive(Debug, Clone, serde::Serialize, utoipa::ToSchema)]
pub struct Problem {
    #[serde(rename = "type")]
    kind: &'static str,
    title: &'static str,
    pub status: u16,
    /// The cause, in words.
    pub detail: String,
    /// The field at fault, if there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub field: Option<String>,
    #[serde(skip)]
    retry_after_secs: Option<u64>,
}

impl Problem {
    pub fn new(status: StatusCode, detail: impl Into<String>) -> Self {
        let title = status.canonical_reason().unwrap_or_default();
        Self {
            kind: "about:blank",
            title,
            status: status.as_u16(),
            detail: detail.into(),
            field: None,
            retry_after_secs: None,
        }
    }

    pub fn bad_request(detail: impl Into<String>) -> Self {
        Self::new(StatusCode::BAD_REQUEST, detail)
    }

    pub fn invalid(field: impl Into<String>, detail: impl Into<String>) -> Self {
        Self { field: Some(field.into()), ..Self::new(StatusCode::UNPROCESSABLE_ENTITY, detail) }
    }

    pub fn forbidden(detail: impl Into<String>) -> Self {
        Self::new(StatusCode::FORBIDDEN, detail)
    }

    pub fn not_found(detail: impl Into<String>) -> Self {
        Self::new(StatusCode::NOT_FOUND, detail)
    }

    pub fn unavailable(detail: impl Into<String>) -> Self {
        Self { retry_after_secs: Some(5), ..Self::new(StatusCode::SERVICE_UNAVAILABLE, detail) }
    }

    /// The cause is logged, and not shown to the client.
    pub fn internal(cause: impl std::fmt::Display) -> Self {
        tracing::error!("a request failed: {cause}");
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, "internal error; the server's log has the cause")
    }

    fn of_outage(outage: Outage, cause: &Error) -> Self {
        tracing::warn!("a request failed: {cause}");
        match outage {
            Outage::Unreachable => Self::unavailable("the database is unreachable; try again shortly"),
            Outage::Busy => Self::unavailable("the database is busy; try again shortly"),
            Outage::DiskFault => {
                Self::unavailable("the database cannot write to its disk, which may be full or read-only")
            }
            Outage::DiskFull => Self::new(StatusCode::INSUFFICIENT_STORAGE, "the server's disk is full"),
        }
    }
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        let outage = match &error {
            Error::Database(cause) => outage(cause),
            Error::Io(cause) if matches!(cause.kind(), StorageFull | QuotaExceeded | FileTooLarge) => {
                Some(Outage::DiskFull)
            }
            _ => None,
        };
        match (error, outage) {
            (error, Some(outage)) => Self::of_outage(outage, &error),
            (Error::Invalid { field, message }, _) => Self::invalid(field, message),
            (Error::NotFound(message), _) => Self::not_found(message),
            (Error::Conflict(message), _) => Self::new(StatusCode::CONFLICT, message),
            (error @ Error::Throttled { retry_after_secs }, _) => Self {
                retry_after_secs: Some(retry_after_secs),
                ..Self::new(StatusCode::TOO_MANY_REQUESTS, error.to_string())
            },
            (error, _) => Self::internal(error),
        }
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let status = StatusCode::from_u16(self.status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
        let mut response = (status, [(header::CONTENT_TYPE, "application/problem+json")], Json(&self)).into_response();
        if let Some(secs) = self.retry_after_secs {
            response.headers_mut().insert(header::RETRY_AFTER, secs.into());
        }
        if status == StatusCode::UNAUTHORIZED {
            response.headers_mut().insert(header::WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"));
        }
        // linkding's API takes the problem from here and rewrites the response in its own format.
        response.extensions_mut().insert(self);
        response
    }
}

pub(super) async fn wrong_method(method: Method, uri: Uri) -> Problem {
    Problem::new(StatusCode::METHOD_NOT_ALLOWED, format!("{} does not take {method}", uri.path()))
}
