//! The one rule for a URL that was typed without its scheme. The api and the worker must agree on it.

use std::borrow::Cow;

use url::Host;

/// Schemes that digits may follow, which would otherwise be read as a host and its port.
const SCHEMES_BEFORE_DIGITS: &[&str] = &["tel", "sms", "fax", "callto", "javascript", "data", "urn", "doi"];

/// Returns the scheme that `typed` starts with. `example.com:8080` has none: its colon starts a port.
pub fn scheme_of(typed: &str) -> Option<&str> {
    let (scheme, rest) = typed.split_once(':')?;
    let well_formed = scheme.starts_with(|c: char| c.is_ascii_alphabetic())
        && scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c));
    let has_port = is_port(authority_of(rest)) && !SCHEMES_BEFORE_DIGITS.contains(&&*scheme.to_ascii_lowercase());
    (well_formed && !has_port).then_some(scheme)
}

/// Adds a missing scheme: `http://` for an IP address, `localhost` or an explicit port, and otherwise `https://`.
///
/// ```
/// use gistmark_queue::with_scheme;
///
/// assert_eq!(with_scheme("example.com/tides"), "https://example.com/tides");
/// assert_eq!(with_scheme("//example.com:8080"), "http://example.com:8080");
/// assert_eq!(with_scheme("mailto:ada@example.com"), "mailto:ada@example.com");
/// ```
pub fn with_scheme(typed: &str) -> Cow<'_, str> {
    if scheme_of(typed).is_some() {
        return typed.into();
    }
    let rest = typed.strip_prefix("//").unwrap_or(typed);
    let authority = authority_of(rest);
    let has_port = authority.rsplit_once(':').is_some_and(|(_, port)| is_port(port));
    let is_local = match Host::parse(authority) {
        Ok(Host::Domain(name)) => name == "localhost",
        Ok(Host::Ipv4(_) | Host::Ipv6(_)) => true,
        Err(_) => false,
    };
    format!("{}://{rest}", if has_port || is_local { "http" } else { "https" }).into()
}

fn authority_of(rest: &str) -> &str {
    rest.split(['/', '?', '#']).next().unwrap_or_default()
}

fn is_port(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
