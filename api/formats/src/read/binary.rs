//! Recognises files that people import by mistake, so that the error can say what the file is.

use super::EXPORT_ADVICE;
use crate::ReadError;

/// How many characters at a file's start must be free of control codes. Every export's header is longer than this.
const OPENING_CHARS: usize = 64;
const UNPACK: &str = "unpack it and import the files inside";
const SAVE_AS_CSV: &str = "save the sheet as CSV";

/// Each entry has a file's first bytes, the kind of file that they identify, and advice for the user.
const SIGNATURES: &[(&[u8], &str, &str)] = &[
    (
        b"PK\x03\x04",
        "a ZIP archive or a spreadsheet",
        "unpack it and import the files inside, or save the sheet as CSV",
    ),
    (b"PK\x05\x06", "an empty ZIP archive", EXPORT_ADVICE),
    (b"\x1f\x8b", "a gzip archive", UNPACK),
    (b"\xfd7zXZ", "an xz archive", UNPACK),
    (b"\x28\xb5\x2f\xfd", "a Zstandard archive", UNPACK),
    (b"7z\xbc\xaf", "a 7-Zip archive", UNPACK),
    (b"Rar!\x1a", "a RAR archive", UNPACK),
    (b"\xd0\xcf\x11\xe0", "an Office document", SAVE_AS_CSV),
    (b"SQLite format 3\0", "a SQLite database", "export HTML or JSON from the program that it belongs to"),
    (b"mozLz40\0", "a compressed Firefox backup", "in Firefox's Library, choose Export Bookmarks to HTML"),
    (b"bplist0", "a property list", "in Safari, choose File, Export"),
    (b"%PDF-", "a PDF document", EXPORT_ADVICE),
    (b"{\\rtf", "a rich text document", "save it as plain text"),
    (b"\x89PNG", "a PNG image", EXPORT_ADVICE),
    (b"\xff\xd8\xff", "a JPEG image", EXPORT_ADVICE),
    (b"GIF8", "a GIF image", EXPORT_ADVICE),
    (b"\xff\xfe\0\0", "text in UTF-32", "save it as UTF-8"),
    (b"\0\0\xfe\xff", "text in UTF-32", "save it as UTF-8"),
];

pub fn refuse_by_signature(start: &[u8]) -> Result<(), ReadError> {
    match SIGNATURES.iter().find(|(signature, ..)| start.starts_with(signature)) {
        Some(&(_, kind, advice)) => Err(ReadError::OtherKind { kind, advice }),
        None => Ok(()),
    }
}

/// Refuses an empty or binary file.
///
/// A file counts as binary if it has many control codes (a tenth of random bytes are), including some near its start.
/// So a text file may have a stray control code, or a note with many that was pasted from a terminal.
pub fn refuse_unless_text(head: &str) -> Result<(), ReadError> {
    let is_control = |byte: &u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    let starts_as_text = !head.chars().take(OPENING_CHARS).any(|c| u8::try_from(c).is_ok_and(|byte| is_control(&byte)));
    let controls = head.bytes().filter(is_control).count();
    if head.is_empty() {
        Err(ReadError::Empty)
    } else if !starts_as_text && controls > 2 && controls * 25 > head.chars().count() {
        Err(ReadError::OtherKind { kind: "binary data", advice: EXPORT_ADVICE })
    } else {
        Ok(())
    }
}
