//! Reads a document according to its kind, away from the async threads.

mod markdown;

use std::num::NonZero;
use std::sync::Arc;

use gistmark_queue::{Failure, FailureCode, Page};
use gistmark_reader::{Article, Unreadable, read_html, read_part, read_text};

use crate::document::{self, Document, Kind};
use crate::pdf::PdfReader;
use crate::pool::Pool;

/// Reading a page takes many times its size in memory, so pages past this size are read one at a time.
const LARGE_PAGE_BYTES: usize = 2 << 20;

#[derive(Clone)]
pub struct Readers {
    ordinary: Pool,
    large: Pool,
    pdf: Arc<PdfReader>,
}

impl Readers {
    pub fn new() -> std::io::Result<Self> {
        let cores = std::thread::available_parallelism().map_or(1, NonZero::get);
        Ok(Self { ordinary: Pool::new("reader", cores)?, large: Pool::new("large-reader", 1)?, pdf: Arc::default() })
    }

    /// The pool, for other short CPU-bound work.
    pub fn pool(&self) -> &Pool {
        &self.ordinary
    }

    pub async fn read(&self, document: Document) -> Result<ReadDocument, Failure> {
        document.kind.check_size(document.size)?;
        let media_type = document.kind.media_type().to_owned();
        let file_name = document.labels.file_name.clone();
        let mut article = match document.kind {
            Kind::File(_) => Article::default(),
            Kind::Pdf => self.read_pdf(document).await?,
            _ => self.pool_for(document.size).run(move || read_textual(document, 1)).await?,
        };
        // A page's last path segment, such as `index.php`, is not a name that anyone gave it.
        if media_type != Kind::Html.media_type() {
            article.title = article.title.or(file_name);
        }
        Ok(ReadDocument { article, media_type })
    }

    /// Reads the web page that is part `number` of its article.
    pub async fn read_part(&self, document: Document, number: u32) -> Result<Article, Failure> {
        self.pool_for(document.size).run(move || read_textual(document, number)).await
    }

    async fn read_pdf(&self, document: Document) -> Result<Article, Failure> {
        let pdf = self.pdf.read(document.body, document.size).await?;
        let title = pdf.title(document.labels.file_name.as_deref());
        let article = self.pool_for(pdf.text.len()).run(move || Ok(read_text(&pdf.text))).await?;
        Ok(Article { title, author: pdf.author, description: pdf.subject, ..article })
    }

    fn pool_for(&self, size: usize) -> &Pool {
        if size > LARGE_PAGE_BYTES { &self.large } else { &self.ordinary }
    }
}

fn read_textual(document: Document, part: u32) -> Result<Article, Failure> {
    let Document { kind, labels, body, size, .. } = document;
    let bytes = body.into_content(size.min(kind.bytes_wanted()))?;
    let text = document::decode(&bytes, &kind, &labels);
    match kind {
        Kind::Html => match &labels.url {
            Some(url) => read_part(&text, url, part).map_err(failure_of),
            None => read_html(&text, None).map_err(failure_of),
        },
        Kind::Markdown => Ok(markdown::read(&text, labels.url.as_ref())),
        _ => Ok(read_text(&text)),
    }
}

fn failure_of(why: Unreadable) -> Failure {
    let code = match why {
        Unreadable::Challenge => FailureCode::Challenge,
        Unreadable::ConsentWall => FailureCode::ConsentWall,
        Unreadable::ErrorPage => FailureCode::ErrorPage,
        Unreadable::NeedsScripts => FailureCode::NeedsScripts,
        Unreadable::TooComplex => FailureCode::TooLarge,
    };
    Failure::new(code, why.to_string())
}

pub struct ReadDocument {
    pub article: Article,
    media_type: String,
}

impl ReadDocument {
    pub fn into_page(self) -> Page {
        let Self { article, media_type } = self;
        let unless_empty = |text: String| Some(text).filter(|text| !text.is_empty());
        Page {
            summary: article.summary,
            points: article.points,
            title: article.title,
            description: article.description,
            language: article.language,
            site_name: article.site_name,
            author: article.author,
            published: article.published,
            reading_minutes: article.reading_minutes,
            media_type: Some(media_type),
            text: unless_empty(article.text),
            html: unless_empty(article.html),
            canonical_url: article.canonical_url,
            ..Page::default()
        }
    }
}
