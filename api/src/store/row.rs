//! A bookmark as a row of the table `bookmarks`.

use sqlx::any::AnyRow;
use sqlx::{FromRow, Row};

use crate::Result;
use crate::db::{Sql, Value, sql};
use crate::model::{Bookmark, FetchFailure, Link, LinkState, PageDetails, Status, UrlKey};
use crate::search::fold;

/// Enough of a title to sort by.
const TITLE_KEY_CHARS: usize = 80;

/// The start of a query for whole bookmarks, which calls the table `b`.
pub(super) const SELECT: &str = "SELECT b.id, b.owner_id, b.url, b.title, b.description, b.note, b.tags, b.unread, \
    b.archived, b.shared, b.created, b.updated, b.page_title, b.page_description, b.summary, b.summary_written, \
    b.language, b.site_name, b.author, b.published, b.reading_minutes, b.media_type, b.final_url, b.canonical_url, \
    b.has_content, b.from_browser, b.status, b.failure_code, b.failure_message, b.link_state, b.link_checked, \
    b.link_moved_to, b.link_doubts, b.link_answered FROM bookmarks b ";

/// A query for the owner's bookmarks that have any of these URLs.
pub(super) fn with_urls(owner: i64, keys: &[UrlKey]) -> Sql {
    // The plus keeps the planner from walking all that the owner has.
    let query = Sql::from(SELECT).then(sql!("WHERE +b.owner_id = ? AND b.url_key IN ", owner));
    query.then(Sql::list(keys.iter().map(UrlKey::as_bytes)))
}

impl FromRow<'_, AnyRow> for Bookmark {
    fn from_row(row: &AnyRow) -> sqlx::Result<Self> {
        let flag = |column| row.try_get::<i64, _>(column).map(|flag| flag != 0);
        let failure_message: Option<String> = row.try_get("failure_message")?;
        Ok(Self {
            id: row.try_get("id")?,
            owner_id: row.try_get("owner_id")?,
            url: row.try_get("url")?,
            title: row.try_get("title")?,
            description: row.try_get("description")?,
            note: row.try_get("note")?,
            tags: serde_json::from_str(row.try_get("tags")?).map_err(|error| sqlx::Error::Decode(error.into()))?,
            unread: flag("unread")?,
            archived: flag("archived")?,
            shared: flag("shared")?,
            created: row.try_get("created")?,
            updated: row.try_get("updated")?,
            page: PageDetails {
                title: row.try_get("page_title")?,
                description: row.try_get("page_description")?,
                summary: row.try_get("summary")?,
                summary_written: flag("summary_written")?,
                language: row.try_get("language")?,
                site_name: row.try_get("site_name")?,
                author: row.try_get("author")?,
                published: row.try_get("published")?,
                reading_minutes: row.try_get::<Option<i64>, _>("reading_minutes")?.and_then(|n| n.try_into().ok()),
                media_type: row.try_get("media_type")?,
                final_url: row.try_get("final_url")?,
                canonical_url: row.try_get("canonical_url")?,
                has_content: flag("has_content")?,
                from_browser: flag("from_browser")?,
            },
            status: Status::named(row.try_get("status")?).unwrap_or_default(),
            failure: (row.try_get::<Option<String>, _>("failure_code")?)
                .map(|code| FetchFailure { code, message: failure_message.unwrap_or_default() }),
            link: Link {
                state: LinkState::named(row.try_get("link_state")?).unwrap_or_default(),
                checked: row.try_get("link_checked")?,
                moved_to: row.try_get("link_moved_to")?,
                doubts: row.try_get("link_doubts")?,
                answered: flag("link_answered")?,
            },
        })
    }
}

/// Every column but the id, with the value that it has for `bookmark`.
pub(super) fn columns(bookmark: &Bookmark) -> Result<[(&'static str, Value); 35]> {
    let Bookmark { page, link, failure, .. } = bookmark;
    let tags = serde_json::to_string(&bookmark.tags).map_err(|error| sqlx::Error::Encode(error.into()))?;
    Ok([
        ("owner_id", bookmark.owner_id.into()),
        ("url", bookmark.url.as_str().into()),
        ("url_key", bookmark.parsed_url()?.key().as_bytes().into()),
        ("title", bookmark.title.as_deref().into()),
        ("title_key", title_key(bookmark).into()),
        ("description", bookmark.description.as_deref().into()),
        ("note", bookmark.note.as_str().into()),
        ("tags", tags.into()),
        ("unread", bookmark.unread.into()),
        ("archived", bookmark.archived.into()),
        ("shared", bookmark.shared.into()),
        ("created", bookmark.created.into()),
        ("updated", bookmark.updated.into()),
        ("page_title", page.title.as_deref().into()),
        ("page_description", page.description.as_deref().into()),
        ("summary", page.summary.as_deref().into()),
        ("summary_written", page.summary_written.into()),
        ("language", page.language.as_deref().into()),
        ("site_name", page.site_name.as_deref().into()),
        ("author", page.author.as_deref().into()),
        ("published", page.published.as_deref().into()),
        ("reading_minutes", page.reading_minutes.map(i64::from).into()),
        ("media_type", page.media_type.as_deref().into()),
        ("final_url", page.final_url.as_deref().into()),
        ("canonical_url", page.canonical_url.as_deref().into()),
        ("has_content", page.has_content.into()),
        ("from_browser", page.from_browser.into()),
        ("status", bookmark.status.name().into()),
        ("failure_code", failure.as_ref().map(|failure| failure.code.as_str()).into()),
        ("failure_message", failure.as_ref().map(|failure| failure.message.as_str()).into()),
        ("link_state", link.state.name().into()),
        ("link_checked", link.checked.into()),
        ("link_moved_to", link.moved_to.as_deref().into()),
        ("link_doubts", link.doubts.into()),
        ("link_answered", link.answered.into()),
    ])
}

/// What a bookmark sorts by in a list by title.
pub(super) fn title_key(bookmark: &Bookmark) -> String {
    fold(&bookmark.shown_title().unwrap_or(&bookmark.url).chars().take(TITLE_KEY_CHARS).collect::<String>())
}
