//! What an account has chosen to show to anyone.

use axum::Json;
use axum::extract::State;
use axum::http::{HeaderMap, StatusCode, Uri};
use axum::response::{IntoResponse, Response};
use chrono::{DateTime, Utc};
use serde::Serialize;
use utoipa::ToSchema;

use super::finding::lists::Paging;
use super::hal::{Links, List};
use crate::features::accounts;
use crate::http::extract::{Params, Segment, WantsHtml};
use crate::http::problem::HttpResult;
use crate::http::web_ui;
use crate::model::{Bookmark, Tag};
use crate::store::Filter;
use crate::{Api, PublicUrl};

/// A shared bookmark. The note and the article stay private.
#[derive(Serialize, ToSchema)]
pub(super) struct SharedBookmark {
    url: String,
    title: Option<String>,
    description: Option<String>,
    /// The user's description, or else the page's summary.
    summary: Option<String>,
    points: Vec<String>,
    #[schema(value_type = Vec<String>)]
    tags: Vec<Tag>,
    site_name: Option<String>,
    language: Option<String>,
    created: DateTime<Utc>,
}

impl From<Bookmark> for SharedBookmark {
    fn from(bookmark: Bookmark) -> Self {
        let summary = bookmark.shown_summary().map(str::to_owned);
        let url = bookmark.public_url();
        let Bookmark { title, description, tags, page, created, .. } = bookmark;
        Self {
            url,
            title: title.or(page.title),
            description: description.or(page.description),
            summary,
            points: page.points,
            tags,
            site_name: page.site_name,
            language: page.language,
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
) -> HttpResult<Response> {
    let library = accounts::shared_library(&api.store, &name).await;
    if WantsHtml::of(&headers).0 {
        // The web UI requests the list itself, and explains why there is none.
        return match library {
            Ok(_) => web_ui::file("shared.html", &headers),
            Err(_) => Ok((StatusCode::NOT_FOUND, web_ui::file("shared.html", &HeaderMap::new())).into_response()),
        };
    }
    let listing = paging.page(&library?, &Filter { shared: Some(true), ..Filter::default() }).await?;
    let links = Links::of_page(&base, &uri, listing.next.as_ref());
    Ok(Json(List::new(listing.bookmarks.into_iter().map(SharedBookmark::from), links)).into_response())
}
