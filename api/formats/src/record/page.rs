//! Reads the article and page metadata that another tool saved.

use serde_json::{Map, Value};

use super::{Field, NO_TITLE, Record, date, normalize_name};
use crate::SavedPage;

/// The start of the placeholder that wallabag stores for an article that it could not fetch.
const FETCH_FAILURES: [&str; 2] = ["wallabag can't retrieve contents", "[unable to retrieve full-text content]"];
const BLOCK_TAGS: &[&str] = &[
    "p",
    "div",
    "br",
    "li",
    "tr",
    "td",
    "th",
    "dt",
    "dd",
    "pre",
    "blockquote",
    "figcaption",
    "section",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
];

pub fn saved_page(record: &Record) -> SavedPage {
    let fetch_failed = record.text(Field::Title).is_some_and(|title| title == NO_TITLE);
    let content = record
        .text(Field::Content)
        .filter(|content| !fetch_failed && !FETCH_FAILURES.iter().any(|failure| content.starts_with(failure)));
    let (text, html) = match content {
        Some(html) if ["</", "<p>", "<br"].iter().any(|tag| html.contains(tag)) => (Some(text_of(&html)), Some(html)),
        text => (text, None),
    };
    let published = record.text(Field::Published).and_then(|text| date::parse(&text, None));
    SavedPage {
        title: record.text(Field::PageTitle),
        description: record.text(Field::PageDescription),
        summary: record.text(Field::Summary),
        language: record.text(Field::Language).map(|language| language.replace('_', "-")),
        site_name: record.text(Field::SiteName),
        author: record.text(Field::Author),
        published: published.map(|time| time.date_naive().to_string()),
        reading_minutes: record.text(Field::ReadingMinutes).and_then(|text| text.parse().ok()).filter(|&n| n > 0),
        media_type: record.text(Field::MediaType).and_then(|text| Some(text.split(';').next()?.to_owned())),
        text,
        html,
        ..SavedPage::default()
    }
}

/// Returns the members of Karakeep's `content`, renaming the title and description so that they count as the page's.
pub fn karakeep_content(content: Map<String, Value>) -> impl Iterator<Item = (String, Value)> {
    content.into_iter().map(|(name, value)| match name.as_str() {
        "title" | "description" => (format!("website{name}"), value),
        _ => (normalize_name(&name), value),
    })
}

/// Converts an article that another tool has already cleaned to text, with a blank line between paragraphs.
fn text_of(html: &str) -> String {
    let mut pieces = html.split('<');
    let mut paragraphs = vec![pieces.next().unwrap_or_default().to_owned()];
    for piece in pieces {
        let (tag, text) = piece.split_once('>').unwrap_or(("", piece));
        let name = tag.trim_start_matches('/').split([' ', '\n', '/']).next().unwrap_or_default().to_ascii_lowercase();
        let is_code = !tag.starts_with('/') && (name == "script" || name == "style");
        match paragraphs.last_mut() {
            _ if is_code => {}
            Some(paragraph) if !BLOCK_TAGS.contains(&name.as_str()) => paragraph.push_str(text),
            _ => paragraphs.push(text.to_owned()),
        }
    }
    let words =
        |paragraph: &String| htmlize::unescape(paragraph).split_ascii_whitespace().collect::<Vec<_>>().join(" ");
    paragraphs.iter().map(words).filter(|words| !words.trim().is_empty()).collect::<Vec<_>>().join("\n\n")
}
