//! Redirects by `Refresh`, as a header or as a `<meta>` tag.

use gistmark_reader::read_html;
use reqwest::header::{self, HeaderMap};
use url::{Position, Url};

use super::chain::{Redirect, url_text};
use crate::document::{Document, Kind, decode, meta_tags};
use crate::read::Readers;

/// A page that waits longer is meant to be read first.
const MAX_DELAY_SECS: f32 = 10.0;

/// A page with fewer words than this has nothing of its own to read.
const MIN_ARTICLE_WORDS: usize = 30;

pub fn in_headers(headers: &HeaderMap, url: &Url) -> Option<Redirect> {
    parse(&url_text(headers.get(header::REFRESH)?.as_bytes()), url)
}

/// A refresh inside `<noscript>` counts only if the page is otherwise empty, as a link shortener's is. In a page with
/// an article, it usually leads to a request to turn scripts on.
pub async fn in_page(document: &Document, url: &Url, readers: &Readers) -> Option<Redirect> {
    if document.kind != Kind::Html {
        return None;
    }
    let tag =
        meta_tags(&document.head).filter(|tag| tag.is_equivalent_to("refresh")).min_by_key(|tag| tag.in_noscript)?;
    let redirect = parse(&htmlize::unescape_attribute(url_text(tag.attribute("content")?)), url)?;
    (!tag.in_noscript || is_empty(document, readers).await).then_some(redirect)
}

async fn is_empty(document: &Document, readers: &Readers) -> bool {
    if document.size > document.head.len() {
        return false;
    }
    let html = decode(&document.head, &document.kind, &document.labels).into_owned();
    let text =
        readers.pool().run(move || Ok(read_html(&html, None).unwrap_or_default().text)).await.unwrap_or_default();
    // Chinese and Japanese have no spaces, and about six bytes to a word.
    let unspaced_words = text.bytes().filter(|byte| !byte.is_ascii()).count() / 6;
    text.split_whitespace().count().max(unspaced_words) < MIN_ARTICLE_WORDS
}

/// Reads `0; url=/story` and its looser spellings. A page that only reloads itself is not a redirect.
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
