//! Writes RFC 4180 CSV that is safe to open in a spreadsheet.

use chrono::{DateTime, SecondsFormat, Utc};

use super::shown_title;
use crate::{
    Entry,
    conventions::{CSV_COLUMNS, needs_formula_guard},
    record::split_tags,
};

pub fn header(out: &mut Vec<u8>) {
    // Without a byte-order mark, Excel reads the file in the system's code page.
    out.extend(format!("\u{feff}{}\r\n", CSV_COLUMNS.join(",")).bytes());
}

pub fn entry(entry: &Entry, out: &mut Vec<u8>) {
    let cells: [&str; CSV_COLUMNS.len()] = [
        &date(entry.created),
        &entry.url,
        shown_title(entry),
        &entry.note,
        &tags(&entry.tags),
        &entry.unread.to_string(),
        &entry.archived.to_string(),
        &date(entry.updated),
        entry.description.as_deref().unwrap_or_default(),
        entry.page.summary.as_deref().unwrap_or_default(),
    ];
    out.extend_from_slice(cells.map(cell).join(",").as_bytes());
    out.extend(b"\r\n");
}

/// Quotes every cell, so that a spreadsheet that also splits at semicolons or tabs cannot find a formula inside one.
fn cell(text: &str) -> String {
    let guard = if needs_formula_guard(text) { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

fn date(time: Option<DateTime<Utc>>) -> String {
    time.map(|time| time.to_rfc3339_opts(SecondsFormat::AutoSi, true)).unwrap_or_default()
}

/// Joins tags with commas. Uses a JSON array instead if the joined text would be read back as different tags.
fn tags(tags: &[String]) -> String {
    let joined = tags.join(", ");
    if split_tags(&joined, Some(',')) == tags { joined } else { serde_json::Value::from(tags).to_string() }
}
