//! Lists, searches and counts.

use std::num::NonZeroUsize;
use std::time::Duration;

use axum::Json;
use axum::extract::State;
use axum::http::{HeaderMap, Uri};
use axum::response::{IntoResponse, Response};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::best::{self, MatchParam};
use crate::features::bookmarks::{self, Stats};
use crate::features::meaning;
use crate::features::search::{self, Cursor, Listing, MatchKind};
use crate::http::extract::{Params, WantsHtml};
use crate::http::problem::HttpResult;
use crate::http::rest::hal::{Directory, Links, List};
use crate::http::rest::representation::BookmarkView;
use crate::http::rest::service::task_backlog;
use crate::http::web_ui;
use crate::model::{LinkState, Status};
use crate::store::{Filter, Sort};
use crate::text::Query;
use crate::{Api, Library, PublicUrl};

const DEFAULT_SIZE: usize = 50;
const MAX_SIZE: usize = 1000;
const MAX_TAGS: usize = 100;
/// A worker that polls is not counted as a consumer, so a recent result also shows that a worker is running.
const QUIET_BEFORE_STALLED: Duration = Duration::from_secs(10);

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(crate) struct FilterParams {
    /// A search.
    q: Option<String>,
    /// Has this tag, or one nested under it.
    #[serde(default)]
    #[param(required = false)]
    tag: Vec<String>,
    status: Option<Status>,
    link: Option<LinkState>,
    unread: Option<bool>,
    archived: Option<bool>,
    shared: Option<bool>,
}

impl FilterParams {
    pub fn into_filter(self) -> crate::Result<Filter> {
        let (text, filter) = self.into_text_and_filter()?;
        Ok(filter.with_queries(Query::parse(&text)))
    }

    /// Returns `q`, and the filter that the other parameters make.
    pub fn into_text_and_filter(self) -> crate::Result<(String, Filter)> {
        if self.tag.len() > MAX_TAGS {
            return Err(crate::Error::invalid("tag", format!("a list takes at most {MAX_TAGS} tag parameters")));
        }
        let tags = self.tag.iter().filter(|tag| !tag.trim().is_empty()).map(|tag| Query::tag(tag));
        let (queries, Self { q, status, link, unread, archived, shared, .. }) = (tags.collect(), self);
        Ok((q.unwrap_or_default(), Filter { queries, status, link, unread, archived, shared, url_contains: None }))
    }
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(crate) struct Paging {
    /// 50 by default; more than 1,000 counts as 1,000.
    #[param(value_type = Option<u32>, minimum = 1)]
    size: Option<NonZeroUsize>,
    sort: Option<Sort>,
    /// From a `next` link.
    cursor: Option<String>,
}

impl Paging {
    pub fn cursor(&self) -> crate::Result<Option<Cursor>> {
        self.cursor.as_deref().map(str::parse).transpose()
    }

    pub fn size(&self) -> usize {
        self.size.map_or(DEFAULT_SIZE, |size| size.get().min(MAX_SIZE))
    }

    pub fn sort(&self) -> Sort {
        self.sort.unwrap_or_default()
    }

    pub async fn page(&self, library: &Library, filter: &Filter) -> crate::Result<Listing> {
        search::list(library, filter, self.sort(), self.cursor()?.as_ref(), self.size()).await
    }

    async fn answer(&self, library: &Library, filter: &Filter, base: &PublicUrl, uri: &Uri) -> HttpResult<Response> {
        Ok(Json(self.exact_matches(library, filter, base, uri, None).await?).into_response())
    }

    /// Returns a page of the list, in which each bookmark's `match` is `kind`.
    pub async fn exact_matches(
        &self,
        library: &Library,
        filter: &Filter,
        base: &PublicUrl,
        uri: &Uri,
        kind: Option<MatchKind>,
    ) -> crate::Result<List<BookmarkView>> {
        let Listing { bookmarks, next } = self.page(library, filter).await?;
        let mut excerpts = search::excerpts(library, filter, &bookmarks).await?;
        let views = bookmarks.into_iter().map(|bookmark| {
            let excerpt = excerpts.remove(&bookmark.id);
            let mut view = BookmarkView::new(bookmark, base);
            (view.excerpt, view.match_kind) = (excerpt, kind);
            view
        });
        Ok(List::new(views, Links::of_page(base, uri, next.as_ref())))
    }
}

/// List or search bookmarks. Where `Accept` prefers HTML, the web UI with that search.
#[utoipa::path(get, path = "/bookmarks", tag = "lists", params(FilterParams, Paging, MatchParam),
    responses((status = 200, body = List<BookmarkView>)))]
pub(crate) async fn list(
    library: Library,
    base: PublicUrl,
    uri: Uri,
    headers: HeaderMap,
    filter: HttpResult<Params<FilterParams>>,
    paging: HttpResult<Params<Paging>>,
    matching: HttpResult<Params<MatchParam>>,
) -> HttpResult<Response> {
    if WantsHtml::of(&headers).0 {
        return web_ui::file("index.html", &headers);
    }
    let (Params(filter), Params(paging)) = (filter?, paging?);
    if matching?.0.is_best() {
        return Ok(Json(best::page(&library, filter, &paging, &base, &uri).await?).into_response());
    }
    paging.answer(&library, &filter.into_filter()?, &base, &uri).await
}

#[derive(Serialize, ToSchema)]
pub(crate) struct Count {
    count: i64,
}

/// Count the bookmarks that match exactly, which are those that a bulk action on the same search applies to.
#[utoipa::path(get, path = "/bookmarks/count", tag = "lists", params(FilterParams), responses((status = 200, body = Count)))]
pub(crate) async fn count(library: Library, Params(filter): Params<FilterParams>) -> HttpResult<Json<Count>> {
    Ok(Json(Count { count: search::count(&library, &filter.into_filter()?).await? }))
}

/// The searches on offer.
#[utoipa::path(get, path = "/bookmarks/search", tag = "lists", responses((status = 200, body = Directory)))]
pub(crate) async fn searches(base: PublicUrl) -> Json<Directory> {
    let paths = [("self", "/bookmarks/search"), ("url", "/bookmarks/search/url{?text}"), ("text", "/bookmarks{?q}")];
    Json(Directory { links: Links::new(&base, paths) })
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(crate) struct UrlPart {
    text: String,
}

/// List the bookmarks whose URL contains a text.
#[utoipa::path(get, path = "/bookmarks/search/url", tag = "lists", params(UrlPart, Paging),
    responses((status = 200, body = List<BookmarkView>)))]
pub(crate) async fn search_by_url(
    library: Library,
    base: PublicUrl,
    uri: Uri,
    Params(UrlPart { text }): Params<UrlPart>,
    Params(paging): Params<Paging>,
) -> HttpResult<Response> {
    paging.answer(&library, &Filter { url_contains: Some(text), ..Filter::default() }, &base, &uri).await
}

#[derive(Serialize, ToSchema)]
pub(crate) struct Progress {
    #[serde(flatten)]
    counts: Stats,
    /// Bookmarks that a search for the best matches cannot fully see yet.
    indexing: i64,
    /// Links are waiting, and nothing is working on them.
    stalled: bool,
}

/// Count the bookmarks.
#[utoipa::path(get, path = "/bookmarks/stats", tag = "lists", responses((status = 200, body = Progress)))]
pub(crate) async fn stats(library: Library, State(api): State<Api>) -> HttpResult<Json<Progress>> {
    let counts = bookmarks::stats(&library).await?;
    let is_quiet = api.store.now().since(api.store.signals.last_result()) > QUIET_BEFORE_STALLED;
    let stalled = counts.pending > 0 && is_quiet && task_backlog(&api).await.is_none_or(|queue| queue.consumers == 0);
    // This is counted last. A bookmark stops being pending and joins the backlog at once, so none is missed by both.
    let indexing = search::backlog(&library).await?.max(meaning::waiting(&library).await?);
    Ok(Json(Progress { counts, indexing, stalled }))
}
