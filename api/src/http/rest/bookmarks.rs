//! One bookmark at a time.

use axum::Json;
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::representation::{BookmarkView, Fields};
use crate::features::bookmarks::{self, Source};
use crate::features::trash;
use crate::http::extract::{Body, Id, JSON_LIMIT, Limit, Params, parse_object, read_all};
use crate::http::problem::{HttpResult, Problem};
use crate::{Library, PublicUrl};

const SAVE_LIMIT: Limit = Limit { mebibytes: 3, applies_to: "a save with `html`, and 1 MiB for any other JSON body" };

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Scrape {
    /// `false` leaves the page unfetched.
    scrape: Option<bool>,
}

impl Scrape {
    pub fn is_wanted(&self) -> bool {
        self.scrape.unwrap_or(true)
    }
}

fn url_is_missing() -> Problem {
    Problem::invalid("url", "the url is missing")
}

/// Save a link. `url` is required.
#[utoipa::path(post, path = "/bookmarks", tag = "bookmarks", params(Scrape), request_body = Fields, responses(
    (status = 201, body = BookmarkView),
    (status = 200, body = BookmarkView, description = "It was saved before; the new tags and note were added"),
))]
pub(super) async fn save(
    library: Library,
    base: PublicUrl,
    Params(scrape): Params<Scrape>,
    body: axum::body::Body,
) -> HttpResult<impl IntoResponse> {
    let bytes = read_all(body, SAVE_LIMIT).await?;
    let fields = parse_object::<Fields>(&bytes);
    if !fields.as_ref().is_ok_and(|fields| fields.html.is_some()) {
        JSON_LIMIT.check(bytes.len() as u64)?;
    }
    let mut fields = fields?;
    let source = match fields.html.take().filter(|html| !html.trim().is_empty()) {
        Some(html) => Source::Browser(html),
        None if scrape.is_wanted() => Source::Fetch,
        None => Source::Nowhere,
    };
    let mut details = fields.into_edit()?;
    let url = details.url.take().ok_or_else(url_is_missing)?;

    let saved = bookmarks::save(&library, &url, details, source).await?;
    tracing::debug!(bookmark = saved.bookmark.id, "saved a link");
    let status = if saved.is_new { StatusCode::CREATED } else { StatusCode::OK };
    let location = base.join(format_args!("/bookmarks/{}", saved.bookmark.id));
    Ok((status, [(header::LOCATION, location)], Json(BookmarkView::new(saved.bookmark, &base))))
}

/// Read a bookmark.
#[utoipa::path(get, path = "/bookmarks/{id}", tag = "bookmarks", params(("id" = i64, Path)),
    responses((status = 200, body = BookmarkView)))]
pub(super) async fn read(library: Library, base: PublicUrl, Id(id): Id) -> HttpResult<Json<BookmarkView>> {
    Ok(Json(BookmarkView::new(library.get(id).await?, &base)))
}

/// Change the fields sent, and keep the others. `url` is required.
#[utoipa::path(put, path = "/bookmarks/{id}", tag = "bookmarks", params(("id" = i64, Path), Scrape),
    request_body = Fields, responses((status = 200, body = BookmarkView)))]
pub(super) async fn replace(
    library: Library,
    base: PublicUrl,
    id: Id,
    scrape: Params<Scrape>,
    body: Body<Fields>,
) -> HttpResult<Json<BookmarkView>> {
    if body.0.url.is_none() {
        library.get(id.0).await?;
        return Err(url_is_missing());
    }
    change(library, base, id, scrape, body).await
}

/// Change the fields sent, and keep the others. A changed URL is fetched.
#[utoipa::path(patch, path = "/bookmarks/{id}", tag = "bookmarks", params(("id" = i64, Path), Scrape),
    request_body = Fields, responses((status = 200, body = BookmarkView)))]
pub(super) async fn change(
    library: Library,
    base: PublicUrl,
    Id(id): Id,
    Params(scrape): Params<Scrape>,
    Body(fields): Body<Fields>,
) -> HttpResult<Json<BookmarkView>> {
    Ok(Json(BookmarkView::new(bookmarks::edit(&library, id, fields.into_edit()?, scrape.is_wanted()).await?, &base)))
}

/// Move a bookmark to the trash.
#[utoipa::path(delete, path = "/bookmarks/{id}", tag = "bookmarks", params(("id" = i64, Path)), responses((status = 204)))]
pub(super) async fn delete(library: Library, Id(id): Id) -> HttpResult<StatusCode> {
    trash::delete(&library, id).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Fetch the page again.
#[utoipa::path(post, path = "/bookmarks/{id}/refresh", tag = "bookmarks", params(("id" = i64, Path)),
    responses((status = 202, body = BookmarkView)))]
pub(super) async fn refresh(library: Library, base: PublicUrl, Id(id): Id) -> HttpResult<impl IntoResponse> {
    Ok((StatusCode::ACCEPTED, Json(BookmarkView::new(bookmarks::refresh(&library, id).await?, &base))))
}

/// Both are null while there is no article.
#[derive(Serialize, ToSchema)]
pub(super) struct Article {
    text: Option<String>,
    /// Sanitised.
    html: Option<String>,
}

/// Read the article.
#[utoipa::path(get, path = "/bookmarks/{id}/content", tag = "bookmarks", params(("id" = i64, Path)),
    responses((status = 200, body = Article)))]
pub(super) async fn content(library: Library, Id(id): Id) -> HttpResult<Json<Article>> {
    let (text, html) =
        bookmarks::content(&library, id).await?.map(|content| (content.text().into(), content.html().into())).unzip();
    Ok(Json(Article { text, html }))
}
