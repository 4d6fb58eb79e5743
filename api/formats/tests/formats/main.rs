//! Tests of the crate's public interface. Every fixture was written for these tests.

#![allow(clippy::unwrap_used, reason = "a helper that fails is a test that fails")]

mod damage;
mod dates;
mod encodings;
mod export;
mod html;
mod json;
mod list;
mod properties;
mod refusals;
mod streaming;
mod table;

use std::{io::Cursor, ops::ControlFlow};

use chrono::{DateTime, Utc};
use gistmark_formats::{Entry, ExportFormat, ReadError, Skipped, Writer, read};

fn try_rows(file: impl AsRef<[u8]>) -> Result<(Vec<Entry>, Vec<Skipped>), ReadError> {
    let (mut entries, mut skipped) = (Vec::new(), Vec::new());
    read(Cursor::new(file), |row| {
        match row {
            Ok(entry) => entries.push(entry),
            Err(row) => skipped.push(row),
        }
        ControlFlow::Continue(())
    })?;
    Ok((entries, skipped))
}

/// Returns a file's entries, and asserts that no row was skipped.
#[track_caller]
fn entries(file: impl AsRef<[u8]>) -> Vec<Entry> {
    let (entries, skipped) = try_rows(file).unwrap();
    assert_eq!(skipped, []);
    entries
}

#[track_caller]
fn only(file: impl AsRef<[u8]>) -> Entry {
    let [entry] = entries(file).try_into().unwrap();
    entry
}

/// Asserts the URLs that a file yields, and each skipped row's label (by prefix) and reason (by substring).
#[track_caller]
fn assert_rows(file: impl AsRef<[u8]>, urls: &[&str], skips: &[(&str, &str)]) {
    let (entries, skipped) = try_rows(file).unwrap();
    assert_eq!(entries.iter().map(|entry| entry.url.as_str()).collect::<Vec<_>>(), urls, "{skipped:?}");
    assert_eq!(skipped.len(), skips.len(), "{skipped:?}");
    for (row, (name, reason)) in skipped.iter().zip(skips) {
        assert!(row.entry.starts_with(name) && row.reason.contains(reason), "{row:?}");
    }
}

#[track_caller]
fn assert_refused(file: impl AsRef<[u8]>, cause: &str) {
    let message = try_rows(file).unwrap_err().to_string();
    assert!(message.contains(cause), "{message:?} does not name {cause:?}");
}

fn export(format: ExportFormat, entries: &[Entry]) -> String {
    let (mut writer, mut out) = (Writer::new(format), Vec::new());
    writer.start(&mut out);
    entries.iter().for_each(|entry| writer.entry(entry, &mut out));
    writer.finish(&mut out);
    String::from_utf8(out).unwrap()
}

fn at(time: &str) -> Option<DateTime<Utc>> {
    Some(time.parse().unwrap())
}

fn tags(names: &[&str]) -> Vec<String> {
    names.iter().map(|&name| name.to_owned()).collect()
}

fn tags_of(entries: &[Entry]) -> Vec<String> {
    entries.iter().map(|entry| entry.tags.join("+")).collect()
}

fn states_of(entries: &[Entry]) -> Vec<&'static str> {
    let state = |entry: &Entry| match (entry.unread, entry.archived) {
        (true, false) => "unread",
        (false, true) => "archived",
        (false, false) => "neither",
        (true, true) => "both",
    };
    entries.iter().map(state).collect()
}

/// The bookmark that most fixtures hold, saved at 1700000000.
fn tides() -> Entry {
    Entry {
        url: "https://a.example/tides".into(),
        title: Some("Tides".into()),
        tags: tags(&["sea", "moon"]),
        created: at("2023-11-14T22:13:20Z"),
        ..Entry::default()
    }
}

fn noted_tides() -> Entry {
    Entry { note: "for Tuesday".into(), ..tides() }
}
