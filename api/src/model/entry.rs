//! A whole bookmark, to and from the form that files and the trash hold it in.

use gistmark_formats::{Entry, FetchState, SavedPage};
use gistmark_queue::{Page, SummaryKind};

use super::text::filled;
use super::{Bookmark, BookmarkUrl, Content, Edit, FetchFailure, Link, LinkState, Reading, Status, Tag};
use crate::Result;
use crate::time::Timestamp;

/// A bookmark with all that belongs to it.
#[derive(Debug, Clone)]
pub struct Record {
    pub bookmark: Bookmark,
    pub content: Option<Content>,
    /// A page from the user's browser that no worker has read yet.
    pub unread_html: Option<String>,
}

impl Record {
    /// Checks and sanitises an entry. This takes time: call it off the async threads.
    ///
    /// With `fetch`, the page is to be fetched, unless the entry is gistmark's own and says how that went.
    pub fn from_entry(entry: Entry, fetch: bool, now: Timestamp) -> Result<Self> {
        let url = BookmarkUrl::parse(&entry.url)?;
        let mut bookmark = Bookmark::new(&url, now);
        bookmark.apply(Edit {
            url: None,
            title: entry.title,
            description: entry.description,
            note: Some(entry.note),
            tags: Some(Tag::parse_all(&entry.tags)?),
            unread: Some(entry.unread),
            archived: Some(entry.archived),
            shared: Some(entry.shared),
            created: entry.created.and_then(Timestamp::from_datetime),
        })?;
        bookmark.updated = entry.updated.and_then(Timestamp::from_datetime).unwrap_or(bookmark.created);

        let from_browser = entry.page.from_browser;
        let Reading { details, content } = Reading::new(page_of(entry.page), &url);
        bookmark.page = details;
        bookmark.page.from_browser = from_browser;

        bookmark.status = Status::Pending;
        let unread_html = entry.fetch.and_then(|state| restore_fetch_state(&mut bookmark, state));
        if bookmark.status == Status::Pending && !fetch && unread_html.is_none() {
            (bookmark.status, bookmark.failure) = (Status::Unfetched, None);
        }
        Ok(Self { bookmark, content, unread_html })
    }

    pub fn into_entry(self) -> Entry {
        let Self { bookmark, content, unread_html } = self;
        let (page, link) = (bookmark.page, bookmark.link);
        let (failure_code, failure_message) = bookmark.failure.map(|failure| (failure.code, failure.message)).unzip();
        Entry {
            url: bookmark.url,
            title: bookmark.title,
            description: bookmark.description,
            note: bookmark.note,
            tags: bookmark.tags.iter().map(|tag| tag.name().to_owned()).collect(),
            unread: bookmark.unread,
            archived: bookmark.archived,
            shared: bookmark.shared,
            created: Some(bookmark.created.datetime()),
            updated: Some(bookmark.updated.datetime()),
            page: SavedPage {
                title: page.title,
                description: page.description,
                summary: page.summary,
                summary_written: page.summary_written,
                points: Vec::new(),
                language: page.language,
                site_name: page.site_name,
                author: page.author,
                published: page.published,
                reading_minutes: page.reading_minutes,
                media_type: page.media_type,
                final_url: page.final_url,
                canonical_url: page.canonical_url,
                text: content.as_ref().map(|content| content.text().to_owned()),
                html: content.as_ref().map(|content| content.html().to_owned()),
                from_browser: page.from_browser,
            },
            fetch: Some(FetchState {
                status: bookmark.status.name().to_owned(),
                failure_code,
                failure_message,
                link_state: link.state.name().to_owned(),
                link_checked: link.checked.map(Timestamp::datetime),
                moved_to: link.moved_to,
                unread_html,
            }),
        }
    }
}

/// Gives the browser's page that was waiting to be read, if there was one.
fn restore_fetch_state(bookmark: &mut Bookmark, state: FetchState) -> Option<String> {
    bookmark.status = Status::named(&state.status).unwrap_or(Status::Pending);
    let message = filled(state.failure_message).unwrap_or_default();
    bookmark.failure = filled(state.failure_code).map(|code| FetchFailure { code, message });
    bookmark.link = Link {
        state: LinkState::named(&state.link_state).unwrap_or_default(),
        checked: state.link_checked.and_then(Timestamp::from_datetime),
        moved_to: state.moved_to.and_then(|url| Some(BookmarkUrl::parse(&url).ok()?.shown().to_owned())),
        ..Link::default()
    };
    state.unread_html.filter(|_| bookmark.status == Status::Pending)
}

/// A file's page gets the same checks as a worker's.
fn page_of(saved: SavedPage) -> Page {
    Page {
        summary: saved.summary,
        summary_kind: saved.summary_written.then_some(SummaryKind::Written),
        points: saved.points,
        title: saved.title,
        description: saved.description,
        language: saved.language,
        site_name: saved.site_name,
        author: saved.author,
        published: saved.published,
        reading_minutes: saved.reading_minutes,
        media_type: saved.media_type,
        text: saved.text,
        html: saved.html,
        final_url: saved.final_url,
        moved_to: None,
        canonical_url: saved.canonical_url,
    }
}
