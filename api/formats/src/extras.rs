//! What gistmark's JSON export holds besides bookmarks.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Extras {
    pub searches: Vec<SearchEntry>,
    /// Tags that no bookmark has.
    pub tags: Vec<String>,
}

/// A saved search. Each list of tags is separated by spaces.
#[serde_with::skip_serializing_none]
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct SearchEntry {
    pub name: String,
    pub query: String,
    /// Whether a leading minus in `query` excludes in linkding's API too.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub minus_excludes: bool,
    pub any_tags: String,
    pub all_tags: String,
    pub excluded_tags: String,
    pub unread: Option<bool>,
    pub shared: Option<bool>,
    pub created: Option<DateTime<Utc>>,
    pub updated: Option<DateTime<Utc>>,
}
