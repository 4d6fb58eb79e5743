//! Writes a Netscape bookmark file, with linkding's additions for the archived flag and for descriptions.
//!
//! Any character that a reader would trim, split at or mistake for a marker is written as a character reference.

use super::shown_title;
use crate::{
    Entry,
    conventions::{ARCHIVED_TAG, NOTE_END, NOTE_START, UNREAD_TAG},
};

pub const START: &str = r#"<!DOCTYPE NETSCAPE-Bookmark-file-1>
<META HTTP-EQUIV="Content-Type" CONTENT="text/html; charset=UTF-8">
<TITLE>Bookmarks</TITLE>
<H1>Bookmarks</H1>
<DL><p>
"#;
pub const END: &str = "</DL><p>\n";

pub fn entry(entry: &Entry) -> String {
    let dates = [("ADD_DATE", entry.created), ("LAST_MODIFIED", entry.updated)];
    let dates = dates.iter().filter_map(|(name, time)| Some(format!(r#" {name}="{}""#, (*time)?.timestamp())));
    format!(
        "<DT><A HREF=\"{url}\"{dates} PRIVATE=\"{private}\" TOREAD=\"{unread}\" TAGS=\"{tags}\">{title}</A>\n{note}",
        url = escape(&entry.url, &['\n']),
        dates = dates.collect::<String>(),
        private = u8::from(!entry.shared),
        unread = u8::from(entry.unread),
        tags = tags(entry),
        title = escape(shown_title(entry), &['\n']),
        note = note(entry),
    )
}

fn tags(entry: &Entry) -> String {
    let escaped = entry.tags.iter().map(|tag| match tag.as_str() {
        UNREAD_TAG if entry.unread => escape(tag, &['t']),
        _ if tag.starts_with("linkding:") => escape(tag, &[',', '\n', ':']),
        _ => escape(tag, &[',', '\n']),
    });
    escaped.chain(entry.archived.then(|| ARCHIVED_TAG.to_owned())).collect::<Vec<_>>().join(",")
}

fn note(entry: &Entry) -> String {
    let text = |text: &str| escape(text, if text.contains(NOTE_START) { &['['] } else { &[] });
    match &entry.description {
        Some(description) => format!("<DD>{}{NOTE_START}{}{NOTE_END}\n", text(description), text(&entry.note)),
        None if entry.note.is_empty() => String::new(),
        None => format!("<DD>{}\n", text(&entry.note)),
    }
}

fn escape(text: &str, also: &[char]) -> String {
    let mut escaped = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        let is_outer_space = c.is_ascii_whitespace() && (at == 0 || at + 1 == text.len());
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            _ if c == '\r' || is_outer_space || also.contains(&c) => escaped.push_str(&format!("&#{};", u32::from(c))),
            _ => escaped.push(c),
        }
    }
    escaped
}
