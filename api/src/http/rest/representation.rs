//! A bookmark as the REST API shows it, and the fields that a client may write.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Deserializer, Serialize};
use utoipa::ToSchema;

use super::hal::Links;
use crate::PublicUrl;
use crate::features::search::MatchKind;
use crate::model::{Bookmark, BookmarkUrl, Edit, FetchFailure, LinkState, Status, Tag};
use crate::text::Piece;

#[derive(Serialize, ToSchema)]
#[schema(as = Bookmark)]
pub(super) struct BookmarkView {
    id: i64,
    url: String,
    /// The user's, or else the page's.
    title: Option<String>,
    /// The user's, or else the page's.
    description: Option<String>,
    /// The description that the user wrote. Show it in place of the summary.
    own_description: Option<String>,
    note: String,
    #[schema(value_type = Vec<String>)]
    tags: Vec<Tag>,
    unread: bool,
    archived: bool,
    shared: bool,
    summary: Option<String>,
    /// `extracted` from the page, or `written` by a language model.
    summary_kind: Option<&'static str>,
    /// At most eight short strings from the page: a list's entries, a guide's steps or a product's facts.
    points: Vec<String>,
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
    /// With `match=best`, how the bookmark matched.
    #[serde(rename = "match", skip_serializing_if = "Option::is_none")]
    pub match_kind: Option<MatchKind>,
    /// With `match=best`, the whole words that it was found by, in lower case and without accents.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub matched_words: Option<Vec<String>>,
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
        // Every field is named, so that a new one cannot be left out by mistake.
        let Bookmark {
            id,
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
        } = bookmark;
        let summary_kind = if page.summary_written { "written" } else { "extracted" };
        Self {
            id,
            url,
            title: title.or(page.title),
            description: description.clone().or(page.description),
            own_description: description,
            note,
            tags,
            unread,
            archived,
            shared,
            summary_kind: page.summary.is_some().then_some(summary_kind),
            summary: page.summary,
            points: page.points,
            status,
            failure,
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
            created: created.datetime(),
            updated: updated.datetime(),
            excerpt: None,
            match_kind: None,
            matched_words: None,
            links: Links::new(base, [("self", &*format!("/bookmarks/{id}"))]),
        }
    }
}

/// The fields that a client may write. Any other is ignored.
#[derive(Default, Deserialize, ToSchema)]
#[serde(default)]
pub(super) struct Fields {
    #[schema(example = "https://example.com/tides")]
    pub url: Option<String>,
    /// Null or empty removes the user's title, so that the page's shows again.
    #[serde(deserialize_with = "null_as_empty")]
    title: Option<String>,
    #[serde(deserialize_with = "null_as_empty")]
    description: Option<String>,
    /// Like `description`, but it is stored as the user's even where it equals the page's. Null changes nothing.
    own_description: Option<String>,
    #[serde(deserialize_with = "null_as_empty")]
    note: Option<String>,
    #[serde(deserialize_with = "null_as_empty")]
    tags: Option<Vec<String>>,
    unread: Option<bool>,
    archived: Option<bool>,
    shared: Option<bool>,
    /// In a save: the page as the browser has it, read in place of a fetch.
    pub html: Option<String>,
}

/// Reads null as an empty value, which clears the field, where a missing field changes nothing.
fn null_as_empty<'de, D: Deserializer<'de>, T: Deserialize<'de> + Default>(field: D) -> Result<Option<T>, D::Error> {
    Ok(Some(Option::deserialize(field)?.unwrap_or_default()))
}

impl Fields {
    pub fn into_edit(self) -> crate::Result<Edit> {
        Ok(Edit {
            url: self.url.as_deref().map(BookmarkUrl::parse).transpose()?,
            title: self.title,
            description: self.description,
            own_description: self.own_description,
            note: self.note,
            tags: self.tags.as_deref().map(Tag::parse_all).transpose()?,
            unread: self.unread,
            archived: self.archived,
            shared: self.shared,
            created: None,
        })
    }
}
