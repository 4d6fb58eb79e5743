//! A bookmark as an assistant sees it. Every text has a limit, because an assistant can hold only so much.

use serde_json::{Value, json};

use crate::features::search::Hit;
use crate::model::Bookmark;

const MAX_ARTICLE_PART_CHARS: usize = 20_000;
const BRIEF: Lengths = Lengths { url: 1000, text: 500, tag: 100, tags: 20 };
const FULL: Lengths = Lengths { url: usize::MAX, text: 10_000, tag: 200, tags: 100 };

/// The most characters of each kind of field, and the most tags.
struct Lengths {
    url: usize,
    text: usize,
    tag: usize,
    tags: usize,
}

/// Returns what tells one bookmark of a list from another.
pub(super) fn brief(bookmark: &Bookmark) -> Value {
    without_empty_fields(common_fields(bookmark, &BRIEF))
}

pub(super) fn hit(hit: &Hit) -> Value {
    let mut view = brief(&hit.bookmark);
    let excerpt: String = hit.excerpt.iter().flatten().map(|piece| piece.text.as_str()).collect();
    (view["match"], view["excerpt"]) = (json!(hit.kind), json!(clipped(&excerpt, BRIEF.text)));
    without_empty_fields(view)
}

pub(super) fn full(bookmark: &Bookmark) -> Value {
    let mut view = common_fields(bookmark, &FULL);
    let page = &bookmark.page;
    view["points"] = json!(page.points);
    view["author"] = json!(page.author);
    view["site_name"] = json!(page.site_name);
    view["published"] = json!(page.published);
    view["language"] = json!(page.language);
    view["failure"] = json!(bookmark.failure);
    without_empty_fields(view)
}

fn common_fields(bookmark: &Bookmark, lengths: &Lengths) -> Value {
    let text = |text: &str| clipped(text, lengths.text);
    let tags = bookmark.tags.iter().take(lengths.tags).map(|tag| clipped(tag.name(), lengths.tag));
    json!({
        "id": bookmark.id,
        // An assistant usually runs elsewhere, so it is not given a password that is part of a URL.
        "url": clipped(&bookmark.public_url(), lengths.url),
        "title": bookmark.shown_title().map(text),
        "summary": bookmark.shown_summary().map(text),
        "note": text(&bookmark.note),
        "tags": Vec::from_iter(tags),
        "more_tags": bookmark.tags.len().checked_sub(lengths.tags).filter(|&more| more > 0),
        "unread": bookmark.unread,
        "archived": bookmark.archived,
        "status": bookmark.status,
        "created": bookmark.created.datetime(),
    })
}

/// Removes the fields that are null or an empty string.
pub(super) fn without_empty_fields(mut object: Value) -> Value {
    if let Some(fields) = object.as_object_mut() {
        fields.retain(|_, value| !value.is_null() && value != "");
    }
    object
}

pub(super) fn clipped(text: &str, max_chars: usize) -> String {
    text.char_indices().nth(max_chars).map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

/// Splits an article into parts, after a line or else a word where one ends in the second half of the part.
pub(super) fn article_parts(mut text: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    while let Some((limit, _)) = text.char_indices().nth(MAX_ARTICLE_PART_CHARS) {
        let after_last = |separator| text[..limit].rfind(separator).map(|at| at + 1).filter(|&end| end > limit / 2);
        let (part, rest) = text.split_at(after_last('\n').or_else(|| after_last(' ')).unwrap_or(limit));
        parts.push(part);
        text = rest;
    }
    parts.push(text);
    parts
}
