//! A bookmark in the form in which it is imported and exported.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};

/// A bookmark read from a file or about to be written to one. Its JSON form is gistmark's own export format.
#[serde_with::skip_serializing_none]
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Entry {
    /// The URL as it appears in the file. The api validates it, and adds a missing scheme.
    pub url: String,
    /// The user's title. `description` and `note` are also the user's; the page's own metadata is in `page`.
    pub title: Option<String>,
    pub description: Option<String>,
    pub note: String,
    pub tags: Vec<String>,
    pub unread: bool,
    pub archived: bool,
    pub shared: bool,
    pub created: Option<DateTime<Utc>>,
    pub updated: Option<DateTime<Utc>>,
    /// What another tool, or gistmark, had read from the page.
    pub page: SavedPage,
    /// Present only in gistmark's JSON export. Importing restores this state instead of fetching the page again.
    pub fetch: Option<FetchState>,
}

/// What was read from a bookmark's page.
#[serde_with::skip_serializing_none]
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct SavedPage {
    pub title: Option<String>,
    pub description: Option<String>,
    pub summary: Option<String>,
    /// Whether a language model wrote the summary.
    pub summary_written: bool,
    /// A list's entries, a guide's steps or a product's facts.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub points: Vec<String>,
    pub language: Option<String>,
    pub site_name: Option<String>,
    pub author: Option<String>,
    pub published: Option<String>,
    pub reading_minutes: Option<u32>,
    pub media_type: Option<String>,
    pub final_url: Option<String>,
    pub canonical_url: Option<String>,
    pub text: Option<String>,
    /// The article's HTML, which has not been sanitised.
    pub html: Option<String>,
    /// Whether the page came from the user's browser, not from a fetch.
    pub from_browser: bool,
    /// Whether the page was read before the bookmark's URL was edited.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub from_earlier_url: bool,
}

/// The state of a bookmark's fetch and link check.
#[serde_with::skip_serializing_none]
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct FetchState {
    /// `pending`, `done`, `failed` or `unfetched`.
    pub status: String,
    pub failure_code: Option<String>,
    pub failure_message: Option<String>,
    /// `unknown`, `alive`, `moved` or `dead`.
    pub link_state: String,
    pub link_checked: Option<DateTime<Utc>>,
    pub moved_to: Option<String>,
    /// A page sent by the user's browser that no worker has read yet.
    pub unread_html: Option<String>,
}
