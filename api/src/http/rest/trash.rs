//! The trash, and undoing deletions and merges.

use axum::Json;
use axum::http::{StatusCode, Uri};
use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::bulk::Changed;
use super::finding::lists::Paging;
use super::hal::{Links, List};
use super::representation::BookmarkView;
use crate::features::trash::{self, Trashed};
use crate::http::extract::{Body, Id, Params};
use crate::http::problem::HttpResult;
use crate::{Library, PublicUrl, Timestamp};

#[derive(Serialize, ToSchema)]
pub(super) struct TrashedBookmark {
    #[serde(flatten)]
    bookmark: BookmarkView,
    deleted: DateTime<Utc>,
    /// When it will be removed for good.
    expires: DateTime<Utc>,
    /// Send this to `/bookmarks/restore` to restore all that was deleted together with it.
    deletion: i64,
    /// The bookmark that it was merged into, if that merge can be undone.
    merged_into: Option<i64>,
}

/// List the deleted bookmarks, latest first. They are kept for 30 days.
#[utoipa::path(get, path = "/bookmarks/trash", tag = "trash", params(Paging),
    responses((status = 200, body = List<TrashedBookmark>)))]
pub(super) async fn list_trash(
    library: Library,
    base: PublicUrl,
    uri: Uri,
    Params(paging): Params<Paging>,
) -> HttpResult<Json<List<TrashedBookmark>>> {
    let (entries, next) = trash::list(&library, paging.cursor()?.as_ref(), paging.size()).await?;
    let view = |entry: Trashed| TrashedBookmark {
        deleted: entry.deleted.datetime(),
        expires: entry.expires().datetime(),
        deletion: entry.deleted.0,
        merged_into: entry.merged_into,
        bookmark: BookmarkView::new(entry.bookmark, &base),
    };
    Ok(Json(List::new(entries.into_iter().map(view), Links::of_page(&base, &uri, next.as_ref()))))
}

/// Remove everything in the trash for good.
#[utoipa::path(delete, path = "/bookmarks/trash", tag = "trash", responses((status = 200, body = Changed)))]
pub(super) async fn empty_trash(library: Library) -> HttpResult<Json<Changed>> {
    Ok(Changed::count(trash::empty(&library).await?))
}

/// Remove one bookmark from the trash for good.
#[utoipa::path(delete, path = "/bookmarks/trash/{id}", tag = "trash", params(("id" = i64, Path)), responses((status = 204)))]
pub(super) async fn purge(library: Library, Id(id): Id) -> HttpResult<StatusCode> {
    trash::purge(&library, id).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Restore a bookmark from the trash. If its URL was saved again meanwhile, it is merged into that bookmark.
#[utoipa::path(post, path = "/bookmarks/{id}/restore", tag = "bookmarks", params(("id" = i64, Path)),
    responses((status = 200, body = BookmarkView)))]
pub(super) async fn restore(library: Library, base: PublicUrl, Id(id): Id) -> HttpResult<Json<BookmarkView>> {
    Ok(Json(BookmarkView::new(trash::restore(&library, id).await?, &base)))
}

#[derive(Deserialize, ToSchema)]
pub(super) struct Undo {
    deletion: i64,
}

/// Undo a bulk `delete`.
#[utoipa::path(post, path = "/bookmarks/restore", tag = "bulk", request_body = Undo, responses((status = 200, body = Changed)))]
pub(super) async fn restore_many(library: Library, Body(undo): Body<Undo>) -> HttpResult<Json<Changed>> {
    Ok(Changed::count(trash::restore_all(&library, Timestamp(undo.deletion)).await?))
}

/// Undo the latest merge into this bookmark. What was edited since the merge stays.
#[utoipa::path(post, path = "/bookmarks/{id}/unmerge", tag = "trash", params(("id" = i64, Path)),
    responses((status = 200, body = BookmarkView)))]
pub(super) async fn unmerge(library: Library, base: PublicUrl, Id(id): Id) -> HttpResult<Json<BookmarkView>> {
    Ok(Json(BookmarkView::new(trash::unmerge(&library, id).await?, &base)))
}
