//! One bookmark at a time.

use axum::Json;
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use serde::{Deserialize, Deserializer, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::http::extract::{Body, Id, JSON_LIMIT, Limit, Params, parse_object, read_all};
use crate::http::hal::BookmarkView;
use crate::http::problem::{Answer, Problem};
use crate::model::{BookmarkUrl, Edit, Tag};
use crate::store::Source;
use crate::{Library, PublicUrl};

const SAVE_LIMIT: Limit = Limit { mebibytes: 3, of: "a save with `html`, and 1 MiB for any other JSON body" };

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

/// The fields that a client may write. Any other is ignored.
#[derive(Default, Deserialize, ToSchema)]
#[serde(default)]
pub(super) struct Fields {
    #[schema(example = "https://example.com/tides")]
    url: Option<String>,
    /// Null or empty gives way to the page's own.
    #[serde(deserialize_with = "null_as_empty")]
    title: Option<String>,
    #[serde(deserialize_with = "null_as_empty")]
    description: Option<String>,
    #[serde(deserialize_with = "null_as_empty")]
    note: Option<String>,
    #[serde(deserialize_with = "null_as_empty")]
    tags: Option<Vec<String>>,
    unread: Option<bool>,
    archived: Option<bool>,
    shared: Option<bool>,
    /// In a save: the page as the browser has it, read in place of a fetch.
    html: Option<String>,
}

/// A field that is null is there, and is to be cleared.
fn null_as_empty<'de, D: Deserializer<'de>, T: Deserialize<'de> + Default>(field: D) -> Result<Option<T>, D::Error> {
    Ok(Some(Option::deserialize(field)?.unwrap_or_default()))
}

impl Fields {
    fn into_edit(self) -> crate::Result<Edit> {
        Ok(Edit {
            url: self.url.as_deref().map(BookmarkUrl::parse).transpose()?,
            title: self.title,
            description: self.description,
            note: self.note,
            tags: self.tags.as_deref().map(Tag::parse_all).transpose()?,
            unread: self.unread,
            archived: self.archived,
            shared: self.shared,
            created: None,
        })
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
) -> Answer<impl IntoResponse> {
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

    let saved = library.save(&url, details, source).await?;
    tracing::debug!(bookmark = saved.bookmark.id, "saved a link");
    let status = if saved.is_new { StatusCode::CREATED } else { StatusCode::OK };
    let location = base.join(format_args!("/bookmarks/{}", saved.bookmark.id));
    Ok((status, [(header::LOCATION, location)], Json(BookmarkView::new(saved.bookmark, &base))))
}

/// Read a bookmark.
#[utoipa::path(get, path = "/bookmarks/{id}", tag = "bookmarks", params(("id" = i64, Path)),
    responses((status = 200, body = BookmarkView)))]
pub(super) async fn read(library: Library, base: PublicUrl, Id(id): Id) -> Answer<Json<BookmarkView>> {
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
) -> Answer<Json<BookmarkView>> {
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
) -> Answer<Json<BookmarkView>> {
    Ok(Json(BookmarkView::new(library.edit(id, fields.into_edit()?, scrape.is_wanted()).await?, &base)))
}

/// Delete a bookmark. It can be restored for an hour.
#[utoipa::path(delete, path = "/bookmarks/{id}", tag = "bookmarks", params(("id" = i64, Path)), responses((status = 204)))]
pub(super) async fn delete(library: Library, Id(id): Id) -> Answer<StatusCode> {
    library.delete(id).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Bring back a bookmark that was deleted within the hour.
#[utoipa::path(post, path = "/bookmarks/{id}/restore", tag = "bookmarks", params(("id" = i64, Path)),
    responses((status = 200, body = BookmarkView)))]
pub(super) async fn restore(library: Library, base: PublicUrl, Id(id): Id) -> Answer<Json<BookmarkView>> {
    Ok(Json(BookmarkView::new(library.restore(id).await?, &base)))
}

/// Fetch the page again.
#[utoipa::path(post, path = "/bookmarks/{id}/refresh", tag = "bookmarks", params(("id" = i64, Path)),
    responses((status = 202, body = BookmarkView)))]
pub(super) async fn refresh(library: Library, base: PublicUrl, Id(id): Id) -> Answer<impl IntoResponse> {
    Ok((StatusCode::ACCEPTED, Json(BookmarkView::new(library.refresh(id).await?, &base))))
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
pub(super) async fn content(library: Library, Id(id): Id) -> Answer<Json<Article>> {
    let (text, html) = library.content(id).await?.map(|content| (content.text().into(), content.html().into())).unzip();
    Ok(Json(Article { text, html }))
}
