//! What an account has chosen to show to anyone.

use axum::Json;
use axum::extract::State;
use axum::http::{HeaderMap, StatusCode, Uri};
use axum::response::{IntoResponse, Response};
use chrono::{DateTime, Utc};
use serde::Serialize;
use utoipa::ToSchema;

use super::lists::Paging;
use crate::http::extract::{Params, Segment, WantsHtml};
use crate::http::hal::{Links, List};
use crate::http::page;
use crate::http::problem::Answer;
use crate::model::{Bookmark, Tag};
use crate::store::Filter;
use crate::{Api, PublicUrl};

/// A shared bookmark. The note and the article stay private.
#[derive(Serialize, ToSchema)]
pub(super) struct SharedBookmark {
    url: String,
    title: Option<String>,
    description: Option<String>,
    summary: Option<String>,
    #[schema(value_type = Vec<String>)]
    tags: Vec<Tag>,
    site_name: Option<String>,
    created: DateTime<Utc>,
}

impl From<Bookmark> for SharedBookmark {
    fn from(Bookmark { url, title, description, tags, page, created, .. }: Bookmark) -> Self {
        let (title, description) = (title.or(page.title), description.or(page.description));
        Self {
            url,
            title,
            description,
            summary: page.summary,
            tags,
            site_name: page.site_name,
            created: created.datetime(),
        }
    }
}

/// List an account's shared bookmarks. Where `Accept` prefers HTML, their public page.
#[utoipa::path(get, path = "/shared/{name}", tag = "lists", security(()), params(("name" = String, Path), Paging),
    responses((status = 200, body = List<SharedBookmark>)))]
pub(super) async fn list_shared(
    State(api): State<Api>,
    base: PublicUrl,
    uri: Uri,
    headers: HeaderMap,
    Segment(name): Segment,
    Params(paging): Params<Paging>,
) -> Answer<Response> {
    let library = api.store.shared_library(&name).await;
    if WantsHtml::of(&headers).0 {
        // The page asks for the list itself, and shows a person why there is none.
        return match library {
            Ok(_) => page::file("shared.html", &headers),
            Err(_) => Ok((StatusCode::NOT_FOUND, page::file("shared.html", &HeaderMap::new())).into_response()),
        };
    }
    let listing = paging.page(&library?, &Filter { shared: Some(true), ..Filter::default() }).await?;
    let links = Links::of_page(&base, &uri, listing.next.as_ref());
    Ok(Json(List::new(listing.bookmarks.into_iter().map(SharedBookmark::from), links)).into_response())
}
