//! The login cookie.

use axum::http::{HeaderMap, HeaderName, header};

use crate::PublicUrl;
use crate::store::LOGIN_LASTS;

const NAME: &str = "gistmark_login";

pub(super) fn read(headers: &HeaderMap) -> Option<&str> {
    // Another program on the same host may have left a cookie that is not text.
    let pairs =
        headers.get_all(header::COOKIE).into_iter().flat_map(|line| line.as_bytes().split(|&byte| byte == b';'));
    pairs
        .filter_map(|pair| str::from_utf8(pair).ok())
        .find_map(|pair| pair.trim().strip_prefix(NAME)?.strip_prefix('='))
}

/// The header that sets the cookie, or with `None` removes it.
pub(in crate::http) fn set(secret: Option<&str>, base: &PublicUrl) -> [(HeaderName, String); 1] {
    let lasts = secret.map_or(0, |_| LOGIN_LASTS.as_secs());
    let (secret, prefix) = (secret.unwrap_or_default(), base.prefix());
    let path = if prefix.is_empty() { "/" } else { prefix };
    let secure = if base.is_https() { "; Secure" } else { "" };
    [(header::SET_COOKIE, format!("{NAME}={secret}; Path={path}; Max-Age={lasts}; HttpOnly; SameSite=Lax{secure}"))]
}
