//! Lists of bookmarks.

use axum::Json;
use axum::extract::State;

use super::paging::{Page, Pager};
use super::params::Parameters;
use super::tag_words;
use super::view::BookmarkView;
use crate::http::problem::Answer;
use crate::search::Query;
use crate::store::{Filter, Slice, Window};
use crate::{Api, Error, Library, Result};

/// Only a list that anyone may ask for has a limit to its `limit`.
const LARGEST_PUBLIC_PAGE: usize = 1000;

pub(super) async fn unarchived(library: Library, pager: Pager) -> Answer<Json<Page<BookmarkView>>> {
    list(&library, &pager, false).await
}

pub(super) async fn archived(library: Library, pager: Pager) -> Answer<Json<Page<BookmarkView>>> {
    list(&library, &pager, true).await
}

async fn list(library: &Library, pager: &Pager, archived: bool) -> Answer<Json<Page<BookmarkView>>> {
    let filter = Filter { archived: Some(archived), ..filter_of(library, &pager.parameters).await? };
    let Slice { count, bookmarks } = library.slice(&filter, pager.window).await?;
    Ok(pager.page(count, bookmarks))
}

/// Needs no token, and shows no more with one.
pub(super) async fn shared(State(api): State<Api>, mut pager: Pager) -> Answer<Json<Page<BookmarkView>>> {
    pager.window = public_window(&pager.parameters);
    let Slice { count, bookmarks } = public_slice(&api, &pager.parameters).await?;
    Ok(pager.page(count, bookmarks))
}

pub(super) async fn public_slice(api: &Api, parameters: &Parameters) -> Result<Slice> {
    api.store.public_slice(parameters.text("user"), parameters.query().as_ref(), public_window(parameters)).await
}

fn public_window(parameters: &Parameters) -> Window {
    let window = parameters.window();
    Window { limit: window.limit.min(LARGEST_PUBLIC_PAGE), ..window }
}

/// What `q`, `unread`, `shared` and `bundle` ask for.
pub(super) async fn filter_of(library: &Library, parameters: &Parameters) -> Result<Filter> {
    let bundle = match parameters.number("bundle") {
        Some(id) => match library.search(id).await {
            Err(Error::NotFound(_)) => None,
            found => Some(found?),
        },
        None => None,
    };
    let mut queries = Vec::from_iter(parameters.query());
    queries.extend(bundle.as_ref().and_then(|bundle| Query::parse(&bundle.query())));
    tag_words::widen(library, &mut queries).await?;
    let shared = parameters.yes_or_no("shared").or(bundle.and_then(|bundle| bundle.shared));
    Ok(Filter { queries, unread: parameters.yes_or_no("unread"), shared, ..Filter::default() })
}
