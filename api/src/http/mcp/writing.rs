//! The tools that change a library. None of them deletes a bookmark or replaces what the user wrote.

use std::collections::HashSet;

use rmcp::model::ToolAnnotations;
use rmcp::schemars::{self, JsonSchema};
use serde::Deserialize;
use serde_json::{Value, json};

use super::tool::Tool;
use super::view;
use crate::Library;
use crate::features::bookmarks::{self, Source};
use crate::http::problem::{HttpResult, Problem};
use crate::model::{BookmarkUrl, Edit, Tag};

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct SaveBookmark {
    /// The page's address, http or https.
    url: String,
    /// Leave this out to use the page's own title.
    #[serde(default)]
    title: String,
    /// The user's own remarks. The page is summarised without this.
    #[serde(default)]
    note: String,
    /// Prefer tags that the user already has; list_tags shows them.
    #[serde(default)]
    tags: Vec<String>,
    /// Whether to mark the bookmark as one to read later.
    #[serde(default)]
    unread: bool,
}

impl Tool for SaveBookmark {
    const NAME: &str = "save_bookmark";
    const DESCRIPTION: &str = "Save a link. This returns at once; the page is then fetched and summarised, and \
        read_bookmark has its text a few seconds later. If the URL was saved before, `is_new` is false, and that \
        bookmark gains the new tags and note.";

    fn annotations() -> ToolAnnotations {
        ToolAnnotations::with_title("Save a link").read_only(false).destructive(false).idempotent(true).open_world(true)
    }

    async fn run(self, library: &Library) -> HttpResult<Value> {
        let url = BookmarkUrl::parse(&self.url)?;
        let details = Edit {
            title: Some(self.title),
            note: Some(self.note),
            tags: Some(Tag::parse_all(&self.tags)?),
            unread: self.unread.then_some(true),
            ..Edit::default()
        };
        let saved = bookmarks::save(library, &url, details, Source::Fetch).await?;
        let mut result = view::brief(&saved.bookmark);
        result["is_new"] = json!(saved.is_new);
        Ok(result)
    }
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct TagBookmark {
    /// The bookmark's id, from a search or a save.
    id: i64,
    /// Tags to add. Prefer those that the user already has; list_tags shows them.
    #[serde(default)]
    add: Vec<String>,
    /// Tags to remove.
    #[serde(default)]
    remove: Vec<String>,
}

impl Tool for TagBookmark {
    const NAME: &str = "tag_bookmark";
    const DESCRIPTION: &str = "Add tags to a bookmark, or remove some. Its other tags stay. A tag may contain \
        spaces, and a slash nests it: `birds/water`.";

    fn annotations() -> ToolAnnotations {
        let annotations = ToolAnnotations::with_title("Tag a bookmark");
        annotations.read_only(false).destructive(true).idempotent(true).open_world(false)
    }

    async fn run(self, library: &Library) -> HttpResult<Value> {
        let added = Tag::parse_all(&self.add)?;
        let removed: HashSet<String> = Tag::parse_all(&self.remove)?.iter().map(Tag::key).collect();
        if added.is_empty() && removed.is_empty() {
            return Err(Problem::invalid("add", "name at least one tag in `add` or `remove`"));
        }
        bookmarks::change_each(library, &[self.id], |bookmark| {
            bookmark.tags.retain(|tag| !removed.contains(&tag.key()));
            bookmark.add_tags(&added);
            Ok(())
        })
        .await?;
        Ok(view::brief(&library.get(self.id).await?))
    }
}
