//! linkding's query parameters, which both its API and the feeds accept.

mod params;
pub(super) mod tag_words;

pub(super) use params::{Parameters, parse_time};

use crate::features::search::{Slice, Window, saved};
use crate::features::sharing;
use crate::store::Filter;
use crate::text::Query;
use crate::{Api, Error, Library, Result};

/// The largest `limit` of a list that needs no credentials.
const MAX_PUBLIC_LIMIT: usize = 1000;

/// Returns the filter that `q`, `unread`, `shared` and `bundle` ask for.
pub(super) async fn filter_of(library: &Library, parameters: &Parameters) -> Result<Filter> {
    let bundle = match parameters.number("bundle") {
        Some(id) => match saved::get(library, id).await {
            Err(Error::NotFound(_)) => None,
            found => Some(found?),
        },
        None => None,
    };
    let mut queries = Vec::from_iter(parameters.query());
    if let Some(bundle) = &bundle {
        let parse = if bundle.minus_excludes { Query::parse } else { Query::parse_linkding };
        queries.extend(parse(&bundle.query()));
    }
    tag_words::expand_hyphenated(library, &mut queries).await?;
    let shared = parameters.yes_or_no("shared").or(bundle.and_then(|bundle| bundle.shared));
    Ok(Filter { queries, unread: parameters.yes_or_no("unread"), shared, ..Filter::default() })
}

/// Returns the public bookmarks that `user`, `q` and the paging parameters ask for.
pub(super) async fn public_slice(api: &Api, parameters: &Parameters) -> Result<Slice> {
    let (user, query) = (parameters.text("user"), parameters.query());
    sharing::public_slice(&api.store, user, query.as_ref(), public_window(parameters)).await
}

pub(super) fn public_window(parameters: &Parameters) -> Window {
    let window = parameters.window();
    Window { limit: window.limit.min(MAX_PUBLIC_LIMIT), ..window }
}
