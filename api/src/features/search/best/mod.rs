//! Best matching: a search for a person who is looking for one page. It forgives mistakes, and ranks by a score.

mod hits;
mod select;
mod words;

use std::collections::HashSet;

pub(crate) use hits::{Hit, MatchKind};

use super::list::first_ids;
use crate::features::meaning;
use crate::store::{Filter, Sort};
use crate::text::Query;
use crate::text::ranking::{BestQuery, MIN_SIMILARITY, Ranking, fuse};
use crate::{Library, Result};
use hits::Candidate;

/// A close match with less than this share of the best score is left out. It has only a word such as "the".
const MIN_SHARE_OF_BEST: f32 = 0.05;

pub(crate) struct BestSearch<'a> {
    /// The query, as it was typed.
    pub text: &'a str,
    /// What a bookmark must meet apart from the query.
    pub filter: Filter,
    pub offset: usize,
    pub size: usize,
}

pub(crate) struct BestListing {
    pub hits: Vec<Hit>,
    pub has_more: bool,
}

/// Returns one page of the bookmarks that match, best first. Every exact match is somewhere in the list.
pub(crate) async fn best(library: &Library, search: BestSearch<'_>) -> Result<BestListing> {
    let BestSearch { text, filter, offset, size } = search;
    let exact = filter.clone().with_queries(Query::parse(text));
    let (query, can_match_exactly) = read_query(library, text, &exact).await?;
    let wanted = offset.saturating_add(size).saturating_add(1);

    let Ranked { mut ranking, is_up_to_date, has_all_exact, similar } = rank(library, &query).await?;
    let (filter, scored) = (filter.with_queries(query.filters), std::mem::take(&mut ranking.scored));
    let ranked = select::best_passing(library, &filter, scored, wanted).await?;
    let ranked = ranked.iter().map(|one| {
        let phrases = ranking.matched(one);
        let is_by_meaning = phrases.is_empty() && similar.contains(&one.id);
        Candidate { id: one.id, kind: if is_by_meaning { MatchKind::Meaning } else { MatchKind::Close }, phrases }
    });
    let mut candidates: Vec<Candidate> = ranked.collect();

    // The exact index is shared by all accounts, so it is asked only if the ranking may lack some of its matches.
    if can_match_exactly && (!is_up_to_date || !has_all_exact && candidates.len() < wanted) {
        let phrases = || exact.wanted_phrases().into_iter().cloned().collect();
        let ids = first_ids(library, &exact, Sort::Relevance, wanted).await?;
        let found = ids.into_iter().map(|id| Candidate { id, kind: MatchKind::Exact, phrases: phrases() });
        let at = if is_up_to_date { candidates.len() } else { 0 };
        candidates.splice(at..at, found);
        let mut seen = HashSet::new();
        candidates.retain(|candidate| seen.insert(candidate.id));
    }

    let has_more = candidates.len() >= wanted;
    let page = candidates.into_iter().skip(offset).take(size).collect();
    Ok(BestListing { hits: hits::hits(library, page, can_match_exactly.then_some(&query.optional)).await?, has_more })
}

/// Returns the query, and false if it is known that exact matching finds nothing. Its operators are then words.
async fn read_query(library: &Library, text: &str, exact: &Filter) -> Result<(BestQuery, bool)> {
    Ok(match BestQuery::parse_as_sentence(text) {
        Some(sentence) if first_ids(library, exact, Sort::Newest, 1).await?.is_empty() => (sentence, false),
        _ => (BestQuery::parse(text), true),
    })
}

#[derive(Default)]
struct Ranked {
    ranking: Ranking,
    /// Whether the word index has every bookmark as it is now.
    is_up_to_date: bool,
    /// Whether every exact match in that index has a score. One that matches by a very short prefix has none.
    has_all_exact: bool,
    /// The ids of the bookmarks that are similar in meaning.
    similar: HashSet<i64>,
}

/// Scores the bookmarks that are worth listing.
async fn rank(library: &Library, query: &BestQuery) -> Result<Ranked> {
    if !query.has_words() {
        return Ok(Ranked::default());
    }
    let ((mut ranking, is_up_to_date), similarities) =
        tokio::try_join!(words::score(library, query), meaning::similarities(library, &query.text))?;
    let least = MIN_SHARE_OF_BEST * ranking.scored.iter().map(|one| one.score).fold(0.0, f32::max);
    ranking.scored.retain(|one| one.score >= least);
    let has_all_exact = query.needs_all_words() && ranking.least_with_all_words > least;
    let similar = similarities.map(|all| fuse(&mut ranking, |id| all.of(id), all.at_least(MIN_SIMILARITY).collect()));
    Ok(Ranked { ranking, is_up_to_date, has_all_exact, similar: similar.unwrap_or_default() })
}
