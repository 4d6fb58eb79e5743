//! Readers and writers of bookmark export files. `docs/using/import-export.md` lists the formats.
//!
//! ```
//! use std::{io::Cursor, ops::ControlFlow};
//!
//! use gistmark_formats::{ExportFormat, Writer, read};
//!
//! let mut html = Vec::new();
//! let mut writer = Writer::new(ExportFormat::Html);
//! writer.start(&mut html);
//! read(Cursor::new("title,url\nTides,https://example.com/tides"), |row| {
//!     match row {
//!         Ok(entry) => writer.entry(&entry, &mut html),
//!         Err(skipped) => eprintln!("{}: {}", skipped.entry, skipped.reason),
//!     }
//!     ControlFlow::Continue(())
//! })?;
//! writer.finish(&mut html);
//! assert!(String::from_utf8_lossy(&html).contains(">Tides</A>"));
//! # Ok::<(), gistmark_formats::ReadError>(())
//! ```

mod conventions;
mod entry;
mod error;
mod extras;
mod read;
mod record;
mod write;

pub use entry::{Entry, FetchState, SavedPage};
pub use error::{ReadError, Skipped};
pub use extras::{Extras, SearchEntry};
pub use read::{read, read_with_extras};
pub use write::{ExportFormat, UnknownFormat, Writer};
