//! Picks the best of the scored bookmarks that pass a filter.

use std::collections::HashSet;

use crate::db::{Sql, sql};
use crate::store::Filter;
use crate::store::query::ALL_FIELDS;
use crate::text::ranking::Scored;
use crate::{Library, Result};

/// A filter is first tried on this many times the number of results that are wanted.
const OVERSAMPLING: usize = 4;
const MAX_SAMPLE: usize = 5000;

/// Returns the best `count`, in order.
pub(super) async fn best_passing(
    library: &Library,
    filter: &Filter,
    mut scored: Vec<Scored>,
    count: usize,
) -> Result<Vec<Scored>> {
    if filter.is_empty() {
        return Ok(best(&mut scored, count));
    }
    // Reading every id that passes would be slow for a filter that most bookmarks pass, and is then not needed.
    if count <= MAX_SAMPLE / OVERSAMPLING {
        let mut sample = best(&mut scored, count * OVERSAMPLING);
        let is_everything = sample.len() == scored.len();
        let query =
            sql!("SELECT b.id FROM bookmarks b WHERE b.id IN ").then(Sql::list(sample.iter().map(|one| one.id)));
        let query = query.then(" AND ").then(filter.condition(library.store.db.engine(), ALL_FIELDS));
        keep(&mut sample, query.column(&mut *library.reader().await?).await?);
        if is_everything || sample.len() >= count {
            return Ok(best(&mut sample, count));
        }
    }
    keep(&mut scored, library.matching_ids(filter).await?);
    Ok(best(&mut scored, count))
}

fn keep(scored: &mut Vec<Scored>, ids: Vec<i64>) {
    let ids = HashSet::<i64>::from_iter(ids);
    scored.retain(|one| ids.contains(&one.id));
}

fn best(scored: &mut [Scored], count: usize) -> Vec<Scored> {
    let best = if count < scored.len() { scored.select_nth_unstable_by(count, Scored::order).0 } else { scored };
    best.sort_unstable_by(Scored::order);
    best.to_vec()
}
