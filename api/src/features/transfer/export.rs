//! Exports a library, a few bookmarks at a time.

use futures_util::{Stream, stream};
use gistmark_formats::{ExportFormat, Writer};

use super::extras;
use crate::features::search::{self, Cursor};
use crate::model::Record;
use crate::store::{Filter, Sort, articles};
use crate::{Library, Result};

const CHUNK_SIZE_WITH_ARTICLES: usize = 20;
const CHUNK_SIZE: usize = 500;

/// A piece of an export file.
#[derive(Debug)]
pub struct ExportChunk {
    pub bytes: Vec<u8>,
    /// How many bookmarks it holds.
    pub bookmarks: usize,
}

/// Streams the whole library as a file, oldest first. No connection is held while the stream waits for its reader.
pub(crate) fn export(
    library: &Library,
    format: ExportFormat,
) -> impl Stream<Item = Result<ExportChunk>> + Send + use<> {
    let start = Export { library: library.clone(), format, writer: Writer::new(format), after: None };
    stream::try_unfold(Some(start), |export| async {
        let Some(mut export) = export else { return Ok(None) };
        let chunk = export.next_chunk().await?;
        Ok(Some((chunk, export.after.is_some().then_some(export))))
    })
}

struct Export {
    library: Library,
    format: ExportFormat,
    writer: Writer,
    after: Option<Cursor>,
}

impl Export {
    async fn next_chunk(&mut self) -> Result<ExportChunk> {
        let with_articles = matches!(self.format, ExportFormat::Json);
        let size = if with_articles { CHUNK_SIZE_WITH_ARTICLES } else { CHUNK_SIZE };
        let page = search::list(&self.library, &Filter::default(), Sort::Oldest, self.after.as_ref(), size).await?;
        let records = if with_articles {
            articles::load_records(&mut *self.library.reader().await?, page.bookmarks).await?
        } else {
            page.bookmarks.into_iter().map(Record::from).collect()
        };

        let mut chunk = ExportChunk { bytes: Vec::new(), bookmarks: records.len() };
        if self.after.is_none() {
            self.writer.start_with_extras(&extras::export(&self.library).await?, &mut chunk.bytes);
        }
        for record in records {
            self.writer.entry(&record.into_entry(), &mut chunk.bytes);
        }
        self.after = page.next;
        if self.after.is_none() {
            self.writer.finish(&mut chunk.bytes);
        }
        Ok(chunk)
    }
}
