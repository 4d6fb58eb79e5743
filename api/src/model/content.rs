//! A page's article, made safe to store and show.

use super::BookmarkUrl;
use super::sanitise::sanitise;
use super::strings::without_nul;

/// An article as text and as sanitised HTML. Outside data becomes one only through [`Content::new`].
#[derive(Debug, Clone, PartialEq)]
pub struct Content {
    pub(crate) text: String,
    pub(crate) html: String,
}

impl Content {
    /// Sanitises `html`, and derives whichever form is missing from the other. Returns `None` if both are empty.
    ///
    /// This is slow, so call it on a blocking thread.
    pub fn new(text: Option<String>, html: Option<String>, url: &BookmarkUrl) -> Option<Self> {
        let present = |form: Option<String>| form.map(without_nul).filter(|form| !form.trim().is_empty());
        let html = present(present(html).and_then(|html| sanitise(&html, url.parsed())));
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

fn paragraphs_of(text: &str) -> String {
    let escaped = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    let paragraphs = escaped.split("\n\n").map(str::trim).filter(|paragraph| !paragraph.is_empty());
    paragraphs.map(|paragraph| format!("<p>{}</p>", paragraph.replace('\n', "<br>"))).collect()
}

/// Returns the text of sanitised HTML, in which every `<` starts a tag and only four entities occur.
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
