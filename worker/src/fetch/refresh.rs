//! Redirects by `Refresh`, as a header or as a `<meta>` tag.

use reqwest::header::{self, HeaderMap};
use url::{Position, Url};

use super::trail::{Redirect, url_text};
use crate::document::{Document, Kind, meta_tags};

/// A page that waits longer is meant to be read first.
const MAX_DELAY_SECS: f32 = 10.0;

/// In a page up to this size, a refresh inside `<noscript>` stands in for a script that redirects, as link shorteners
/// have it. In a larger one it leads to a plea to turn scripts on.
const MAX_STUB_BYTES: usize = 4 << 10;

pub fn in_headers(headers: &HeaderMap, url: &Url) -> Option<Redirect> {
    parse(&url_text(headers.get(header::REFRESH)?.as_bytes()), url)
}

pub fn in_page(document: &Document, url: &Url) -> Option<Redirect> {
    if document.kind != Kind::Html {
        return None;
    }
    let tag = meta_tags(&document.head)
        .filter(|tag| !tag.in_noscript || document.size <= MAX_STUB_BYTES)
        .find(|tag| tag.is_equivalent_to("refresh"))?;
    let content = url_text(tag.attribute("content")?);
    parse(&htmlize::unescape_attribute(content), url)
}

/// Reads `0; url=/story` and its looser spellings. A page that only reloads itself is no redirect.
fn parse(refresh: &str, url: &Url) -> Option<Redirect> {
    let is_separator = |c: char| c == ';' || c == ',' || c.is_whitespace();
    let (delay, rest) = refresh.trim().split_once(is_separator)?;
    let rest = rest.trim_start_matches(is_separator);
    let target = match rest.split_once('=') {
        Some((key, target)) if key.trim_end().eq_ignore_ascii_case("url") => target.trim_start(),
        _ => rest,
    };
    let target = match target.chars().next()? {
        quote @ ('"' | '\'') => target.split(quote).nth(1)?,
        _ => target,
    };
    let reloads = url.join(target).is_ok_and(|next| next[..Position::AfterQuery] == url[..Position::AfterQuery]);
    let is_prompt = delay.parse::<f32>().is_ok_and(|seconds| seconds <= MAX_DELAY_SECS);
    (is_prompt && !reloads).then(|| Redirect { target: target.to_owned(), permanent: false })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn target(refresh: &str) -> Option<String> {
        parse(refresh, &Url::parse("https://a.example/go").unwrap()).map(|redirect| redirect.target)
    }

    #[test]
    fn every_spelling_is_read() {
        for refresh in ["0; url=/s?a=b", "0;URL='/s?a=b'", " 3 , Url = \"/s?a=b\" x", "0.5;/s?a=b", "0 url=/s?a=b"] {
            assert_eq!(target(refresh).as_deref(), Some("/s?a=b"), "{refresh}");
        }
    }

    #[test]
    fn a_reload_or_a_long_wait_is_no_redirect() {
        for refresh in ["", "0", "0;", "0; url=", "0; url=/go#top", "600; url=/logout", "soon; url=/s"] {
            assert_eq!(target(refresh), None, "{refresh}");
        }
    }
}
