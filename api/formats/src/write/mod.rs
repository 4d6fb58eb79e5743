//! Writes an export, one entry at a time.

mod csv;
mod html;

use std::str::FromStr;

use serde_json::json;

use crate::{
    Entry, Extras,
    conventions::{JSON_FORMAT, JSON_VERSION},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ExportFormat {
    /// Contains every field, so reading it returns the same entries.
    Json,
    /// A Netscape bookmark file, for browsers and other services.
    Html,
    /// For spreadsheets.
    Csv,
}

impl ExportFormat {
    pub const ALL: [Self; 3] = [Self::Json, Self::Html, Self::Csv];

    pub fn media_type(self) -> &'static str {
        match self {
            Self::Json => "application/json",
            Self::Html => "text/html; charset=utf-8",
            Self::Csv => "text/csv; charset=utf-8",
        }
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Html => "html",
            Self::Csv => "csv",
        }
    }
}

#[derive(Debug, thiserror::Error)]
#[error("there is no export format {0:?}; choose json, html or csv")]
pub struct UnknownFormat(String);

impl FromStr for ExportFormat {
    type Err = UnknownFormat;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let format = Self::ALL.into_iter().find(|format| format.extension().eq_ignore_ascii_case(name));
        format.ok_or_else(|| UnknownFormat(name.to_owned()))
    }
}

/// Appends an export to a buffer, which the caller may send and empty between calls.
#[derive(Debug)]
pub struct Writer {
    format: ExportFormat,
    has_entries: bool,
}

impl Writer {
    pub fn new(format: ExportFormat) -> Self {
        Self { format, has_entries: false }
    }

    pub fn start(&self, out: &mut Vec<u8>) {
        self.start_with_extras(&Extras::default(), out);
    }

    /// Like [`Writer::start`], and writes the `extras` if the format is JSON. The other formats have no place for them.
    pub fn start_with_extras(&self, extras: &Extras, out: &mut Vec<u8>) {
        match self.format {
            ExportFormat::Json => {
                out.extend(format!(r#"{{"format":"{JSON_FORMAT}","version":{JSON_VERSION},"#).bytes());
                if !extras.searches.is_empty() {
                    out.extend(format!(r#""searches":{},"#, json!(extras.searches)).bytes());
                }
                if !extras.tags.is_empty() {
                    out.extend(format!(r#""tags":{},"#, json!(extras.tags)).bytes());
                }
                out.extend(br#""bookmarks":["#);
            }
            ExportFormat::Html => out.extend(html::START.bytes()),
            ExportFormat::Csv => csv::header(out),
        }
    }

    pub fn entry(&mut self, entry: &Entry, out: &mut Vec<u8>) {
        match self.format {
            ExportFormat::Json => {
                // Each entry has its own line, so that a reader can skip a damaged entry and resume at the next.
                out.extend_from_slice(if self.has_entries { b",\n  " } else { b"\n  " });
                serde_json::to_writer(out, entry).expect("an entry is plain data, and writing to a Vec cannot fail");
            }
            ExportFormat::Html => out.extend_from_slice(html::entry(entry).as_bytes()),
            ExportFormat::Csv => csv::entry(entry, out),
        }
        self.has_entries = true;
    }

    pub fn finish(&self, out: &mut Vec<u8>) {
        match self.format {
            ExportFormat::Json => out.extend(b"\n]}\n"),
            ExportFormat::Html => out.extend(html::END.bytes()),
            ExportFormat::Csv => {}
        }
    }
}

/// Returns the user's title, or else the page's.
fn shown_title(entry: &Entry) -> &str {
    entry.title.as_deref().or(entry.page.title.as_deref()).unwrap_or_default()
}
