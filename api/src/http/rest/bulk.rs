//! Many bookmarks at once.

use axum::Json;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::finding::lists::FilterParams;
use crate::Library;
use crate::features::bookmarks::{self, BulkAction, Selection};
use crate::features::trash;
use crate::http::extract::{Body, Params};
use crate::http::problem::{HttpResult, Problem};
use crate::model::{MAX_TAGS, Tag};

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
enum Action {
    Tag,
    Untag,
    Archive,
    Unarchive,
    Read,
    Unread,
    Refresh,
    Delete,
}

#[derive(Deserialize, ToSchema)]
pub(super) struct Bulk {
    #[schema(inline)]
    action: Action,
    /// The bookmarks to act on. Send either this or `all`.
    ids: Option<Vec<i64>>,
    /// Act on all that the query string's filter matches.
    #[serde(default)]
    all: bool,
    /// For `tag` and `untag`.
    #[serde(default)]
    tags: Vec<String>,
}

#[derive(Serialize, ToSchema)]
pub(super) struct Changed {
    /// The number of bookmarks.
    changed: usize,
    /// After a `delete`: the value to send to `/bookmarks/restore` to undo it.
    #[serde(skip_serializing_if = "Option::is_none")]
    deletion: Option<i64>,
}

impl Changed {
    pub fn count(changed: usize) -> Json<Self> {
        Json(Self { changed, deletion: None })
    }
}

/// Tag, archive, fetch again or delete a selection, or a whole search.
#[utoipa::path(post, path = "/bookmarks/bulk", tag = "bulk", params(FilterParams), request_body = Bulk,
    responses((status = 200, body = Changed)))]
pub(super) async fn change_many(
    library: Library,
    Params(filter): Params<FilterParams>,
    Body(bulk): Body<Bulk>,
) -> HttpResult<Json<Changed>> {
    let selection = match (bulk.ids, bulk.all) {
        (Some(ids), false) => Selection::Ids(ids),
        (None, true) => Selection::Matching(filter.into_filter()?),
        _ => return Err(Problem::invalid("ids", "send either `ids` or `\"all\": true`")),
    };
    let tags = || match Tag::parse_all(&bulk.tags)? {
        tags if tags.is_empty() => Err(Problem::invalid("tags", "this action needs `tags`")),
        tags if tags.len() > MAX_TAGS => {
            Err(Problem::invalid("tags", format!("`tags` is past the limit of {MAX_TAGS}")))
        }
        tags => Ok(tags),
    };
    let action = match bulk.action {
        Action::Tag => BulkAction::AddTags(tags()?),
        Action::Untag => BulkAction::RemoveTags(tags()?),
        Action::Archive => BulkAction::SetArchived(true),
        Action::Unarchive => BulkAction::SetArchived(false),
        Action::Read => BulkAction::SetUnread(false),
        Action::Unread => BulkAction::SetUnread(true),
        Action::Refresh => return Ok(Changed::count(bookmarks::refresh_all(&library, selection).await?)),
        Action::Delete => {
            let (changed, deletion) = trash::delete_all(&library, selection).await?;
            return Ok(Json(Changed { changed, deletion: Some(deletion.0) }));
        }
    };
    Ok(Changed::count(bookmarks::change_all(&library, selection, &action).await?))
}
