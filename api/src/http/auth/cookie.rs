//! The login cookie.

use axum::http::{HeaderMap, HeaderName, header};
use cookie::Cookie;

use crate::PublicUrl;
use crate::features::accounts::LOGIN_LIFETIME;

const NAME: &str = "gistmark_login";

/// Returns the secret in the request's login cookie.
pub(super) fn read(headers: &HeaderMap) -> Option<String> {
    // Another program on the same host may have left a cookie that is not valid UTF-8.
    let lines = headers.get_all(header::COOKIE).into_iter().map(|line| String::from_utf8_lossy(line.as_bytes()));
    let login = lines.flat_map(Cookie::split_parse).flatten().find(|cookie| cookie.name() == NAME)?;
    Some(login.value().to_owned())
}

/// Returns the header that sets the cookie, or that removes it if there is no `secret`.
///
/// The header is formatted here because `Cookie` would order the attributes differently from earlier releases.
pub(in crate::http) fn set(secret: Option<&str>, base: &PublicUrl) -> [(HeaderName, String); 1] {
    let max_age = secret.map_or(0, |_| LOGIN_LIFETIME.as_secs());
    let cookie = Cookie::new(NAME, secret.unwrap_or_default());
    let path = if base.prefix().is_empty() { "/" } else { base.prefix() };
    let secure = if base.is_https() { "; Secure" } else { "" };
    [(header::SET_COOKIE, format!("{cookie}; Path={path}; Max-Age={max_age}; HttpOnly; SameSite=Lax{secure}"))]
}
