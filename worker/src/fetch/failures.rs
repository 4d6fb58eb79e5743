//! What went wrong in a fetch, in words that a user can act on.

use std::error::Error;
use std::io;
use std::time::{Duration, SystemTime};

use gistmark_queue::{Failure, FailureCode};
use gistmark_reader::Unreadable;
use reqwest::StatusCode;
use reqwest::header::{self, HeaderMap};
use rustls::CertificateError;

use super::header_text;

pub fn too_slow(deadline: Duration) -> Failure {
    let message = format!("the site did not deliver the page within {} seconds", deadline.as_secs_f32());
    Failure::new(FailureCode::Timeout, message)
}

pub fn with_status(code: FailureCode, what: &str, status: StatusCode) -> Failure {
    let status_line = format!("HTTP {} {}", status.as_u16(), status.canonical_reason().unwrap_or_default());
    let failure = Failure::new(code, format!("{what} ({})", status_line.trim_end()));
    Failure { status: Some(status.as_u16()), ..failure }
}

pub fn of_status(status: StatusCode, headers: &HeaderMap) -> Failure {
    let what = match status.as_u16() {
        401 => "the page needs a login; save it from your browser",
        402 | 403 => "the site refuses to show the page; save it from your browser",
        404 => "the page was not found; check that the link is still right",
        407 => "the proxy wants a login; check GISTMARK_FETCH_PROXY",
        410 => "the page has been removed",
        429 => "the site asks for fewer requests; try again later",
        451 => "the page is withheld for legal reasons",
        500..=599 => "the site is having trouble; try again later",
        _ => "the site did not accept the request",
    };
    Failure { retry_after_secs: retry_after(headers), ..with_status(FailureCode::Http, what, status) }
}

pub fn challenge(status: StatusCode) -> Failure {
    with_status(FailureCode::Challenge, &Unreadable::Challenge.to_string(), status)
}

/// Cloudflare and AWS each mark their tests for robots with a header, whatever the status and the language.
pub fn of_challenge_headers(status: StatusCode, headers: &HeaderMap) -> Option<Failure> {
    let mut marks = ["cf-mitigated", "x-amzn-waf-action"].into_iter().filter_map(|name| headers.get(name));
    marks.any(|mark| mark == "challenge" || mark == "captcha").then(|| challenge(status))
}

/// `Retry-After` holds seconds or a date. A date is set against the server's own clock, which may be wrong.
fn retry_after(headers: &HeaderMap) -> Option<u64> {
    let date = |name| httpdate::parse_http_date(&header_text(headers, name)?).ok();
    header_text(headers, header::RETRY_AFTER)?.parse().ok().or_else(|| {
        let now = date(header::DATE).unwrap_or_else(SystemTime::now);
        Some(date(header::RETRY_AFTER)?.duration_since(now).unwrap_or_default().as_secs())
    })
}

/// Names the cause of a failed request. The error's own text is not used, since it holds the URL.
pub fn of_transport(error: &reqwest::Error, through_proxy: bool) -> Failure {
    let causes = || std::iter::successors(Some(error as &(dyn Error + 'static)), |&cause| cause_of(cause));
    if let Some(from_guard) = causes().find_map(|cause| cause.downcast_ref::<Failure>()) {
        return from_guard.clone();
    }
    if let Some(tls) = causes().find_map(|cause| cause.downcast_ref::<rustls::Error>()) {
        return Failure::new(FailureCode::Tls, describe_tls(tls));
    }
    let (code, what) = match error {
        _ if error.is_builder() => (FailureCode::Unreadable, "the link cannot be fetched"),
        // Not `Unreachable`: a proxy that is down says nothing about whether the link is dead.
        _ if error.is_connect() && through_proxy => {
            (FailureCode::Network, "the proxy in GISTMARK_FETCH_PROXY did not connect to the site")
        }
        _ if error.is_connect() => (FailureCode::Unreachable, "the site cannot be reached"),
        _ => (FailureCode::Network, "the connection broke before the page was complete"),
    };
    let root_cause = causes().skip(1).last().map(|cause| format!(": {cause}")).unwrap_or_default();
    Failure::new(code, format!("{what}{root_cause}"))
}

/// As [`Error::source`], which for an `io::Error` would skip the error that it wraps.
fn cause_of<'a>(error: &'a (dyn Error + 'static)) -> Option<&'a (dyn Error + 'static)> {
    match error.downcast_ref::<io::Error>() {
        Some(wrapper) => wrapper.get_ref().map(|wrapped| wrapped as _),
        None => error.source(),
    }
}

fn describe_tls(error: &rustls::Error) -> String {
    let rustls::Error::InvalidCertificate(fault) = error else {
        return format!("no secure connection could be made; the site may speak only http ({error})");
    };
    let (fault, advice) = match fault {
        CertificateError::Expired | CertificateError::ExpiredContext { .. } => {
            ("has expired", "try again once it is renewed, and check this machine's clock")
        }
        CertificateError::NotValidYet | CertificateError::NotValidYetContext { .. } => {
            ("is not valid yet", "check this machine's clock")
        }
        CertificateError::NotValidForName | CertificateError::NotValidForNameContext { .. } => {
            ("is for another name", "check the host name in the link")
        }
        CertificateError::UnknownIssuer => (
            "is not signed by an authority that this machine trusts, or the site does not send its intermediate certificate",
            "add the missing certificate to the file in SSL_CERT_FILE, or save the page from your browser",
        ),
        CertificateError::Other(other) if matches!(other.0.downcast_ref(), Some(webpki::Error::CaUsedAsEndEntity)) => (
            "is marked as an authority, as self-signed ones often are, and no setting makes that acceptable",
            "issue it again with CA:FALSE and add it to the file in SSL_CERT_FILE, or save the page from your browser",
        ),
        other => return format!("the site's certificate is not valid ({other}); save the page from your browser"),
    };
    format!("the site's certificate {fault}; {advice}")
}
