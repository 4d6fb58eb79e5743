//! Turns ranked ids into hits, each of which says how its bookmark matched and shows where.

use std::collections::HashMap;

use serde::Serialize;
use utoipa::ToSchema;

use crate::features::search::excerpts::{ARTICLES_PER_QUERY, MAX_ARTICLE_CHARS, details_excerpt};
use crate::model::Bookmark;
use crate::store::articles;
use crate::text::{Phrase, Piece, Query, excerpt, matches_exactly};
use crate::{Library, Result};

/// How a bookmark matched a search.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum MatchKind {
    /// Exact matching finds it too.
    Exact,
    /// It has some of the words, or other forms or spellings of them.
    Close,
    /// It has none of the words, but is about the same thing.
    Meaning,
}

pub(crate) struct Hit {
    pub bookmark: Bookmark,
    pub kind: MatchKind,
    pub excerpt: Option<Vec<Piece>>,
    /// The whole words that it was found by, folded.
    pub matched_words: Vec<String>,
}

/// A bookmark that is to be listed.
pub(super) struct Candidate {
    pub id: i64,
    /// What it counts as if exact matching does not find it.
    pub kind: MatchKind,
    pub phrases: Vec<Phrase>,
}

/// `exact_if` is what a candidate must match to be an exact hit.
///
/// That is checked here, in the candidates' own text, because the database would first find every exact match.
pub(super) async fn hits(library: &Library, candidates: Vec<Candidate>, exact_if: Option<&Query>) -> Result<Vec<Hit>> {
    let ids: Vec<i64> = candidates.iter().map(|candidate| candidate.id).collect();
    let mut connection = library.reader().await?;
    let mut candidates: HashMap<i64, Candidate> = candidates.into_iter().map(|one| (one.id, one)).collect();
    let mut hits: Vec<(Hit, Vec<Phrase>)> = Vec::new();
    for bookmark in library.load(&mut connection, &ids).await? {
        let Some(Candidate { kind, phrases, .. }) = candidates.remove(&bookmark.id) else { continue };
        let whole_words = phrases.iter().filter(|phrase| !phrase.open_ended).flat_map(|phrase| phrase.words.clone());
        let excerpt = details_excerpt(&bookmark, &Vec::from_iter(&phrases));
        let mut hit = Hit { kind, excerpt, matched_words: whole_words.collect(), bookmark };
        hit.check_exact(exact_if, None);
        hits.push((hit, phrases));
    }

    let needs_article = |hit: &Hit| hit.excerpt.is_none() || exact_if.is_some() && hit.kind != MatchKind::Exact;
    let mut unsettled = Vec::from_iter(hits.iter_mut().filter(|(hit, _)| needs_article(hit)));
    for hits in unsettled.chunks_mut(ARTICLES_PER_QUERY) {
        let bookmarks: Vec<&Bookmark> = hits.iter().map(|(hit, _)| &hit.bookmark).collect();
        let texts = articles::load_starts(&mut connection, bookmarks, MAX_ARTICLE_CHARS).await?;
        for (hit, phrases) in hits {
            if let Some(text) = texts.get(&hit.bookmark.id) {
                hit.check_exact(exact_if, Some(text));
                hit.excerpt = hit.excerpt.take().or_else(|| excerpt(text, &Vec::from_iter(&*phrases)));
            }
        }
    }
    Ok(hits.into_iter().map(|(hit, _)| hit).collect())
}

impl Hit {
    fn check_exact(&mut self, query: Option<&Query>, article: Option<&str>) {
        if self.kind != MatchKind::Exact && query.is_some_and(|query| matches_exactly(query, &self.bookmark, article)) {
            self.kind = MatchKind::Exact;
        }
    }
}
