//! Rejects text that is clearly not a web link. The api validates the rest, and adds missing schemes.

const FILE_ENDINGS: [&str; 8] = ["html", "htm", "php", "txt", "pdf", "csv", "jpg", "png"];

pub fn has_web_scheme(text: &str) -> bool {
    let starts_with = |scheme: &str| text.get(..scheme.len()).is_some_and(|start| start.eq_ignore_ascii_case(scheme));
    starts_with("https://") || starts_with("http://")
}

/// Returns the trimmed link, or the reason why `text` is not one.
pub fn parse_web_link(text: &str) -> Result<String, String> {
    let text = text.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    let authority = text.split(['/', '?', '#']).next().unwrap_or_default();
    let is_bare_host = is_host(authority) && !text.contains(char::is_whitespace);
    let is_scheme_relative = text.strip_prefix("//").and_then(|rest| rest.split('/').next()).is_some_and(is_host);
    if has_web_scheme(text) || is_bare_host || is_scheme_relative {
        Ok(text.to_owned())
    } else if text.is_empty() {
        Err("it has no URL".into())
    } else if let Some(scheme) = scheme(text) {
        Err(format!("only http and https links can be saved, and this is a {scheme}: link"))
    } else if text.starts_with(['/', '?', '.']) {
        Err("its link is relative, with no site to go with it".into())
    } else {
        Err("it is not a web link".into())
    }
}

fn scheme(text: &str) -> Option<&str> {
    let (scheme, rest) = text.split_once(':')?;
    let is_name = (2..30).contains(&scheme.len()) && scheme.chars().all(|c| c.is_ascii_alphabetic() || c == '-');
    (is_name && !rest.is_empty() && !rest.starts_with(' ')).then_some(scheme)
}

fn is_host(authority: &str) -> bool {
    let (host, has_port) = match authority.rsplit_once(':') {
        Some((host, port)) if port.parse::<u16>().is_ok() => (host, true),
        _ => (authority, false),
    };
    let is_label = |label: &str| !label.is_empty() && label.chars().all(|c| c.is_alphanumeric() || "-_".contains(c));
    let last = host.rsplit('.').next().unwrap_or_default();
    let is_named = last.chars().count() > 1 && last.starts_with(char::is_alphabetic) && !FILE_ENDINGS.contains(&last);
    host.trim_matches(['[', ']']).parse::<std::net::IpAddr>().is_ok()
        || (host.split('.').all(is_label) && is_named && (has_port || host.contains('.') || host == "localhost"))
}
