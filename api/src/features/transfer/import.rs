//! Imports a file. One thread reads it, while the rows read so far are stored in batches.

use std::io::{Read, Seek};
use std::ops::ControlFlow;

use gistmark_formats::{Entry, Extras, Skipped};
use tokio::sync::mpsc;

use super::extras;
use crate::features::bookmarks;
use crate::model::Record;
use crate::tasks::Priority;
use crate::time::Timestamp;
use crate::{Error, Library, Result, db};

/// Each commit rewrites most pages of the indexes, so batches grow with the library. Saves wait for a batch, which
/// limits its size.
const MIN_BATCH_ROWS: usize = 1000;
const MAX_BATCH_ROWS: usize = 4000;
/// A statement can bind the values of about 850 bookmarks.
const ROWS_PER_STATEMENT: usize = 250;
const MAX_BATCH_BYTES: usize = 2 * 1024 * 1024;
/// A file of a million bad rows must not make a report of a million lines.
const MAX_REPORTED: usize = 10_000;

/// What became of a file's rows.
#[derive(Debug, Default, serde::Serialize, utoipa::ToSchema)]
pub struct ImportReport {
    pub imported: usize,
    /// Rows whose URL was there already. Their tags and notes were added to that bookmark.
    pub duplicates: usize,
    /// The first 10,000 rows that were not imported.
    #[schema(value_type = Vec<SkippedSchema>)]
    pub skipped: Vec<Skipped>,
    pub skipped_count: usize,
}

#[derive(utoipa::ToSchema)]
#[schema(as = Skipped)]
#[expect(dead_code, reason = "it only describes a type of another crate")]
struct SkippedSchema {
    entry: String,
    reason: String,
}

impl ImportReport {
    pub(super) fn skip_named(&mut self, name: &str, error: &Error) {
        self.skip(skipped(name, error));
    }

    fn skip(&mut self, skipped: Skipped) {
        self.skipped_count += 1;
        if self.skipped.len() < MAX_REPORTED {
            self.skipped.push(skipped);
        }
    }
}

type Batch = Vec<Result<Record, Skipped>>;

/// Imports a file of any known format. With `fetch`, the pages are fetched in the background afterwards.
///
/// What was stored before an error stays, and importing the file again adds only the rest.
pub(crate) async fn import(
    library: &Library,
    file: impl Read + Seek + Send + 'static,
    fetch: bool,
) -> Result<ImportReport> {
    let (sender, mut batches) = mpsc::channel(1);
    let now = library.now();
    let reading = tokio::task::spawn_blocking(move || read_batches(file, fetch, now, &sender));
    let mut report = ImportReport::default();
    while let Some(batch) = batches.recv().await {
        import_batch(library, batch, &mut report).await?;
    }
    extras::import(library, reading.await??, &mut report).await?;
    Ok(report)
}

async fn import_batch(library: &Library, batch: Batch, report: &mut ImportReport) -> Result<()> {
    let records: Vec<Record> = batch.into_iter().filter_map(|row| row.map_err(|row| report.skip(row)).ok()).collect();
    let urls: Vec<String> = records.iter().map(|record| record.bookmark.url.clone()).collect();
    let mut change = library.change().await?;
    db::enlarge_cache(change.connection()).await?;
    let (mut records, mut outcomes) = (records.into_iter().peekable(), Vec::new());
    while records.peek().is_some() {
        let some = records.by_ref().take(ROWS_PER_STATEMENT).collect();
        outcomes.extend(bookmarks::insert_or_merge(&mut change, library.owner, some, Priority::Background).await?);
    }
    change.commit().await?;
    for (url, outcome) in urls.iter().zip(outcomes) {
        match outcome {
            Ok(saved) if saved.is_new => report.imported += 1,
            Ok(_) => report.duplicates += 1,
            Err(error) => report.skip_named(url, &error),
        }
    }
    Ok(())
}

fn read_batches(file: impl Read + Seek, fetch: bool, now: Timestamp, batches: &mpsc::Sender<Batch>) -> Result<Extras> {
    let (mut batch, mut bytes, mut rows) = (Vec::new(), 0, 0);
    let outcome = gistmark_formats::read_with_extras(file, |row| {
        bytes += row.as_ref().map_or(0, size_in_bytes);
        batch.push(row.and_then(|entry| {
            let name =
                if entry.url.trim().is_empty() { entry.title.clone().unwrap_or_default() } else { entry.url.clone() };
            Record::from_entry(entry, fetch, now).map_err(|error| skipped(&name, &error))
        }));
        rows += 1;
        if batch.len() < (rows / 5).clamp(MIN_BATCH_ROWS, MAX_BATCH_ROWS) && bytes < MAX_BATCH_BYTES {
            return ControlFlow::Continue(());
        }
        bytes = 0;
        match batches.blocking_send(std::mem::take(&mut batch)) {
            Ok(()) => ControlFlow::Continue(()),
            Err(_storing_has_stopped) => ControlFlow::Break(()),
        }
    });
    // If the receiver is gone, the caller has an error of its own to report.
    let _ = batches.blocking_send(batch);
    outcome.map_err(|error| Error::invalid("file", error.to_string()))
}

fn size_in_bytes(entry: &Entry) -> usize {
    let long = [&entry.page.text, &entry.page.html, &entry.title, &entry.description];
    let unread_html = entry.fetch.iter().filter_map(|state| state.unread_html.as_ref());
    let texts =
        long.into_iter().flatten().chain(unread_html).chain(&entry.page.points).chain([&entry.url, &entry.note]);
    // Each level of a tag is a row of the tag index.
    let tags = entry.tags.iter().map(|tag| tag.len() * (1 + tag.matches('/').count()));
    texts.map(String::len).chain(tags).sum()
}

fn skipped(name: &str, error: &Error) -> Skipped {
    Skipped { entry: format!("{name:.200}"), reason: error.to_string() }
}
