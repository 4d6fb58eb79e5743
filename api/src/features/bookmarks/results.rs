//! Stores what a worker has read of a bookmark's page.

use crate::Result;
use crate::features::links;
use crate::model::{Bookmark, Content, FetchResult, LinkCheckResult, Outcome, Purpose};
use crate::store::{Change, articles};
use crate::tasks::AnsweredTask;

/// Handles the result of a task that read a bookmark's page.
pub(crate) async fn handle_result(change: &mut Change<'_>, answer: &AnsweredTask<'_>, purpose: Purpose) -> Result<()> {
    let old = change.load(answer.task.subject).await?;
    let (mut bookmark, content) = apply(change, &old, purpose, &answer.outcome, answer.result).await?;
    store_article(change, &old, content).await?;
    if purpose == Purpose::BrowserPage && matches!(answer.outcome, Outcome::Read(_)) {
        articles::set_browser_html(change.connection(), old.id, None).await?;
    }
    change.update(&old, &mut bookmark).await?;
    log(&bookmark, &answer.outcome, answer.result);
    Ok(())
}

/// Applies a result that no task asked for, as if the bookmark had been fetched.
pub(crate) async fn handle_unrequested_result(
    change: &mut Change<'_>,
    old: &Bookmark,
    result: &FetchResult,
) -> Result<()> {
    let outcome = result.final_outcome();
    let (mut bookmark, content) = apply(change, old, Purpose::Fetch, &outcome, result).await?;
    store_article(change, old, content).await?;
    // A result that arrives twice would otherwise change the time of the last link check.
    if !bookmark.equals_ignoring_link(old) || bookmark.link.state != old.link.state {
        change.update(old, &mut bookmark).await?;
        log(&bookmark, &outcome, result);
    }
    Ok(())
}

async fn apply<'a>(
    change: &mut Change<'_>,
    old: &Bookmark,
    purpose: Purpose,
    outcome: &Outcome<'a>,
    result: &FetchResult,
) -> Result<(Bookmark, Option<&'a Content>)> {
    let network_works = result.link != LinkCheckResult::NoAnswer || links::network_works(change, old).await?;
    let mut bookmark = old.clone();
    let content = bookmark.apply_result(purpose, outcome, &result.link, network_works, change.now);
    Ok((bookmark, content))
}

async fn store_article(change: &mut Change<'_>, bookmark: &Bookmark, content: Option<&Content>) -> Result<()> {
    match content {
        Some(content) => change.set_article(bookmark.id, content.clone()).await,
        None => Ok(()),
    }
}

fn log(bookmark: &Bookmark, outcome: &Outcome, result: &FetchResult) {
    let (bookmark, url) = (bookmark.id, result.url.without_credentials());
    match outcome {
        Outcome::Read(_) => tracing::info!(bookmark, url, "applied a result"),
        Outcome::Failed(failure) => tracing::info!(bookmark, url, failure = failure.message, "applied a result"),
        Outcome::WillRetry(failure) => tracing::info!(bookmark, failure = failure.message, "will try again"),
    }
}
