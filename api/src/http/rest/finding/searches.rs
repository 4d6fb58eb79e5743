//! Saved searches.

use axum::Json;
use axum::http::StatusCode;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::features::search::saved;
use crate::http::extract::{Body, Id};
use crate::http::problem::HttpResult;
use crate::http::rest::hal::Links;
use crate::model::SavedSearch;
use crate::{Library, PublicUrl};

#[derive(Serialize, ToSchema)]
#[schema(as = SavedSearch)]
pub(crate) struct SearchView {
    id: i64,
    name: String,
    /// What to send as a list's `q`.
    query: String,
}

impl From<SavedSearch> for SearchView {
    fn from(search: SavedSearch) -> Self {
        Self { id: search.id, query: search.query(), name: search.name }
    }
}

#[derive(Serialize, ToSchema)]
pub(crate) struct SearchList {
    #[serde(rename = "_embedded")]
    #[schema(inline)]
    embedded: EmbeddedSearches,
    #[serde(rename = "_links")]
    links: Links,
}

#[derive(Serialize, ToSchema)]
struct EmbeddedSearches {
    searches: Vec<SearchView>,
}

/// List the saved searches.
#[utoipa::path(get, path = "/searches", tag = "searches", responses((status = 200, body = SearchList)))]
pub(crate) async fn list_searches(library: Library, base: PublicUrl) -> HttpResult<Json<SearchList>> {
    let searches = saved::all(&library).await?.into_iter().map(SearchView::from).collect();
    Ok(Json(SearchList { embedded: EmbeddedSearches { searches }, links: Links::new(&base, [("self", "/searches")]) }))
}

#[derive(Deserialize, ToSchema)]
pub(crate) struct NewSearch {
    name: String,
    query: String,
}

/// Save a search.
#[utoipa::path(post, path = "/searches", tag = "searches", request_body = NewSearch,
    responses((status = 201, body = SearchView)))]
pub(crate) async fn save_search(
    library: Library,
    Body(new): Body<NewSearch>,
) -> HttpResult<(StatusCode, Json<SearchView>)> {
    let fill = |search: &mut SavedSearch| {
        (search.name, search.text, search.minus_excludes) = (new.name, new.query, true);
    };
    let search = saved::add(&library, fill).await?;
    Ok((StatusCode::CREATED, Json(search.into())))
}

/// Delete a saved search.
#[utoipa::path(delete, path = "/searches/{id}", tag = "searches", params(("id" = i64, Path)), responses((status = 204)))]
pub(crate) async fn delete_search(library: Library, Id(id): Id) -> HttpResult<StatusCode> {
    saved::delete(&library, id).await?;
    Ok(StatusCode::NO_CONTENT)
}
