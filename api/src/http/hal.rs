//! Bookmarks and lists as the API shows them.

use std::collections::BTreeMap;

use axum::http::Uri;
use chrono::{DateTime, Utc};
use serde::Serialize;
use utoipa::ToSchema;

use crate::PublicUrl;
use crate::model::{Bookmark, FetchFailure, LinkState, Status, Tag};
use crate::search::Piece;
use crate::store::Cursor;

#[derive(Serialize, ToSchema)]
pub(super) struct Href {
    href: String,
    /// Whether `href` is a URI template.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[schema(required = false)]
    templated: bool,
}

/// Absolute links, by relation.
#[derive(Serialize, ToSchema)]
pub(super) struct Links(BTreeMap<&'static str, Href>);

impl Links {
    pub fn new<'a>(base: &PublicUrl, paths: impl IntoIterator<Item = (&'static str, &'a str)>) -> Self {
        let link = |path: &str| Href { href: base.join(path), templated: path.contains("{?") };
        Self(paths.into_iter().map(|(relation, path)| (relation, link(path))).collect())
    }

    /// The links of one page of the list at `uri`.
    pub fn of_page(base: &PublicUrl, uri: &Uri, next: Option<&Cursor>) -> Self {
        let with_cursor = |cursor: Option<String>| {
            let pairs = url::form_urlencoded::parse(uri.query().unwrap_or_default().as_bytes());
            let mut query = url::form_urlencoded::Serializer::new(String::new());
            query.extend_pairs(pairs.filter(|(name, _)| cursor.is_none() || name != "cursor"));
            let query = query.extend_pairs(cursor.iter().map(|cursor| ("cursor", cursor))).finish();
            format!("{}{}{query}", uri.path(), if query.is_empty() { "" } else { "?" })
        };
        let (own, next) = (with_cursor(None), next.map(|cursor| with_cursor(Some(cursor.encode()))));
        Self::new(
            base,
            [("self", &*own), ("search", "/bookmarks/search")]
                .into_iter()
                .chain(next.as_deref().map(|next| ("next", next))),
        )
    }
}

/// A resource that is only links.
#[derive(Serialize, ToSchema)]
pub(super) struct Directory {
    #[serde(rename = "_links")]
    pub links: Links,
}

#[derive(Serialize, ToSchema)]
#[schema(as = Bookmark)]
pub(super) struct BookmarkView {
    id: i64,
    url: String,
    /// The user's, or else the page's.
    title: Option<String>,
    /// The user's, or else the page's.
    description: Option<String>,
    note: String,
    #[schema(value_type = Vec<String>)]
    tags: Vec<Tag>,
    unread: bool,
    archived: bool,
    shared: bool,
    summary: Option<String>,
    /// `extracted` from the page, or `written` by a language model.
    summary_kind: Option<&'static str>,
    status: Status,
    failure: Option<FetchFailure>,
    site_name: Option<String>,
    author: Option<String>,
    published: Option<String>,
    language: Option<String>,
    reading_minutes: Option<u32>,
    media_type: Option<String>,
    has_content: bool,
    from_browser: bool,
    link: LinkView,
    created: DateTime<Utc>,
    updated: DateTime<Utc>,
    /// In search results, a passage that holds the words.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub excerpt: Option<Vec<Piece>>,
    #[serde(rename = "_links")]
    links: Links,
}

#[derive(Serialize, ToSchema)]
#[schema(as = Link)]
struct LinkView {
    state: LinkState,
    checked: Option<DateTime<Utc>>,
    moved_to: Option<String>,
}

impl BookmarkView {
    pub fn new(bookmark: Bookmark, base: &PublicUrl) -> Self {
        let Bookmark { page, link, .. } = bookmark;
        let summary_kind = if page.summary_written { "written" } else { "extracted" };
        Self {
            id: bookmark.id,
            url: bookmark.url,
            title: bookmark.title.or(page.title),
            description: bookmark.description.or(page.description),
            note: bookmark.note,
            tags: bookmark.tags,
            unread: bookmark.unread,
            archived: bookmark.archived,
            shared: bookmark.shared,
            summary_kind: page.summary.is_some().then_some(summary_kind),
            summary: page.summary,
            status: bookmark.status,
            failure: bookmark.failure,
            site_name: page.site_name,
            author: page.author,
            published: page.published,
            language: page.language,
            reading_minutes: page.reading_minutes,
            media_type: page.media_type,
            has_content: page.has_content,
            from_browser: page.from_browser,
            link: LinkView {
                state: link.state,
                checked: link.checked.map(|time| time.datetime()),
                moved_to: link.moved_to,
            },
            created: bookmark.created.datetime(),
            updated: bookmark.updated.datetime(),
            excerpt: None,
            links: Links::new(base, [("self", &*format!("/bookmarks/{}", bookmark.id))]),
        }
    }
}

/// One page of a list.
#[derive(Serialize, ToSchema)]
pub(super) struct List<T> {
    #[serde(rename = "_embedded")]
    #[schema(inline)]
    embedded: Embedded<T>,
    #[serde(rename = "_links")]
    links: Links,
}

#[derive(Serialize, ToSchema)]
struct Embedded<T> {
    bookmarks: Vec<T>,
}

impl<T> List<T> {
    pub fn new(bookmarks: impl IntoIterator<Item = T>, links: Links) -> Self {
        Self { embedded: Embedded { bookmarks: bookmarks.into_iter().collect() }, links }
    }
}
