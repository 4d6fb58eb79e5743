//! Adds bookmarks to a library. A URL that is saved already is merged into the bookmark that has it.

use std::collections::{HashMap, HashSet};

use super::fetch::request_page;
use crate::model::{Bookmark, BookmarkUrl, Edit, PageRequest, Record, Status, UrlKey};
use crate::store::{Change, articles, row};
use crate::tasks::Priority;
use crate::{Library, Result};

/// Where a saved link's page comes from.
#[derive(Debug, Clone, PartialEq)]
pub enum Source {
    Fetch,
    /// The HTML of the page as the user's browser has it.
    Browser(String),
    Nowhere,
}

#[derive(Debug)]
pub struct Saved {
    pub bookmark: Bookmark,
    /// False if the URL was saved before.
    pub is_new: bool,
}

/// Saves a link. If it was saved before, `details` is added to that bookmark and nothing is lost.
pub(crate) async fn save(library: &Library, url: &BookmarkUrl, details: Edit, source: Source) -> Result<Saved> {
    let flags = details.flags();
    let fill = |new: &mut Bookmark| new.apply(details);
    save_with(library, url, fill, source, |existing, new| {
        // The new bookmark has no page yet, so the merge leaves nothing else to store.
        let _ = existing.merge(new.into())?;
        existing.set_flags(&flags);
        Ok(())
    })
    .await
}

/// Like [`save`], but the caller says how to `fill` in the new bookmark, and how to `combine` an existing one with it.
pub(crate) async fn save_with(
    library: &Library,
    url: &BookmarkUrl,
    fill: impl FnOnce(&mut Bookmark) -> Result<()>,
    source: Source,
    combine: impl FnOnce(&mut Bookmark, Bookmark) -> Result<()>,
) -> Result<Saved> {
    let mut change = library.change().await?;
    let mut new = Bookmark::new(url, change.now);
    fill(&mut new)?;

    let saved = if let Some(old) = library.load_by_url(change.connection(), &[url.key()]).await?.pop() {
        let mut bookmark = old.clone();
        combine(&mut bookmark, new)?;
        let request = match source {
            Source::Browser(html) => Some(PageRequest::BrowserHtml(html)),
            Source::Fetch if old.status != Status::Done => Some(PageRequest::Fetch),
            Source::Fetch | Source::Nowhere => None,
        };
        if let Some(request) = request {
            request_page(&mut change, &mut bookmark, request, Priority::Now).await?;
        }
        change.update(&old, &mut bookmark).await?;
        Saved { bookmark, is_new: false }
    } else {
        if source != Source::Nowhere {
            new.set_status(Status::Pending);
        }
        let unread_html = if let Source::Browser(html) = source { Some(html) } else { None };
        let record = Record { unread_html, ..new.into() };
        let bookmark = change.insert(library.owner, vec![record], Priority::Now).await?.pop();
        Saved { bookmark: bookmark.ok_or(sqlx::Error::RowNotFound)?, is_new: true }
    };
    change.commit().await?;
    tracing::info!(bookmark = saved.bookmark.id, is_new = saved.is_new, "saved");
    Ok(saved)
}

/// Inserts the records whose URLs are new to `owner`, and merges each of the others into the bookmark with its URL.
///
/// Returns an outcome for each record, in order. A record that cannot be merged does not affect the others.
pub(crate) async fn insert_or_merge(
    change: &mut Change<'_>,
    owner: i64,
    records: Vec<Record>,
    priority: Priority,
) -> Result<Vec<Result<Saved>>> {
    let keys: Vec<UrlKey> = records.iter().map(|record| record.bookmark.url_key()).collect::<Result<_>>()?;
    let mut stored = HashMap::new();
    for bookmark in row::with_urls(change.connection(), &[owner], &keys).await? {
        stored.insert(bookmark.url_key()?, bookmark);
    }

    let (mut new, mut new_keys, mut duplicates) = (Vec::new(), Vec::new(), HashMap::new());
    let mut seen: HashSet<UrlKey> = stored.keys().copied().collect();
    for (position, (record, &key)) in records.into_iter().zip(&keys).enumerate() {
        if seen.insert(key) {
            new.push(record);
            new_keys.push(key);
        } else {
            duplicates.insert(position, record);
        }
    }
    stored.extend(new_keys.into_iter().zip(change.insert(owner, new, priority).await?));

    let mut outcomes = Vec::with_capacity(keys.len());
    for (position, key) in keys.iter().enumerate() {
        let bookmark = stored.get_mut(key).ok_or(sqlx::Error::RowNotFound)?;
        let Some(copy) = duplicates.remove(&position) else {
            outcomes.push(Ok(Saved { bookmark: bookmark.clone(), is_new: true }));
            continue;
        };
        let mut merged = bookmark.clone();
        match merge_copy(change, &mut merged, copy, priority).await {
            Err(error @ crate::Error::Invalid { .. }) => outcomes.push(Err(error)),
            outcome => {
                outcome?;
                change.update(bookmark, &mut merged).await?;
                bookmark.clone_from(&merged);
                outcomes.push(Ok(Saved { bookmark: merged, is_new: false }));
            }
        }
    }
    Ok(outcomes)
}

/// Merges a copy into a bookmark, and stores any resulting article or task. The caller stores the bookmark.
pub(crate) async fn merge_copy(
    change: &mut Change<'_>,
    bookmark: &mut Bookmark,
    copy: Record,
    priority: Priority,
) -> Result<()> {
    let effects = bookmark.merge(copy)?;
    if let Some(content) = effects.content {
        change.set_article(bookmark.id, content).await?;
    }
    let mut request = (effects.was_pending && bookmark.status == Status::Unfetched).then_some(PageRequest::Fetch);
    // Browser HTML that the bookmark has of its own stays.
    if let Some(html) = effects.unread_html
        && articles::browser_html(change.connection(), bookmark.id).await?.is_none()
    {
        request = Some(PageRequest::BrowserHtml(html));
    }
    match request {
        Some(request) => request_page(change, bookmark, request, priority).await,
        None => Ok(()),
    }
}
