//! Related bookmarks, suggested tags and duplicates.

use axum::Json;
use axum::http::Uri;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::features::{related, trash};
use crate::http::extract::{Body, Id};
use crate::http::problem::HttpResult;
use crate::http::rest::hal::{Links, List};
use crate::http::rest::representation::BookmarkView;
use crate::model::{Bookmark, Tag};
use crate::{Library, PublicUrl};

fn views(bookmarks: Vec<Bookmark>, base: &PublicUrl) -> Vec<BookmarkView> {
    bookmarks.into_iter().map(|bookmark| BookmarkView::new(bookmark, base)).collect()
}

fn list(bookmarks: Vec<Bookmark>, base: &PublicUrl, uri: &Uri) -> Json<List<BookmarkView>> {
    Json(List::new(views(bookmarks, base), Links::of_page(base, uri, None)))
}

/// List up to ten bookmarks that are like this one, most alike first.
#[utoipa::path(get, path = "/bookmarks/{id}/related", tag = "alike", params(("id" = i64, Path)),
    responses((status = 200, body = List<BookmarkView>)))]
pub(crate) async fn related(
    library: Library,
    base: PublicUrl,
    uri: Uri,
    Id(id): Id,
) -> HttpResult<Json<List<BookmarkView>>> {
    Ok(list(related::related(&library, id).await?, &base, &uri))
}

#[derive(Serialize, ToSchema)]
pub(crate) struct Suggestions {
    /// Best first.
    #[schema(value_type = Vec<String>)]
    tags: Vec<Tag>,
}

/// Suggest tags. None is applied.
#[utoipa::path(get, path = "/bookmarks/{id}/suggested-tags", tag = "alike", params(("id" = i64, Path)),
    responses((status = 200, body = Suggestions)))]
pub(crate) async fn suggested_tags(library: Library, Id(id): Id) -> HttpResult<Json<Suggestions>> {
    Ok(Json(Suggestions { tags: related::suggested_tags(&library, id).await? }))
}

/// List the likely duplicates of a bookmark.
#[utoipa::path(get, path = "/bookmarks/{id}/duplicates", tag = "alike", params(("id" = i64, Path)),
    responses((status = 200, body = List<BookmarkView>)))]
pub(crate) async fn duplicates(
    library: Library,
    base: PublicUrl,
    uri: Uri,
    Id(id): Id,
) -> HttpResult<Json<List<BookmarkView>>> {
    Ok(list(related::duplicates_of(&library, id).await?, &base, &uri))
}

#[derive(Serialize, ToSchema)]
pub(crate) struct DuplicateGroups {
    #[schema(inline)]
    groups: Vec<Group>,
}

#[derive(Serialize, ToSchema)]
struct Group {
    bookmarks: Vec<BookmarkView>,
}

/// List the latest 50 groups of likely duplicates.
#[utoipa::path(get, path = "/bookmarks/duplicates", tag = "alike", responses((status = 200, body = DuplicateGroups)))]
pub(crate) async fn duplicate_groups(library: Library, base: PublicUrl) -> HttpResult<Json<DuplicateGroups>> {
    let groups = related::duplicate_groups(&library).await?.into_iter();
    Ok(Json(DuplicateGroups { groups: groups.map(|group| Group { bookmarks: views(group, &base) }).collect() }))
}

#[derive(Deserialize, ToSchema)]
pub(crate) struct Merge {
    /// The bookmarks to merge into this one.
    ids: Vec<i64>,
}

/// Add the notes and tags of other bookmarks to this one, and move those to the trash.
#[utoipa::path(post, path = "/bookmarks/{id}/merge", tag = "alike", params(("id" = i64, Path)), request_body = Merge,
    responses((status = 200, body = BookmarkView)))]
pub(crate) async fn merge(
    library: Library,
    base: PublicUrl,
    Id(id): Id,
    Body(merge): Body<Merge>,
) -> HttpResult<Json<BookmarkView>> {
    Ok(Json(BookmarkView::new(trash::merge(&library, id, &merge.ids).await?, &base)))
}
