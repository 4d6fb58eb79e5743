//! Checks that every row of any file is imported or skipped with a reason, and that imported rows survive an export.

#![no_main]

use std::io::Cursor;
use std::ops::ControlFlow;

use gistmark_api::Timestamp;
use gistmark_api::model::Record;
use gistmark_formats::{Entry, ExportFormat, ReadError, Writer, read};

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let library = import(file);
    if library.is_empty() {
        return;
    }
    for format in ExportFormat::ALL {
        let restored = import(&export(format, &library));
        assert_eq!(restored.len(), library.len(), "{format:?}: {library:?}");
        for (restored, entry) in restored.iter().zip(&library) {
            assert_eq!((&restored.url, &restored.tags), (&entry.url, &entry.tags), "{format:?}");
            if format == ExportFormat::Json {
                assert_eq!(without_html(restored), without_html(entry));
            }
        }
    }
});

/// Returns the file's bookmarks, as the store would hold them.
fn import(file: &[u8]) -> Vec<Entry> {
    let mut library = Vec::new();
    let outcome = read(Cursor::new(file), |row| {
        match row {
            Ok(entry) => library.extend(Record::from_entry(entry, false, Timestamp(1 << 50)).map(Record::into_entry)),
            Err(skipped) => assert!(!skipped.entry.is_empty() && !skipped.reason.is_empty(), "{skipped:?}"),
        }
        ControlFlow::Continue(())
    });
    assert!(!matches!(outcome, Err(ReadError::Io(_))), "{outcome:?}");
    library
}

fn export(format: ExportFormat, library: &[Entry]) -> Vec<u8> {
    let (mut writer, mut file) = (Writer::new(format), Vec::new());
    writer.start(&mut file);
    library.iter().for_each(|entry| writer.entry(entry, &mut file));
    writer.finish(&mut file);
    file
}

/// Removes the HTML before a comparison, because malformed markup may be nested differently each time it is parsed.
fn without_html(entry: &Entry) -> Entry {
    let mut entry = entry.clone();
    entry.page.html = None;
    entry
}
