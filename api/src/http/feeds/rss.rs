//! Writes bookmarks as RSS 2.0.

use std::io;

use axum::http::header;
use axum::response::{IntoResponse, Response};
use quick_xml::escape::partial_escape;
use quick_xml::events::{BytesDecl, BytesText, Event};

use crate::http::problem::Problem;
use crate::model::Bookmark;

type Writer = quick_xml::Writer<Vec<u8>>;

pub(super) struct Feed {
    pub title: String,
    pub link: String,
    pub bookmarks: Vec<Bookmark>,
}

impl IntoResponse for Feed {
    fn into_response(self) -> Response {
        let xml = self.to_xml().map_err(Problem::internal);
        xml.map(|xml| ([(header::CONTENT_TYPE, "application/rss+xml; charset=utf-8")], xml)).into_response()
    }
}

impl Feed {
    fn to_xml(&self) -> io::Result<Vec<u8>> {
        let mut writer = Writer::new_with_indent(Vec::new(), b' ', 0);
        writer.write_event(Event::Decl(BytesDecl::new("1.0", Some("utf-8"), None)))?;
        let rss = writer.create_element("rss").with_attribute(("version", "2.0"));
        rss.write_inner_content(|rss| {
            rss.create_element("channel").write_inner_content(|channel| self.write_channel(channel)).map(drop)
        })?;
        Ok(writer.into_inner())
    }

    fn write_channel(&self, channel: &mut Writer) -> io::Result<()> {
        write_text(channel, "title", &self.title)?;
        write_text(channel, "link", &self.link)?;
        write_text(channel, "description", &self.title)?;
        for bookmark in &self.bookmarks {
            channel.create_element("item").write_inner_content(|item| write_item(item, bookmark))?;
        }
        Ok(())
    }
}

fn write_item(item: &mut Writer, bookmark: &Bookmark) -> io::Result<()> {
    let url = bookmark.public_url();
    write_text(item, "title", bookmark.shown_title().unwrap_or(&url))?;
    write_text(item, "link", &url)?;
    write_text(item, "description", &description_html(bookmark))?;
    write_text(item, "pubDate", &bookmark.created.datetime().to_rfc2822())?;
    write_text(item, "guid", &url)?;
    bookmark.tags.iter().try_for_each(|tag| write_text(item, "category", tag.name()))
}

/// Returns the summary and the points. Feed readers treat a description as HTML, so it is escaped twice in all.
fn description_html(bookmark: &Bookmark) -> String {
    let summary = partial_escape(bookmark.shown_summary().or(bookmark.shown_description()).unwrap_or_default());
    let points: String =
        bookmark.page.points.iter().map(|point| format!("<li>{}</li>", partial_escape(point))).collect();
    if points.is_empty() { summary.into_owned() } else { format!("{summary}<ul>{points}</ul>") }
}

fn write_text(writer: &mut Writer, element: &str, text: &str) -> io::Result<()> {
    let text = text.replace(is_forbidden, "");
    writer.create_element(element).write_text_content(BytesText::from_escaped(partial_escape(&text))).map(drop)
}

/// XML has no way to write these characters, not even as references.
fn is_forbidden(c: char) -> bool {
    matches!(c, '\0'..='\u{8}' | '\u{b}' | '\u{c}' | '\u{e}'..='\u{1f}' | '\u{fffe}' | '\u{ffff}')
}
