//! Processes one task: fetches its page, reads it, and has a summary written if a model is configured.

use std::io::{self, Read};
use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::time::Duration;

use futures_util::FutureExt;
use gistmark_queue::{Failure, FailureCode, Page, SummaryKind, Task, TaskResult};
use tokio::time::{Instant, timeout_at};
use url::Url;

use crate::document::Document;
use crate::fetch::{Fetcher, RedirectChain};
use crate::parts::PartFetcher;
use crate::read::Readers;
use crate::writer::Writer;
use crate::{Config, SetupError, link, pool};

/// How long a task may take, so that its result is in before the default lease of 120 s ends.
const TASK_TIME: Duration = Duration::from_secs(100);
/// How long before a task's deadline the fetching of later parts stops, so that the parts so far are not lost.
const TIME_AFTER_PARTS: Duration = Duration::from_secs(1);

/// Turns links into summaries. Cheap to clone.
#[derive(Clone)]
pub struct Worker {
    fetcher: Arc<Fetcher>,
    readers: Readers,
    pub(crate) writer: Option<Arc<Writer>>,
    pub(crate) concurrency: usize,
    host_delay: Duration,
    /// How long after the start of a task its later parts may still be fetched.
    time_for_parts: Duration,
    /// How long a leased task may take in all.
    pub(crate) task_time: Duration,
}

impl Worker {
    pub fn new(config: Config) -> Result<Self, SetupError> {
        let readers = Readers::new()?;
        let concurrency = config.concurrency.max(1);
        let writer = |writer| Writer::new(writer, config.writer_concurrency.clamp(1, concurrency));
        Ok(Self {
            fetcher: Arc::new(Fetcher::new(&config, readers.clone())?),
            readers,
            writer: config.writer.clone().map(writer).transpose()?.map(Arc::new),
            concurrency,
            host_delay: config.host_delay,
            // The api renews the lease of a queued task once half of it has passed, so only half is sure to be left.
            time_for_parts: config.fetch_deadline.min(config.lease / 2),
            task_time: TASK_TIME.max(config.lease / 6 * 5),
        })
    }

    /// Fetches and summarises the task's URL, or the page that the task carries. Any failure is in the result.
    pub async fn process(&self, task: &Task) -> TaskResult {
        let mut result = self.extract(task, Instant::now() + TASK_TIME).await;
        self.write_summary(&mut result.page).await;
        result
    }

    /// Summarises a file or a pipe. Its `name` hints at its format, and serves as a title where it has none.
    pub async fn process_file<F: Read>(
        &self,
        name: Option<String>,
        open: impl FnOnce() -> io::Result<F> + Send + 'static,
    ) -> Result<Page, Failure> {
        let unreadable = |error| Failure::new(FailureCode::Unreadable, format!("the file cannot be read: {error}"));
        let load = move || open().and_then(|file| Document::from_file(file, name)).map_err(unreadable);
        let document = tokio::task::spawn_blocking(load).await.map_err(|_| pool::bug())??;
        let mut page = guarded(Instant::now() + TASK_TIME, self.readers.read(document)).await?.into_page();
        self.write_summary(&mut page).await;
        Ok(page)
    }

    /// The task's result, with a summary in the page's own words.
    pub(crate) async fn extract(&self, task: &Task, deadline: Instant) -> TaskResult {
        match (link::parse(&task.url), &task.html) {
            (Err(failure), _) => TaskResult::new(task, Err(failure)),
            (Ok(url), Some(html)) => {
                let document = Document::from_browser(html, link::without_credentials(url));
                TaskResult::new(task, guarded(deadline, self.readers.read(document)).await.map(|read| read.into_page()))
            }
            (Ok(url), None) => self.extract_from_link(task, url, deadline).await,
        }
    }

    /// Replaces the page's summary with one by the language model, if there is a model and it gives one.
    pub(crate) async fn write_summary(&self, page: &mut Page) {
        if let Some(writer) = &self.writer
            && let Ok(Some(written)) = AssertUnwindSafe(writer.summarize(page)).catch_unwind().await
        {
            (page.summary, page.summary_kind) = (Some(written), Some(SummaryKind::Written));
        }
    }

    async fn extract_from_link(&self, task: &Task, url: Url, deadline: Instant) -> TaskResult {
        let now = Instant::now();
        let time_left = deadline.saturating_duration_since(now).saturating_sub(TIME_AFTER_PARTS);
        let parts = PartFetcher {
            fetcher: &self.fetcher,
            readers: &self.readers,
            delay: self.host_delay,
            deadline: now + self.time_for_parts.min(time_left),
        };
        let mut chain = RedirectChain::new(url);
        let reading = async {
            let mut read = self.readers.read(self.fetcher.fetch(&mut chain).await?).await?;
            parts.complete(&mut read.article, &chain).await;
            Ok(read.into_page())
        };
        let outcome = guarded(deadline, reading).await;
        let mut result = TaskResult::new(task, outcome.map(|page| Page { final_url: Some(chain.url.into()), ..page }));
        // A link has moved even if the page at its new address cannot be read.
        result.page.moved_to = chain.moved_to.map(String::from);
        result
    }
}

/// Runs `work`, and turns a missed deadline or a panic into a failure.
async fn guarded<T>(deadline: Instant, work: impl Future<Output = Result<T, Failure>>) -> Result<T, Failure> {
    match timeout_at(deadline, AssertUnwindSafe(work).catch_unwind()).await {
        Ok(outcome) => outcome.unwrap_or_else(|_| Err(pool::bug())),
        Err(_) => Err(Failure::new(FailureCode::Timeout, "the worker's time ran out before the page was read")),
    }
}
