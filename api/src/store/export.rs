//! Exporting a library, a few bookmarks at a time.

use std::collections::HashMap;

use futures_util::{Stream, stream};
use gistmark_formats::{ExportFormat, Writer};

use super::{Cursor, Filter, Library, Sort};
use crate::Result;
use crate::db::{Connection, Sql, sql};
use crate::model::{Bookmark, Content, Record, Status};

const WITH_ARTICLES_AT_ONCE: usize = 20;
const WITHOUT_ARTICLES_AT_ONCE: usize = 500;

struct Article {
    bookmark_id: i64,
    content: Content,
}

/// The bookmarks, each with its article and any browser's page that waits to be read.
pub(super) async fn with_belongings(connection: &mut Connection, bookmarks: Vec<Bookmark>) -> Result<Vec<Record>> {
    let ids_where = |wanted: fn(&Bookmark) -> bool| -> Vec<i64> {
        bookmarks.iter().filter(|bookmark| wanted(bookmark)).map(|bookmark| bookmark.id).collect()
    };
    let (read, pending) = (ids_where(|b| b.page.has_content), ids_where(|b| b.status == Status::Pending));
    let (mut contents, mut pages) = (HashMap::new(), HashMap::new());
    if !read.is_empty() {
        let query = sql!("SELECT bookmark_id, text, html FROM contents WHERE bookmark_id IN ").then(Sql::list(read));
        contents.extend(query.all::<Article>(connection).await?.into_iter().map(|row| (row.bookmark_id, row.content)));
    }
    if !pending.is_empty() {
        let query = sql!("SELECT bookmark_id, html FROM tasks WHERE html IS NOT NULL AND bookmark_id IN ");
        pages.extend(query.then(Sql::list(pending)).all::<(i64, String)>(connection).await?);
    }
    let record = |bookmark: Bookmark| Record {
        content: contents.remove(&bookmark.id),
        unread_html: pages.remove(&bookmark.id),
        bookmark,
    };
    Ok(bookmarks.into_iter().map(record).collect())
}

/// A piece of an export file.
#[derive(Debug)]
pub struct ExportChunk {
    pub bytes: Vec<u8>,
    /// How many bookmarks it holds.
    pub bookmarks: usize,
}

impl Library {
    /// The whole library as a file, oldest first. No connection is held while the reader of the stream dawdles.
    pub fn export(&self, format: ExportFormat) -> impl Stream<Item = Result<ExportChunk>> + Send + use<> {
        let start = Export { library: self.clone(), format, writer: Writer::new(format), after: None };
        stream::try_unfold(Some(start), |export| async {
            let Some(mut export) = export else { return Ok(None) };
            let chunk = export.next_chunk().await?;
            Ok(Some((chunk, export.after.is_some().then_some(export))))
        })
    }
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
        let size = if with_articles { WITH_ARTICLES_AT_ONCE } else { WITHOUT_ARTICLES_AT_ONCE };
        let page = self.library.list(&Filter::default(), Sort::Oldest, self.after.as_ref(), size).await?;
        let records = if with_articles {
            with_belongings(&mut *self.library.reader().await?, page.bookmarks).await?
        } else {
            page.bookmarks.into_iter().map(|bookmark| Record { bookmark, content: None, unread_html: None }).collect()
        };

        let mut chunk = ExportChunk { bytes: Vec::new(), bookmarks: records.len() };
        if self.after.is_none() {
            self.writer.start(&mut chunk.bytes);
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

crate::db::columns!(Article { bookmark_id, content });
crate::db::columns!(Content { text, html });
