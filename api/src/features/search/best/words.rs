//! Scores a library's bookmarks by the words of a query.

use std::sync::Arc;

use tokio::task::spawn_blocking;

use crate::features::search::index;
use crate::text::ranking::{BestQuery, Index, Ranking, Scorer};
use crate::{Library, Result};

/// Returns the scores, and whether the index that they come from is up to date.
pub(super) async fn score(library: &Library, query: &BestQuery) -> Result<(Ranking, bool)> {
    let (mut index, mut is_up_to_date) = index::catch_up(library).await?;
    loop {
        if let Some(ranking) = score_in(library, index.clone(), query).await? {
            return Ok((ranking, is_up_to_date));
        }
        // A block was missing. Either a merge has replaced its segment, or the index is damaged.
        let outdated = std::mem::replace(&mut index, index::load(library).await?);
        if index.revision == outdated.revision {
            (index, is_up_to_date) = (index::start_again(library).await?, false);
        }
    }
}

async fn score_in(library: &Library, index: Arc<Index>, query: &BestQuery) -> Result<Option<Ranking>> {
    let query = query.clone();
    let mut scorer = spawn_blocking(move || Scorer::new(index, &query)).await?;
    let Some(blocks) = index::read_blocks(library, &scorer.missing_blocks()).await? else { return Ok(None) };
    scorer = spawn_blocking(move || scorer.widen(blocks)).await?;
    let Some(blocks) = index::read_blocks(library, &scorer.missing_blocks()).await? else { return Ok(None) };
    Ok(Some(spawn_blocking(move || scorer.finish(blocks)).await?))
}
