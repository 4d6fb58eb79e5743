//! Finds the passages that show why bookmarks matched a search.

use std::collections::HashMap;

use crate::model::Bookmark;
use crate::store::{Filter, articles};
use crate::text::{Phrase, Piece, excerpt};
use crate::{Library, Result};

/// An article may be megabytes long, but exact matching reads only its start.
pub(super) const MAX_ARTICLE_CHARS: usize = 200_000;
pub(super) const ARTICLES_PER_QUERY: usize = 50;

/// Returns, by bookmark id, a passage that holds words which `filter` searches for.
pub(crate) async fn excerpts(
    library: &Library,
    filter: &Filter,
    bookmarks: &[Bookmark],
) -> Result<HashMap<i64, Vec<Piece>>> {
    let phrases = filter.wanted_phrases();
    let (mut excerpts, mut matched_in_article) = (HashMap::new(), Vec::new());
    if phrases.is_empty() {
        return Ok(excerpts);
    }
    for bookmark in bookmarks.iter().filter(|bookmark| bookmark.owner_id == library.owner) {
        match details_excerpt(bookmark, &phrases) {
            Some(pieces) => drop(excerpts.insert(bookmark.id, pieces)),
            None => matched_in_article.push(bookmark),
        }
    }
    for bookmarks in matched_in_article.chunks(ARTICLES_PER_QUERY) {
        let texts = articles::load_starts(&mut *library.reader().await?, bookmarks.to_vec(), MAX_ARTICLE_CHARS).await?;
        excerpts.extend(texts.into_iter().filter_map(|(id, text)| Some((id, excerpt(&text, &phrases)?))));
    }
    Ok(excerpts)
}

/// Returns a passage from outside the article.
pub(super) fn details_excerpt(bookmark: &Bookmark, phrases: &[&Phrase]) -> Option<Vec<Piece>> {
    let details =
        [bookmark.page.summary.as_deref(), Some(&bookmark.note), bookmark.shown_description(), bookmark.shown_title()];
    let mut texts = details.into_iter().flatten().chain(bookmark.page.points.iter().map(String::as_str));
    texts.find_map(|text| excerpt(text, phrases))
}
