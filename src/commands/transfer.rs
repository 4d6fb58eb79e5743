//! `gistmark import` and `gistmark export`.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Seek};
use std::path::Path;

use anyhow::{Context, Result};
use futures_util::TryStreamExt;
use gistmark_api::store::ImportReport;
use gistmark_api::{ExportFormat, Store};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::database::library;
use super::print;
use crate::cli::Owner;

const MAX_SKIPPED_SHOWN: usize = 20;

pub async fn import(store: &Store, path: &Path, scrape: bool, owner: Owner) -> Result<()> {
    let library = library(store, owner).await?;
    let file = open_seekable(path).with_context(|| format!("cannot read {}", path.display()))?;
    let progress = progress_bar(file.metadata()?.len(), "Importing {wide_bar} {bytes}/{total_bytes}")?;
    let outcome = library.import(progress.wrap_read(file), scrape).await;
    progress.finish_and_clear();
    let report = outcome.with_context(|| format!("cannot import {}", path.display()))?;

    print_report(&report, scrape);
    // A script that reads the output gets the same JSON report as the REST route returns.
    if !io::stdout().is_terminal() {
        print(serde_json::to_string(&report)? + "\n")?;
    }
    Ok(())
}

pub async fn export(store: &Store, format: ExportFormat, owner: Owner) -> Result<()> {
    let library = library(store, owner).await?;
    let progress = if io::stdout().is_terminal() {
        ProgressBar::hidden()
    } else {
        progress_bar(library.stats().await?.total.try_into()?, "Exporting {wide_bar} {pos}/{len}")?
    };
    let mut chunks = std::pin::pin!(library.export(format));
    while let Some(chunk) = chunks.try_next().await? {
        print(&chunk.bytes)?;
        progress.inc(chunk.bookmarks.try_into()?);
    }
    Ok(())
}

/// Opens the file. A pipe is first copied to a temporary file, because detecting the format reads the input twice.
fn open_seekable(path: &Path) -> io::Result<File> {
    let mut pipe: Box<dyn Read> = if path == "-" {
        Box::new(io::stdin())
    } else if path.metadata()?.is_file() {
        return File::open(path);
    } else {
        Box::new(File::open(path)?)
    };
    let mut copy = tempfile::tempfile()?;
    io::copy(&mut pipe, &mut copy)?;
    copy.rewind()?;
    Ok(copy)
}

fn progress_bar(length: u64, template: &str) -> Result<ProgressBar> {
    Ok(ProgressBar::new(length)
        .with_style(ProgressStyle::with_template(template)?)
        .with_finish(ProgressFinish::AndClear))
}

fn print_report(report: &ImportReport, scrape: bool) {
    for skipped in report.skipped.iter().take(MAX_SKIPPED_SHOWN) {
        eprintln!("Skipped {}: {}", skipped.entry.replace(char::is_control, " "), skipped.reason);
    }
    if report.skipped_count > MAX_SKIPPED_SHOWN {
        eprintln!("Skipped {} more.", report.skipped_count - MAX_SKIPPED_SHOWN);
    }
    eprintln!("{} imported, {} there already, {} skipped.", report.imported, report.duplicates, report.skipped_count);
    if scrape && report.imported > 0 {
        eprintln!("The new pages are fetched in the background while the gistmark server runs.");
    }
}
