//! Checks where a request comes from, to keep out other sites that are open in the user's browser.

use axum::http::request::Parts;
use axum::http::{HeaderMap, header};
use url::{Host, Url};

use crate::http::extract::{header_text, host, known_url};
use crate::http::problem::{HttpResult, Problem};
use crate::{Api, OpenMode};

const PROXY_HEADERS: [&str; 6] =
    ["forwarded", "x-forwarded-for", "x-forwarded-host", "x-forwarded-proto", "x-real-ip", "via"];
const HOW_TO_ALLOW: &str = "create an account with `gistmark user add NAME`, or set GISTMARK_PUBLIC_URL";

/// Checks that a request in open mode comes straight from the user.
///
/// A foreign `Host` is the sign of DNS rebinding, by which another site reaches loopback. A proxy might put the library
/// on the internet by accident.
pub(super) fn check_direct(parts: &Parts, api: &Api) -> HttpResult<()> {
    let public_url = known_url(parts, api);
    if public_url.is_none()
        && let Some(name) = PROXY_HEADERS.into_iter().find(|name| parts.headers.contains_key(*name))
    {
        return Err(Problem::forbidden(format!(
            "a proxy forwarded this request (it has the header {name}): {HOW_TO_ALLOW}"
        )));
    }
    let given = host(parts).unwrap_or("localhost");
    let named = host_of(given);
    let is_own = match &named {
        Some(Host::Domain(name)) => name == "localhost" || name.ends_with(".localhost"),
        Some(Host::Ipv4(address)) => address.is_loopback() || api.config.open_mode == OpenMode::Anywhere,
        Some(Host::Ipv6(address)) => address.is_loopback() || api.config.open_mode == OpenMode::Anywhere,
        None => false,
    };
    if is_own || public_url.is_some_and(|url| host_of(url.authority()) == named) {
        return Ok(());
    }
    Err(Problem::forbidden(format!("the Host `{given:.100}` is foreign: {HOW_TO_ALLOW}")))
}

/// Checks that a write comes from the web UI, from an allowed origin, or from a client that is not a browser.
pub(in crate::http) fn check_same_site(parts: &Parts, api: &Api) -> HttpResult<()> {
    if parts.method.is_safe() {
        return Ok(());
    }
    let origin = parts.headers.get(header::ORIGIN).map(|origin| origin.to_str().unwrap_or("null"));
    let is_allowed = match origin {
        Some(origin) => {
            let authority = origin.split_once("://").map(|(_, authority)| authority);
            let hosts = [host(parts), header_text(&parts.headers, "x-forwarded-host")];
            authority.is_some() && hosts.contains(&authority)
                || known_url(parts, api).is_some_and(|url| url.origin() == origin)
                || api.config.cors_origins.iter().any(|allowed| allowed.as_str() == origin)
        }
        None => !matches!(header_text(&parts.headers, "sec-fetch-site"), Some("cross-site" | "same-site")),
    };
    if is_allowed {
        return Ok(());
    }
    let advice = if origin.is_some_and(|origin| looks_proxied(parts, origin)) {
        "if that is gistmark's address behind a proxy, set GISTMARK_PUBLIC_URL to it"
    } else {
        "name it in GISTMARK_CORS_ORIGINS to allow it, or in GISTMARK_PUBLIC_URL if it is gistmark's own address"
    };
    let origin = origin.unwrap_or("another site");
    Err(Problem::forbidden(format!("a write from the foreign Origin `{origin:.100}`: {advice}")))
}

/// Whether a refused write seems to come from the web UI itself, through a proxy that changed the `Host` header.
///
/// Either the browser says so, or the proxy has only dropped the port. This chooses the advice, and allows nothing.
fn looks_proxied(parts: &Parts, origin: &str) -> bool {
    let name = Url::parse(origin).ok().and_then(|url| url.host_str().map(str::to_owned));
    let hosts = [host(parts), header_text(&parts.headers, "x-forwarded-host")];
    header_text(&parts.headers, "sec-fetch-site") == Some("same-origin")
        || name.is_some_and(|name| hosts.into_iter().flatten().any(|host| host.eq_ignore_ascii_case(&name)))
}

/// Whether the origin is a browser extension's, such as `moz-extension://…`, which no web page can claim.
pub(in crate::http) fn is_from_extension(headers: &HeaderMap) -> bool {
    let scheme = header_text(headers, header::ORIGIN).and_then(|origin| origin.split_once("://"));
    scheme.is_some_and(|(scheme, _)| scheme.ends_with("-extension"))
}

fn host_of(authority: &str) -> Option<Host> {
    let url =
        Url::parse(&format!("http://{authority}")).ok().filter(|url| url.username().is_empty() && url.path() == "/")?;
    url.host().map(|host| host.to_owned())
}
