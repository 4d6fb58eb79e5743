//! Lists of bookmarks.

use axum::Json;
use axum::extract::State;

use super::paging::{Page, Pager};
use super::view::BookmarkView;
use crate::features::search::{self, MAX_SLICE, Slice};
use crate::http::linkding_query::{filter_of, public_slice, public_window};
use crate::http::problem::HttpResult;
use crate::store::Filter;
use crate::{Api, Library};

pub(super) async fn unarchived(library: Library, pager: Pager) -> HttpResult<Json<Page<BookmarkView>>> {
    list(&library, pager, false).await
}

pub(super) async fn archived(library: Library, pager: Pager) -> HttpResult<Json<Page<BookmarkView>>> {
    list(&library, pager, true).await
}

async fn list(library: &Library, mut pager: Pager, archived: bool) -> HttpResult<Json<Page<BookmarkView>>> {
    let filter = Filter { archived: Some(archived), ..filter_of(library, &pager.parameters).await? };
    let Slice { count, bookmarks } = search::slice(library, &filter, pager.window).await?;
    if bookmarks.len() == MAX_SLICE {
        // A larger `limit` was cut, and the link to the next page must go on from here.
        pager.window.limit = MAX_SLICE;
    }
    Ok(pager.page(count, bookmarks))
}

/// Lists the public bookmarks. It needs no token, and a token changes nothing.
pub(super) async fn shared(State(api): State<Api>, mut pager: Pager) -> HttpResult<Json<Page<BookmarkView>>> {
    pager.window = public_window(&pager.parameters);
    let Slice { count, bookmarks } = public_slice(&api, &pager.parameters).await?;
    Ok(pager.page(count, bookmarks))
}
