//! Detects a document's kind, from its first bytes and then from its declared type, and limits how much of it is read.

use gistmark_queue::{Failure, FailureCode};
use memchr::memmem;

use super::{Labels, charset};

/// How many bytes are used to detect a document's kind.
pub const SNIFF_BYTES: usize = 1024;
pub const MAX_PAGE_BYTES: usize = 10 << 20;
pub const MAX_PDF_BYTES: usize = 50 << 20;

const PDF_MARK: &[u8] = b"%PDF-";
const PAGE_OPENINGS: [&str; 5] = ["<!doctype html", "<html", "<head", "<body", "<title"];

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Kind {
    Html,
    Markdown,
    Text,
    Pdf,
    /// Anything else, with its media type. Its content is not read.
    File(String),
}

impl Kind {
    pub fn sniff(start: &[u8], labels: &Labels) -> Self {
        let start = &start[..start.len().min(SNIFF_BYTES)];
        let claimed = labels.claimed_kind();
        // A PDF may have junk before its mark. A page about PDFs looks the same, so the declared type must agree.
        let is_marked = || claimed == Some(Self::Pdf) && memmem::find(start, PDF_MARK).is_some();
        if start.trim_ascii_start().starts_with(PDF_MARK) || is_marked() {
            return Self::Pdf;
        }
        let text = charset::peek(start, labels).to_ascii_lowercase();
        let text = text.trim_start();
        if PAGE_OPENINGS.iter().any(|opening| text.starts_with(opening)) {
            return Self::Html;
        }
        if is_binary(text) {
            return Self::of_binary(start, claimed);
        }
        let has_markup = text.starts_with('<') && text.contains('>');
        match claimed {
            // XHTML, or a page behind a comment, under a wrong type.
            Some(Self::File(_) | Self::Pdf | Self::Text) if has_markup && text.contains("<html") => Self::Html,
            Some(kind) => kind,
            None if has_markup || ["<html", "<body", "</p>", "</div>"].iter().any(|tag| text.contains(tag)) => {
                Self::Html
            }
            None => Self::Text,
        }
    }

    fn of_binary(start: &[u8], claimed: Option<Self>) -> Self {
        match (infer::get(start), claimed) {
            // Many formats are ZIP files inside, and the sender knows which.
            (found, Some(file @ Self::File(_))) if found.is_none_or(|found| found.extension() == "zip") => file,
            (None, Some(Self::Pdf)) => Self::Pdf,
            (found, _) => Self::File(found.map_or("application/octet-stream", |found| found.mime_type()).to_owned()),
        }
    }

    pub fn media_type(&self) -> &str {
        match self {
            Self::Html => "text/html",
            Self::Markdown => "text/markdown",
            Self::Text => "text/plain",
            Self::Pdf => "application/pdf",
            Self::File(media_type) => media_type,
        }
    }

    /// How many bytes to download. A page is cut at its limit. A cut PDF is useless, so one extra byte is read to find
    /// out whether it is too large.
    pub fn bytes_wanted(&self) -> usize {
        match self {
            Self::Html | Self::Markdown | Self::Text => MAX_PAGE_BYTES,
            Self::Pdf => MAX_PDF_BYTES + 1,
            Self::File(_) => 0,
        }
    }

    pub fn check_size(&self, size: usize) -> Result<(), Failure> {
        if *self == Self::Pdf && size > MAX_PDF_BYTES {
            let message = format!("the PDF is larger than {} MiB, the most that is read", MAX_PDF_BYTES >> 20);
            return Err(Failure::new(FailureCode::TooLarge, message));
        }
        Ok(())
    }
}

/// Whether there are too many control characters for text. In compressed data, one byte in ten is such a character.
fn is_binary(text: &str) -> bool {
    let controls = text.bytes().filter(|byte| matches!(byte, 0..=8 | 0x0e..=0x19 | 0x1c..=0x1f)).count();
    controls > 1 && controls * 40 > text.len()
}
