//! Lists with `match=best`.

use axum::http::Uri;
use serde::Deserialize;
use utoipa::{IntoParams, ToSchema};

use super::lists::{FilterParams, Paging};
use crate::features::search::{self, BestListing, BestSearch, Cursor, Hit, MatchKind};
use crate::http::rest::hal::{Links, List};
use crate::http::rest::representation::BookmarkView;
use crate::store::Sort;
use crate::text::Query;
use crate::text::ranking::BestQuery;
use crate::{Library, PublicUrl, Result};

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(crate) struct MatchParam {
    /// `exact`, the default, needs every word of `q` as it was typed. `best` forgives mistakes, and ranks by a score.
    #[serde(rename = "match")]
    #[param(inline)]
    matching: Option<Matching>,
}

#[derive(PartialEq, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
enum Matching {
    Exact,
    Best,
}

impl MatchParam {
    pub fn is_best(&self) -> bool {
        self.matching == Some(Matching::Best)
    }
}

/// Returns a page of the best matches. Where there are no words to rank by, or another order is asked for, it lists the
/// exact matches.
pub(super) async fn page(
    library: &Library,
    filter: FilterParams,
    paging: &Paging,
    base: &PublicUrl,
    uri: &Uri,
) -> Result<List<BookmarkView>> {
    let (text, filter) = filter.into_text_and_filter()?;
    let has_words = BestQuery::parse_as_sentence(&text).unwrap_or_else(|| BestQuery::parse(&text)).has_words();
    if paging.sort() != Sort::Relevance || !has_words {
        let filter = filter.with_queries(Query::parse(&text));
        return paging.exact_matches(library, &filter, base, uri, Some(MatchKind::Exact)).await;
    }
    let (offset, size) = (paging.cursor()?.map_or(Ok(0), |cursor| cursor.offset())?, paging.size());
    let BestListing { hits, has_more } =
        search::best(library, BestSearch { text: &text, filter, offset, size }).await?;
    let views = hits.into_iter().map(|Hit { bookmark, kind, excerpt, matched_words }| {
        let mut view = BookmarkView::new(bookmark, base);
        (view.match_kind, view.excerpt, view.matched_words) = (Some(kind), excerpt, Some(matched_words));
        view
    });
    let next = has_more.then(|| Cursor::at_offset(offset + size));
    Ok(List::new(views, Links::of_page(base, uri, next.as_ref())))
}
