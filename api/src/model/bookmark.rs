//! A bookmark, its flags and the state of its fetch.

use serde::{Deserialize, Serialize};
use strum::{EnumIter, EnumString, IntoStaticStr};
use utoipa::ToSchema;

use super::{BookmarkUrl, Link, PageDetails, Tag};
use crate::Result;
use crate::time::Timestamp;

/// A saved link. What the user typed is kept apart from what was read from the page, which is in `page`.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Bookmark {
    pub id: i64,
    pub(crate) owner_id: i64,
    pub url: String,
    pub title: Option<String>,
    pub description: Option<String>,
    pub note: String,
    pub tags: Vec<Tag>,
    pub unread: bool,
    pub archived: bool,
    pub shared: bool,
    pub created: Timestamp,
    pub updated: Timestamp,
    pub page: PageDetails,
    pub status: Status,
    pub failure: Option<FetchFailure>,
    pub link: Link,
}

/// A yes-or-no field that the user sets. Edits, filters and bulk actions treat all flags alike.
///
/// In snake case, a flag's name is also the name of its column.
#[derive(Debug, Clone, Copy, PartialEq, Eq, EnumIter, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Flag {
    Unread,
    Archived,
    Shared,
}

/// How far fetching and reading the page has come.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema, EnumString, IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Status {
    Pending,
    Done,
    Failed,
    #[default]
    Unfetched,
}

impl Status {
    pub fn name(self) -> &'static str {
        self.into()
    }

    pub fn named(name: &str) -> Option<Self> {
        name.parse().ok()
    }
}

/// Why the last fetch failed.
#[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
pub struct FetchFailure {
    pub code: String,
    pub message: String,
}

impl Bookmark {
    /// Returns a bookmark that has only its URL, and no id yet.
    pub(crate) fn new(url: &BookmarkUrl, now: Timestamp) -> Self {
        Self { url: url.shown().to_owned(), created: now, updated: now, ..Self::default() }
    }

    pub(crate) fn set_flag(&mut self, flag: Flag, value: bool) {
        match flag {
            Flag::Unread => self.unread = value,
            Flag::Archived => self.archived = value,
            Flag::Shared => self.shared = value,
        }
    }

    /// Sets the status, and clears the failure of the last fetch.
    pub(crate) fn set_status(&mut self, status: Status) {
        self.status = status;
        self.failure = None;
    }

    /// Returns the user's title, or else the page's.
    pub fn shown_title(&self) -> Option<&str> {
        self.title.as_deref().or(self.page.title.as_deref())
    }

    /// Returns the user's description, or else the page's.
    pub fn shown_description(&self) -> Option<&str> {
        self.description.as_deref().or(self.page.description.as_deref())
    }

    /// Returns the text to show as the summary. A description that the user wrote takes the place of the page's summary.
    pub(crate) fn shown_summary(&self) -> Option<&str> {
        self.description.as_deref().or(self.page.summary.as_deref())
    }

    /// Whether the two are equal, apart from the results of link checks.
    pub(crate) fn equals_ignoring_link(&self, other: &Self) -> bool {
        *other == Self { link: other.link.clone(), ..self.clone() }
    }

    pub fn parsed_url(&self) -> Result<BookmarkUrl> {
        BookmarkUrl::parse_any_length(&self.url)
    }

    /// Returns the URL without any user name or password, for whatever is published or sent to another site.
    pub(crate) fn public_url(&self) -> String {
        self.parsed_url().map(|url| url.for_public()).unwrap_or_default()
    }

    pub(crate) fn url_key(&self) -> Result<super::UrlKey> {
        Ok(self.parsed_url()?.key())
    }
}
