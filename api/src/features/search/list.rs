//! Lists that are paged by cursor, and the order of exact matches.

use super::Cursor;
use crate::db::{Connection, Engine, Sql, sql};
use crate::model::Bookmark;
use crate::store::query::{self, ALL_FIELDS, Plan, has_words};
use crate::store::{Filter, Sort};
use crate::text::Field;
use crate::{Library, Result};

/// One page of a list.
#[derive(Debug)]
pub struct Listing {
    pub bookmarks: Vec<Bookmark>,
    /// Present while there is more.
    pub next: Option<Cursor>,
}

/// Returns up to `size` bookmarks, from the start of the list or from `after`.
pub(crate) async fn list(
    library: &Library,
    filter: &Filter,
    sort: Sort,
    after: Option<&Cursor>,
    size: usize,
) -> Result<Listing> {
    let mut connection = library.reader().await?;
    let mut found = ranked_ids(&mut connection, library, filter, sort, after, size + 1).await?;
    let has_more = found.len() > size;
    found.truncate(size);

    let ids: Vec<i64> = found.iter().map(|&(_, id)| id).collect();
    let bookmarks = library.load(&mut connection, &ids).await?;
    let next = bookmarks.last().filter(|_| has_more).and_then(|last| {
        let &(rank, _) = found.iter().rfind(|&&(_, id)| id == last.id)?;
        Some(Cursor::after(last, rank, sort))
    });
    Ok(Listing { bookmarks, next })
}

/// Returns the ids at the start of a list.
pub(super) async fn first_ids(library: &Library, filter: &Filter, sort: Sort, count: usize) -> Result<Vec<i64>> {
    let found = ranked_ids(&mut *library.reader().await?, library, filter, sort, None, count).await?;
    Ok(found.into_iter().map(|(_, id)| id).collect())
}

/// Returns the length of a list.
pub(crate) async fn count(library: &Library, filter: &Filter) -> Result<i64> {
    let mut connection = library.reader().await?;
    let scan = query::scan(&mut connection, library.owner, filter, Sort::Newest).await?;
    Ok(scan.count().one::<(i64,)>(&mut connection).await?.0)
}

/// Returns the rank and the id of up to `count` bookmarks.
async fn ranked_ids(
    connection: &mut Connection,
    library: &Library,
    filter: &Filter,
    sort: Sort,
    after: Option<&Cursor>,
    count: usize,
) -> Result<Vec<(usize, i64)>> {
    let plan = Plan::choose(connection, library.owner, filter, sort).await?;
    let mut found = Vec::new();
    let ranks = ranks(filter, sort, library.store.db.engine()).into_iter().enumerate();
    for (rank, condition) in ranks.skip(after.map_or(0, Cursor::rank)) {
        let mut scan = plan.scan(condition);
        if let Some(cursor) = after.filter(|cursor| cursor.rank() == rank) {
            scan = scan.after(cursor.position(sort)?);
        }
        let ids = scan.ids().then(sql!(" LIMIT ?", count - found.len())).column(connection).await?;
        found.extend(ids.into_iter().map(|id: i64| (rank, id)));
        if found.len() == count {
            break;
        }
    }
    Ok(found)
}

/// Returns a condition for each rank of matches, best first. No bookmark meets two of them.
///
/// With ranks in place of scores, both databases give the same order, and a full page of title matches reads no others.
fn ranks(filter: &Filter, sort: Sort, engine: Engine) -> Vec<Sql> {
    let phrases = filter.wanted_phrases();
    if sort != Sort::Relevance || phrases.is_empty() {
        return vec![filter.leading_condition(engine, ALL_FIELDS)];
    }
    // Each level names the fields that must hold all the words, and an extra condition.
    let mut levels: Vec<(&[Field], Sql)> = vec![(&[Field::Title], Sql::default())];
    if phrases.len() > 1 {
        // `IS TRUE` keeps Postgres from turning it into a join, which would search again for every row.
        let any_in_title = has_words(engine, &phrases, &[Field::Title]).bracketed().then(" IS TRUE");
        levels.push((ALL_FIELDS, sql!(" AND ").then(any_in_title)));
    }
    levels.push((&[Field::Title, Field::Details], Sql::default()));
    levels.push((ALL_FIELDS, Sql::default()));

    let mut none_better = Sql::default();
    let rank = |(fields, more): (&[Field], Sql)| {
        let rank = filter.leading_condition(engine, fields).then(more.clone()).then(none_better.clone());
        let level = filter.condition(engine, fields).then(more).bracketed();
        none_better = std::mem::take(&mut none_better).then(" AND NOT ").then(level);
        rank
    };
    levels.into_iter().map(rank).collect()
}
