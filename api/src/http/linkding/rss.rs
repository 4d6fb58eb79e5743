//! Bookmarks as RSS 2.0.

use axum::http::header;
use axum::response::{IntoResponse, Response};
use html_escape::encode_text;

use crate::model::Bookmark;

pub(super) struct Feed {
    pub title: String,
    pub link: String,
    pub bookmarks: Vec<Bookmark>,
}

impl IntoResponse for Feed {
    fn into_response(self) -> Response {
        let head = [element("title", &self.title), element("link", &self.link), element("description", &self.title)];
        let channel: String = head.into_iter().chain(self.bookmarks.iter().map(item)).collect();
        let xml = format!(
            "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<rss version=\"2.0\"><channel>\n{channel}</channel></rss>\n"
        );
        ([(header::CONTENT_TYPE, "application/rss+xml; charset=utf-8")], xml).into_response()
    }
}

fn item(bookmark: &Bookmark) -> String {
    let fields = [
        element("title", bookmark.shown_title().unwrap_or(&bookmark.url)),
        element("link", &bookmark.url),
        element("description", &description(bookmark)),
        element("pubDate", &bookmark.created.datetime().to_rfc2822()),
        element("guid", &bookmark.url),
    ];
    let categories = bookmark.tags.iter().map(|tag| element("category", tag.name()));
    format!("<item>\n{}</item>\n", fields.into_iter().chain(categories).collect::<String>())
}

/// The user's own words, then the summary. Readers take this for HTML, so it is escaped here and once more as XML.
fn description(bookmark: &Bookmark) -> String {
    let gist = bookmark.page.summary.as_ref().or(bookmark.page.description.as_ref());
    let parts: Vec<_> = bookmark.description.iter().chain(gist).map(encode_text).collect();
    parts.join("<br><br>")
}

fn element(name: &str, text: &str) -> String {
    format!("<{name}>{}</{name}>\n", encode_text(&text.replace(is_forbidden, "")))
}

/// XML has no way to write these, not even as references.
fn is_forbidden(c: char) -> bool {
    matches!(c, '\0'..='\u{8}' | '\u{b}' | '\u{c}' | '\u{e}'..='\u{1f}' | '\u{fffe}' | '\u{ffff}')
}
