//! A page's article, made safe to store and show.

use std::io::{self, Read};
use std::time::{Duration, Instant};

use ammonia::{Builder, UrlRelative};

use super::BookmarkUrl;
use super::text::without_nul;

/// Parsing is quadratic in the depth of nesting. An ordinary article takes milliseconds.
const PARSE_DEADLINE: Duration = Duration::from_secs(3);

/// Text and sanitised HTML. The only way to make one from outside data is through the sanitiser.
#[derive(Debug, Clone, PartialEq)]
pub struct Content {
    pub(crate) text: String,
    pub(crate) html: String,
}

impl Content {
    /// Sanitises `html`, and makes whichever form is missing from the other. `None` if there is nothing.
    ///
    /// This takes time: call it off the async threads.
    pub fn new(text: Option<String>, html: Option<String>, url: &BookmarkUrl) -> Option<Self> {
        let present = |form: Option<String>| form.map(without_nul).filter(|form| !form.trim().is_empty());
        let html = present(present(html).and_then(|html| sanitise(&html, url)));
        let text = present(text).or_else(|| present(html.as_deref().map(text_of)))?;
        let html = html.unwrap_or_else(|| paragraphs_of(&text));
        Some(Self { text, html })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn html(&self) -> &str {
        &self.html
    }
}

/// `None` if the markup takes too long to parse.
fn sanitise(html: &str, url: &BookmarkUrl) -> Option<String> {
    let mut sanitiser = Builder::default();
    sanitiser
        .url_schemes(["http", "https", "mailto"].into())
        .url_relative(UrlRelative::RewriteWithBase(url.parsed().clone()))
        .add_tags(["tfoot"])
        .add_generic_attributes(["dir"]);
    let source = UntilDeadline { rest: html.as_bytes(), deadline: Instant::now() + PARSE_DEADLINE };
    sanitiser.clean_from_reader(source).ok().map(|document| document.to_string())
}

/// Feeds the parser, and stops it by failing once time is up.
struct UntilDeadline<'a> {
    rest: &'a [u8],
    deadline: Instant,
}

impl Read for UntilDeadline<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if Instant::now() > self.deadline {
            return Err(io::ErrorKind::TimedOut.into());
        }
        self.rest.read(buffer)
    }
}

fn paragraphs_of(text: &str) -> String {
    let escaped = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    let paragraphs = escaped.split("\n\n").map(str::trim).filter(|paragraph| !paragraph.is_empty());
    paragraphs.map(|paragraph| format!("<p>{}</p>", paragraph.replace('\n', "<br>"))).collect()
}

/// The text of sanitised HTML, in which every `<` starts a tag and only four entities occur.
fn text_of(html: &str) -> String {
    let mut pieces = html.split('<');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for (tag, after) in pieces.filter_map(|piece| piece.split_once('>')) {
        match tag.trim_start_matches('/').split(' ').next().unwrap_or_default() {
            "p" | "div" | "li" | "dt" | "dd" | "tr" | "br" | "pre" | "blockquote" | "figcaption" | "h1" | "h2"
            | "h3" | "h4" | "h5" | "h6" => text.push_str("\n\n"),
            "td" | "th" => text.push(' '),
            _ => {}
        }
        text.push_str(after);
    }
    let text = text.replace("&lt;", "<").replace("&gt;", ">").replace("&nbsp;", " ").replace("&amp;", "&");
    text.split("\n\n").map(str::trim).filter(|paragraph| !paragraph.is_empty()).collect::<Vec<_>>().join("\n\n")
}
