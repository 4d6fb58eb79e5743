//! Detects a file's format from its content, and reads its rows.

mod binary;
mod html;
mod json;
mod lines;
mod list;
mod source;
mod table;

use std::{
    io::{self, Read, Seek},
    ops::ControlFlow,
};

use self::source::Source;
use crate::{Entry, Extras, ReadError, Skipped};

/// The maximum length of a row. This limit bounds the readers' memory use.
const MAX_ROW_BYTES: usize = 32 << 20;
const TOO_LONG: &str = "it is longer than 32 MiB";
const TRUNCATED: &str = "the file is cut short here, and whatever followed is missing";
const EXPORT_ADVICE: &str = "export your bookmarks as HTML, JSON or CSV, or list one URL a line";

/// Calls `each` for every row of `file`, in order, until it returns `ControlFlow::Break`.
///
/// The file is read from its start, several times: for its encoding, for its layout, and for its rows. Memory
/// grows with the longest row and the number of folders, not with the file.
pub fn read(
    file: impl Read + Seek,
    each: impl FnMut(Result<Entry, Skipped>) -> ControlFlow<()>,
) -> Result<(), ReadError> {
    read_with_extras(file, each).map(drop)
}

/// Like [`read`], and returns what gistmark's own JSON export holds besides bookmarks.
pub fn read_with_extras(
    mut file: impl Read + Seek,
    mut each: impl FnMut(Result<Entry, Skipped>) -> ControlFlow<()>,
) -> Result<Extras, ReadError> {
    let mut sink = Sink { each: &mut each, extras: Extras::default() };
    match read_any(&mut Source::new(&mut file)?, &mut sink) {
        Err(Stop::Failed(error)) => Err(error),
        _ => Ok(sink.extras),
    }
}

fn read_any(source: &mut Source, sink: &mut Sink) -> Result<(), Stop> {
    let head = source.head()?;
    binary::refuse_unless_text(&head)?;
    if json::detect(&head) {
        json::read(source, sink)
    } else if let Some(header) = table::Header::find(&head) {
        table::read(source, &header, sink)
    } else if let Some(layout) = html::Layout::detect(&head)? {
        html::read(source.open()?, layout, sink)
    } else {
        json::refuse_after_preamble(&head)?;
        table::refuse_without_header(&head)?;
        list::read(source, sink)
    }
}

/// Where the readers send their rows.
struct Sink<'a> {
    each: &'a mut dyn FnMut(Result<Entry, Skipped>) -> ControlFlow<()>,
    extras: Extras,
}

impl Sink<'_> {
    fn send(&mut self, row: Result<Entry, Skipped>) -> Result<(), Stop> {
        if (self.each)(row).is_break() { Err(Stop::Requested) } else { Ok(()) }
    }
}

/// Why reading ends before the file does.
enum Stop {
    /// The caller's callback asked to stop.
    Requested,
    Failed(ReadError),
}

impl From<ReadError> for Stop {
    fn from(error: ReadError) -> Self {
        Self::Failed(error)
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Self::Failed(error.into())
    }
}
