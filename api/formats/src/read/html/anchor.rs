//! Reads one link of an HTML export, and the note below it.
//!
//! Text is split, trimmed and searched for markers before it is unescaped, so that escaped characters are kept.

use htmlize::{unescape, unescape_attribute};

use super::element::{Element, find_tag, one_line, starts_with_tag};
use crate::{
    Entry,
    conventions::{ARCHIVED_TAG, NOTE_END, NOTE_START, UNREAD_TAG},
    record::{Record, add_tag, set_title},
};

/// Tags at the end of a note that belong to the surrounding list, and are removed from the note.
const AFTER_NOTE: [&str; 7] = ["/dd", "/dt", "hr", "p", "/p", "/body", "/html"];

pub fn entry(anchor: &Element) -> Result<Entry, String> {
    let fields = anchor.attributes().filter(|(name, _)| !name.eq_ignore_ascii_case("tags"));
    let record: Record = fields.map(|(name, value)| (name, unescape_attribute(value).into_owned())).collect();
    let mut entry = record.entry(None)?;
    set_title(&mut entry, one_line(anchor.text));
    for tag in anchor.attribute("tags").unwrap_or_default().split(',').map(str::trim_ascii) {
        match tag {
            ARCHIVED_TAG | "linkding:archived" => entry.archived = true,
            UNREAD_TAG if entry.unread => {}
            _ => add_tag(&mut entry, one_line(tag)),
        }
    }
    if let Some(note) = note_after(anchor) {
        set_note(&mut entry, note);
    }
    Ok(entry)
}

fn note_after<'a>(anchor: &Element<'a>) -> Option<&'a str> {
    let next = &anchor.rest[find_tag(anchor.rest, &["a", "dd"])?..];
    let mut note = next.split_once('>').filter(|_| starts_with_tag(next, "dd"))?.1.trim_ascii();
    while let Some((before, last)) = note.rfind('<').map(|at| note.split_at(at))
        && last.find('>') == Some(last.len() - 1)
        && AFTER_NOTE.iter().any(|name| starts_with_tag(last, name))
        && !(starts_with_tag(last, "/p") && starts_with_tag(note, "p"))
    {
        note = before.trim_ascii_end();
    }
    (!note.is_empty()).then_some(note)
}

fn set_note(entry: &mut Entry, escaped: &str) {
    let (description, note) = match escaped.strip_suffix(NOTE_END).and_then(|rest| rest.split_once(NOTE_START)) {
        Some((description, note)) => (description.trim_ascii(), note),
        None => ("", escaped),
    };
    entry.description = (!description.is_empty()).then(|| unescape(description).into_owned());
    entry.note = unescape(note).into_owned();
}
