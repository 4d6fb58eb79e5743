//! A bookmark together with its article, and its conversion to and from an entry of an export file.

use gistmark_formats::{Entry, FetchState};

use super::page::MAX_LABEL_BYTES;
use super::strings::truncated;
use super::{Bookmark, BookmarkUrl, Content, Edit, FetchFailure, Link, LinkState, PageData, Status, Tag};
use crate::Result;
use crate::time::Timestamp;

/// A bookmark with the large values that are stored outside its row.
#[derive(Debug, Clone)]
pub struct Record {
    pub bookmark: Bookmark,
    pub content: Option<Content>,
    /// HTML that the user's browser sent and that no worker has read yet.
    pub unread_html: Option<String>,
}

impl From<Bookmark> for Record {
    fn from(bookmark: Bookmark) -> Self {
        Self { bookmark, content: None, unread_html: None }
    }
}

impl Record {
    /// Validates and sanitises an entry. This is slow, so call it on a blocking thread.
    ///
    /// With `fetch`, the bookmark is pending, unless the entry is from gistmark's own export and has a status.
    pub fn from_entry(entry: Entry, fetch: bool, now: Timestamp) -> Result<Self> {
        let Entry {
            url,
            title,
            description,
            note,
            tags,
            unread,
            archived,
            shared,
            created,
            updated,
            page,
            fetch: state,
        } = entry;
        let url = BookmarkUrl::parse(&url)?;
        let mut bookmark = Bookmark::new(&url, now);
        bookmark.apply_without_limits(Edit {
            url: None,
            title,
            description,
            own_description: None,
            note: Some(note),
            tags: Some(Tag::parse_all(&tags)?),
            unread: Some(unread),
            archived: Some(archived),
            shared: Some(shared),
            created: created.and_then(Timestamp::from_datetime),
        })?;
        // Only gistmark's own export has a fetch state. It may hold what an earlier release allowed.
        if state.is_none() {
            bookmark.check_limits(&Bookmark::default())?;
        }
        bookmark.updated = updated.and_then(Timestamp::from_datetime).unwrap_or(bookmark.created);

        let PageData { details, content } = PageData::from_file(page, &url);
        bookmark.page = details;

        bookmark.status = Status::Pending;
        let unread_html = state.and_then(|state| restore_fetch_state(&mut bookmark, state));
        if bookmark.status == Status::Pending && !fetch && unread_html.is_none() {
            bookmark.set_status(Status::Unfetched);
        }
        Ok(Self { bookmark, content, unread_html })
    }

    pub fn into_entry(self) -> Entry {
        // Every field is named, so that a new one cannot be left out of the export by mistake.
        let Bookmark {
            id: _,
            owner_id: _,
            url,
            title,
            description,
            note,
            tags,
            unread,
            archived,
            shared,
            created,
            updated,
            page,
            status,
            failure,
            link,
        } = self.bookmark;
        let (failure_code, failure_message) = failure.map(|failure| (failure.code, failure.message)).unzip();
        Entry {
            url,
            title,
            description,
            note,
            tags: tags.into_iter().map(|tag| tag.0).collect(),
            unread,
            archived,
            shared,
            created: Some(created.datetime()),
            updated: Some(updated.datetime()),
            page: PageData { details: page, content: self.content }.into_file(),
            fetch: Some(FetchState {
                status: status.name().to_owned(),
                failure_code,
                failure_message,
                link_state: link.state.name().to_owned(),
                link_checked: link.checked.map(Timestamp::datetime),
                moved_to: link.moved_to,
                unread_html: self.unread_html,
            }),
        }
    }
}

/// Copies the status, failure and link state to the bookmark. Returns the browser HTML that was waiting to be read.
fn restore_fetch_state(bookmark: &mut Bookmark, state: FetchState) -> Option<String> {
    bookmark.status = Status::named(&state.status).unwrap_or(Status::Pending);
    // A stored message may be a little longer than a label, since the HTTP status is added to it.
    let message = truncated(state.failure_message, 2 * MAX_LABEL_BYTES).unwrap_or_default();
    bookmark.failure = truncated(state.failure_code, MAX_LABEL_BYTES).map(|code| FetchFailure { code, message });
    bookmark.link = Link {
        state: LinkState::named(&state.link_state).unwrap_or_default(),
        checked: state.link_checked.and_then(Timestamp::from_datetime),
        moved_to: state.moved_to.and_then(|url| Some(BookmarkUrl::parse(&url).ok()?.shown().to_owned())),
        ..Link::default()
    };
    state.unread_html
}
