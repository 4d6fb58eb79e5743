//! A worker's result, and what it does to a bookmark.

use gistmark_queue::{Failure, FailureCode, TaskResult};

use super::page::MAX_LABEL_BYTES;
use super::strings::truncated;
use super::{Bookmark, BookmarkUrl, Content, FetchFailure, LinkCheckResult, LinkState, PageData, Status};
use crate::Result;
use crate::time::Timestamp;

/// A worker's result, validated and sanitised.
#[derive(Debug, Clone)]
pub(crate) struct FetchResult {
    pub url: BookmarkUrl,
    pub task_id: Option<String>,
    pub link: LinkCheckResult,
    pub page: Result<PageData, Failure>,
}

impl FetchResult {
    /// Fails if no bookmark could have the result's URL. This is slow, so call it on a blocking thread.
    pub fn new(result: TaskResult) -> Result<Self> {
        let url = BookmarkUrl::parse_any_length(&result.url)?;
        let mut link = result.failure.as_ref().map_or(LinkCheckResult::Alive, LinkCheckResult::of_failure);
        let mut failure = result.failure;
        if link == LinkCheckResult::Alive {
            link = LinkCheckResult::of_response(&url, result.page.moved_to.as_deref());
            if link == LinkCheckResult::Gone {
                // The worker read the site's front page, which must not replace the page that was saved.
                let code = FailureCode::Other("gone".to_owned());
                failure = Some(Failure::new(code, "the page is gone: its link now leads to a front page"));
            }
        }
        let page = failure.map_or_else(|| Ok(PageData::from_result(result.page, &url)), Err);
        Ok(Self { url, task_id: result.task_id, link, page })
    }

    /// Returns the outcome of this result where no retry follows it.
    pub fn final_outcome(&self) -> Outcome<'_> {
        match &self.page {
            Ok(page) => Outcome::Read(page),
            Err(failure) => Outcome::Failed(failure.clone()),
        }
    }
}

/// What a result means for the task that it answers.
#[derive(Debug)]
pub(crate) enum Outcome<'a> {
    Read(&'a PageData),
    /// The failure is transient, and the task will be sent again.
    WillRetry(&'a Failure),
    Failed(Failure),
}

/// Why a bookmark's page was read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// To store the page, after a save or a refresh.
    Fetch,
    /// To store a page that the user's browser sent.
    BrowserPage,
    /// Only to see whether the link still works.
    LinkCheck,
}

impl Bookmark {
    /// Applies a result, and returns the article to store with the bookmark, if there is a new one.
    ///
    /// `network_works` says whether other hosts have answered recently.
    pub(crate) fn apply_result<'a>(
        &mut self,
        purpose: Purpose,
        outcome: &Outcome<'a>,
        link: &LinkCheckResult,
        network_works: bool,
        now: Timestamp,
    ) -> Option<&'a Content> {
        let mut new_page = None;
        match (purpose, outcome) {
            (_, Outcome::WillRetry(failure)) => {
                // A pending bookmark shows why it is taking longer.
                if self.status == Status::Pending {
                    self.failure = Some((*failure).into());
                }
                return None;
            }
            (Purpose::Fetch | Purpose::LinkCheck, _) if self.page.from_browser => self.set_status(Status::Done),
            (Purpose::LinkCheck, Outcome::Failed(_)) => {}
            // No field of another page may be left over. But an empty result is no reason to give that page up.
            (_, Outcome::Read(page)) if self.page.from_earlier_url && page.details.has_substance() => {
                self.page = page.details.clone();
                self.set_status(Status::Done);
                new_page = Some(*page);
            }
            // A link check must not replace a saved article with whatever the address shows years later.
            (Purpose::LinkCheck, Outcome::Read(_)) if self.status == Status::Done || self.page.has_content => {
                self.set_status(Status::Done);
            }
            (_, Outcome::Read(page)) => {
                self.page.update(page.details.clone());
                self.set_status(Status::Done);
                new_page = Some(*page);
            }
            // Page data from an earlier fetch is kept.
            (_, Outcome::Failed(failure)) => (self.status, self.failure) = (Status::Failed, Some(failure.into())),
        }

        if purpose != Purpose::BrowserPage {
            self.record_link_check(link, network_works, now);
        } else if let Some(page) = new_page {
            // An empty page from the browser must not block every later fetch.
            self.page.from_browser |= page.details.has_substance();
            self.link.record_browser_visit(now);
        }
        new_page?.content.as_ref()
    }

    /// Whether the last task failed because of its workers, so that nothing is known about the page itself.
    pub(crate) fn failed_without_being_read(&self) -> bool {
        let is_workers_fault = |failure: &FetchFailure| ["interrupted", "no_answer"].contains(&failure.code.as_str());
        self.status == Status::Failed && self.failure.as_ref().is_some_and(is_workers_fault)
    }

    fn record_link_check(&mut self, result: &LinkCheckResult, network_works: bool, now: Timestamp) {
        // A page behind a login may look missing or moved to a worker, so such results are ignored until a worker has
        // fetched it once.
        let may_be_private = self.page.from_browser && self.link.state == LinkState::Unknown;
        let result =
            if may_be_private && *result != LinkCheckResult::Alive { &LinkCheckResult::Inconclusive } else { result };
        self.link.record_check(result, network_works, now);
    }
}

impl From<&Failure> for FetchFailure {
    fn from(failure: &Failure) -> Self {
        let code = truncated(Some(failure.code.to_string()), MAX_LABEL_BYTES).unwrap_or_else(|| "unknown".to_owned());
        let message = truncated(Some(failure.message.clone()), MAX_LABEL_BYTES).unwrap_or_else(|| code.clone());
        let message = match failure.status {
            Some(status) if !message.contains(&status.to_string()) => format!("{message} (HTTP {status})"),
            _ => message,
        };
        Self { code, message }
    }
}
