//! The two messages. `docs/developing/messages.md` describes them for authors of other workers.

use serde::{Deserialize, Deserializer, Serialize};
use serde_json::Value;

use crate::Failure;

/// A request to fetch and summarise one URL.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Task {
    pub url: String,
    /// An opaque id. A worker copies it into its result, so that the api can match the result to this task.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub task_id: Option<String>,
    /// A page sent by the user's browser. The worker reads this instead of fetching the URL.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub html: Option<String>,
}

impl Task {
    /// Returns the id of the task's bookmark, for logging. The task ids that gistmark issues start with it.
    pub fn bookmark_id(&self) -> Option<i64> {
        self.task_id.as_deref()?.split_once('.')?.0.parse().ok()
    }
}

/// A worker's reply to a [`Task`], with either a summary or a failure.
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
    /// Creates the result for `task`.
    pub fn new(task: &Task, outcome: Result<Page, Failure>) -> Self {
        let (page, failure) = match outcome {
            // The message format requires a summary in every successful result, even if it is empty.
            Ok(page) => (Page { summary: Some(page.summary.unwrap_or_default()), ..page }, None),
            Err(failure) => (Page::default(), Some(failure)),
        };
        Self { url: task.url.clone(), task_id: task.task_id.clone(), page, failure }
    }
}

/// What a worker read from a page.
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
    /// The document's media type, such as `text/html` or `image/jpeg`.
    pub media_type: Option<String>,
    /// The article as plain text, with a blank line between paragraphs.
    pub text: Option<String>,
    /// The article as HTML. The api sanitises it again.
    pub html: Option<String>,
    /// The URL after all redirects.
    pub final_url: Option<String>,
    /// The URL after the initial run of permanent redirects, if the task's URL redirected permanently.
    pub moved_to: Option<String>,
    /// The canonical URL that the page declares.
    pub canonical_url: Option<String>,
}

/// Reads a list of strings and ignores anything else. Older workers may use the name `points` for data of their own.
fn strings_only<'de, D: Deserializer<'de>>(field: D) -> Result<Vec<String>, D::Error> {
    let Value::Array(items) = Value::deserialize(field)? else { return Ok(Vec::new()) };
    Ok(items.iter().filter_map(Value::as_str).map(str::to_owned).collect())
}

/// How a summary was made.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum SummaryKind {
    /// Written by a language model.
    Written,
    /// The page's own sentences.
    #[serde(other)]
    Extracted,
}
