//! Fetches the later parts of an article that its site splits over several pages.

use std::time::Duration;

use gistmark_queue::{Failure, FailureCode};
use gistmark_reader::Article;
use tokio::time::{Instant, sleep, timeout_at};
use url::Url;

use crate::document::Kind;
use crate::fetch::{Fetcher, RedirectChain};
use crate::read::Readers;

const MAX_PARTS: u32 = 10;
/// A result message holds no more than this.
const MAX_ARTICLE_BYTES: usize = 4 << 20;

pub struct PartFetcher<'a> {
    pub fetcher: &'a Fetcher,
    pub readers: &'a Readers,
    /// The pause before each request.
    pub delay: Duration,
    pub deadline: Instant,
}

impl PartFetcher<'_> {
    /// Appends the remaining parts to `article`, whose first part `first` led to. It stops at a part that fails or
    /// comes too late, and keeps those before it.
    pub async fn complete(&self, article: &mut Article, first: &RedirectChain) {
        let mut chain = first.clone();
        for number in 2..=MAX_PARTS {
            let Some(url) = article.next_part.take().and_then(|url| Url::parse(&url).ok()) else { return };
            if article.text.len() + article.html.len() > MAX_ARTICLE_BYTES
                || Instant::now() + self.delay >= self.deadline
            {
                return;
            }
            chain.continue_on_same_host(url);
            match timeout_at(self.deadline, self.fetch(&mut chain, number)).await {
                // A part that repeats an earlier one is not added, which leaves no next part and ends the loop.
                Ok(Ok(part)) => _ = article.append(part),
                Ok(Err(failure)) => tracing::info!(number, "leaving out a part of the article: {failure}"),
                Err(_) => tracing::info!(number, "leaving out a part of the article: the time for parts is used up"),
            }
        }
    }

    async fn fetch(&self, chain: &mut RedirectChain, number: u32) -> Result<Article, Failure> {
        sleep(self.delay).await;
        let document = self.fetcher.fetch(chain).await?;
        if document.kind != Kind::Html {
            return Err(Failure::new(FailureCode::Unreadable, "it is not a web page"));
        }
        self.readers.read_part(document, number).await
    }
}
