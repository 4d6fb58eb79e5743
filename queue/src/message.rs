//! The two messages. `docs/developing/messages.md` describes them for authors of other workers.

use serde::{Deserialize, Deserializer, Serialize};
use serde_json::Value;

use crate::Failure;

/// A request to fetch and summarise one URL.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Task {
    pub url: String,
    /// Opaque. A worker copies it into its result, by which a stale result is known.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub task_id: Option<String>,
    /// The page as a user's browser has it, to be read in place of a fetch.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub html: Option<String>,
}

impl Task {
    /// The id by which logs follow a bookmark from its save to its result. gistmark's task ids start with it.
    pub fn bookmark_id(&self) -> Option<i64> {
        self.task_id.as_deref()?.split_once('.')?.0.parse().ok()
    }
}

/// A worker's answer to a [`Task`]: a summary, or a failure in its place.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct TaskResult {
    pub url: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub task_id: Option<String>,
    #[serde(flatten)]
    pub page: Page,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub failure: Option<Failure>,
}

impl TaskResult {
    /// The answer to `task`.
    pub fn new(task: &Task, outcome: Result<Page, Failure>) -> Self {
        let (page, failure) = match outcome {
            // The contract requires a summary of every success, even where the page has nothing to say.
            Ok(page) => (Page { summary: Some(page.summary.unwrap_or_default()), ..page }, None),
            Err(failure) => (Page::default(), Some(failure)),
        };
        Self { url: task.url.clone(), task_id: task.task_id.clone(), page, failure }
    }
}

/// What a worker learnt of a page.
#[serde_with::skip_serializing_none]
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Page {
    pub summary: Option<String>,
    /// Absent means [`SummaryKind::Extracted`].
    pub summary_kind: Option<SummaryKind>,
    /// At most eight short strings in the page's own words: a list's entries, a guide's steps or a product's facts.
    #[serde(default, skip_serializing_if = "Vec::is_empty", deserialize_with = "strings_only")]
    pub points: Vec<String>,
    pub title: Option<String>,
    pub description: Option<String>,
    /// A BCP 47 tag such as `en` or `pt-BR`.
    pub language: Option<String>,
    pub site_name: Option<String>,
    pub author: Option<String>,
    /// The day of publication, `YYYY-MM-DD`.
    pub published: Option<String>,
    pub reading_minutes: Option<u32>,
    /// Such as `text/html` or `image/jpeg`.
    pub media_type: Option<String>,
    /// The article as plain text, a blank line between paragraphs.
    pub text: Option<String>,
    /// The article as HTML. The api sanitises it again.
    pub html: Option<String>,
    /// Where the fetch ended, after all redirects.
    pub final_url: Option<String>,
    /// Where the unbroken run of permanent redirects from the task's URL ends, if it starts with one.
    pub moved_to: Option<String>,
    /// The address that the page names as its own.
    pub canonical_url: Option<String>,
}

/// Reads a list of strings and ignores anything else. Older workers may use the name `points` for data of their own.
fn strings_only<'de, D: Deserializer<'de>>(field: D) -> Result<Vec<String>, D::Error> {
    let Value::Array(items) = Value::deserialize(field)? else { return Ok(Vec::new()) };
    Ok(items.iter().filter_map(Value::as_str).map(str::to_owned).collect())
}

/// How a summary came about.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum SummaryKind {
    /// Written by a language model.
    Written,
    /// The page's own sentences.
    #[serde(other)]
    Extracted,
}
