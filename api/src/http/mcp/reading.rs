//! The tools that change nothing.

use std::cmp::Reverse;
use std::num::NonZeroUsize;

use rmcp::model::ToolAnnotations;
use rmcp::schemars::{self, JsonSchema};
use serde::Deserialize;
use serde_json::{Value, json};

use super::tool::Tool;
use super::view;
use crate::Library;
use crate::features::search::{self, BestSearch};
use crate::features::{bookmarks, tags};
use crate::http::problem::{HttpResult, Problem};
use crate::model::Content;
use crate::store::Filter;

const MAX_QUERY_CHARS: usize = 4096;
const MAX_RESULTS: usize = 50;
const MAX_TAGS_LISTED: usize = 200;

fn read_only(title: &str) -> ToolAnnotations {
    ToolAnnotations::with_title(title).read_only(true).destructive(false).idempotent(true).open_world(false)
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct SearchBookmarks {
    /// Words or a whole question, with any filters. Empty lists the newest bookmarks.
    query: String,
    /// How many bookmarks to return, at most 50.
    #[serde(default = "default_limit")]
    limit: NonZeroUsize,
    /// The `next_offset` of an earlier result, to get the bookmarks after it.
    #[serde(default)]
    offset: u32,
}

fn default_limit() -> NonZeroUsize {
    const { NonZeroUsize::new(10).unwrap() }
}

impl Tool for SearchBookmarks {
    const NAME: &str = "search_bookmarks";
    const DESCRIPTION: &str = "Search the user's bookmarks by title, note, tags and the full text of each page, best \
        match first. Typos, other forms of a word and words that a page lacks are forgiven; `match` is `exact` where a \
        bookmark has every word. These filters are strict: \"a phrase\", -word, #tag, #\"two words\", \
        site:example.com, is:unread, is:untagged. Without words, the newest bookmarks come first.";

    fn annotations() -> ToolAnnotations {
        read_only("Search bookmarks")
    }

    async fn run(self, library: &Library) -> HttpResult<Value> {
        if self.query.chars().count() > MAX_QUERY_CHARS {
            return Err(Problem::invalid(
                "query",
                format!("the query is past the limit of {MAX_QUERY_CHARS} characters"),
            ));
        }
        let (offset, size) = (self.offset as usize, self.limit.get().min(MAX_RESULTS));
        let search = BestSearch { text: &self.query, filter: Filter::default(), offset, size };
        let listing = search::best(library, search).await?;
        let bookmarks = Vec::from_iter(listing.hits.iter().map(view::hit));
        let next_offset = listing.has_more.then(|| offset + size);
        Ok(view::without_empty_fields(json!({ "bookmarks": bookmarks, "next_offset": next_offset })))
    }
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct ReadBookmark {
    /// The bookmark's id, from a search or a save.
    id: i64,
    /// Which part of a long article to return.
    #[serde(default = "first_part")]
    part: NonZeroUsize,
}

fn first_part() -> NonZeroUsize {
    NonZeroUsize::MIN
}

impl Tool for ReadBookmark {
    const NAME: &str = "read_bookmark";
    const DESCRIPTION: &str = "Read a bookmark: its details, the user's note, and the stored `text` of the page. A \
        long text comes in `parts` of up to 20,000 characters. While `status` is `pending` the page is still being \
        fetched, so try again in a few seconds. If it could not be fetched, `failure` says why.";

    fn annotations() -> ToolAnnotations {
        read_only("Read a bookmark")
    }

    async fn run(self, library: &Library) -> HttpResult<Value> {
        let (bookmark, content) = (library.get(self.id).await?, bookmarks::content(library, self.id).await?);
        let parts = view::article_parts(content.as_ref().map_or("", Content::text));
        let Some(text) = parts.get(self.part.get() - 1) else {
            let message = format!("there is no part {}: the last is part {}", self.part, parts.len());
            return Err(Problem::invalid("part", message));
        };
        let mut result = if self.part == first_part() { view::full(&bookmark) } else { view::brief(&bookmark) };
        (result["text"], result["part"], result["parts"]) = (json!(text), json!(self.part), json!(parts.len()));
        Ok(result)
    }
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct ListTags {
    /// Only tags that start with this.
    #[serde(default)]
    prefix: String,
    /// The `next_offset` of an earlier result, to get the tags after it.
    #[serde(default)]
    offset: usize,
}

impl Tool for ListTags {
    const NAME: &str = "list_tags";
    const DESCRIPTION: &str = "List the user's tags with their numbers of bookmarks, most used first, 200 at a time. \
        A slash nests tags: `birds/water` is under `birds`.";

    fn annotations() -> ToolAnnotations {
        read_only("List tags")
    }

    async fn run(self, library: &Library) -> HttpResult<Value> {
        let mut tags = tags::counts(library, &self.prefix).await?;
        tags.sort_by_key(|tag| Reverse(tag.count));
        let next_offset = Some(self.offset.saturating_add(MAX_TAGS_LISTED)).filter(|&next| next < tags.len());
        let page = Vec::from_iter(tags.iter().skip(self.offset).take(MAX_TAGS_LISTED));
        Ok(view::without_empty_fields(json!({ "tags": page, "next_offset": next_offset })))
    }
}
