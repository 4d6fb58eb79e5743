//! Lists that are paged by cursor, and the ranking of search results.

use std::str::FromStr;

use base64::Engine as _;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use serde::{Deserialize, Serialize};

use crate::db::{Engine, Sql, Value, sql};
use crate::model::Bookmark;
use crate::store::query::{ALL_FIELDS, Plan, has_words};
use crate::store::{Filter, Sort, row};
use crate::text::Field;
use crate::time::Timestamp;
use crate::{Error, Library, Result};

/// Where a page of a list ended: the rank, the sort key and the id of its last bookmark.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Cursor(usize, Key, i64);

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(untagged)]
enum Key {
    Time(i64),
    Title(String),
}

impl Key {
    fn of(bookmark: &Bookmark, sort: Sort) -> Self {
        match sort {
            Sort::Relevance | Sort::Newest | Sort::Oldest => Self::Time(bookmark.created.0),
            Sort::Updated | Sort::LeastUpdated => Self::Time(bookmark.updated.0),
            Sort::Title | Sort::TitleDesc => Self::Title(row::title_key(bookmark)),
        }
    }
}

impl Cursor {
    pub fn encode(&self) -> String {
        BASE64_URL_SAFE_NO_PAD.encode(serde_json::to_vec(self).unwrap_or_default())
    }

    /// Returns a cursor for a list that is ordered by some time, and then by id.
    pub(crate) fn at_time(time: Timestamp, id: i64) -> Self {
        Self(0, Key::Time(time.0), id)
    }

    pub(crate) fn time_and_id(&self) -> Result<[Value; 2]> {
        Ok([self.key_for(Sort::Newest)?, self.2.into()])
    }

    fn key_for(&self, sort: Sort) -> Result<Value> {
        match (&self.1, matches!(sort, Sort::Title | Sort::TitleDesc)) {
            (Key::Time(time), false) => Ok((*time).into()),
            (Key::Title(title), true) => Ok(title.as_str().into()),
            _ => Err(Error::invalid("cursor", "the cursor belongs to a list in another order")),
        }
    }
}

impl FromStr for Cursor {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let cursor = BASE64_URL_SAFE_NO_PAD.decode(text).ok().and_then(|json| serde_json::from_slice(&json).ok());
        cursor.ok_or_else(|| Error::invalid("cursor", "the cursor is not valid; take it from a list's `next` link"))
    }
}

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
    let plan = Plan::choose(&mut connection, library.owner, filter, sort).await?;
    let mut found: Vec<(usize, i64)> = Vec::new();
    let ranks = ranks(filter, sort, library.store.db.engine()).into_iter().enumerate();
    for (rank, condition) in ranks.skip(after.map_or(0, |cursor| cursor.0)) {
        let mut scan = plan.scan(condition);
        if let Some(cursor) = after.filter(|cursor| cursor.0 == rank) {
            scan = scan.after([cursor.key_for(sort)?, cursor.2.into()]);
        }
        let ids = scan.ids().then(sql!(" LIMIT ?", size + 1 - found.len())).column(&mut connection).await?;
        found.extend(ids.into_iter().map(|id: i64| (rank, id)));
        if found.len() > size {
            break;
        }
    }
    let has_more = found.len() > size;
    found.truncate(size);

    let ids: Vec<i64> = found.iter().map(|&(_, id)| id).collect();
    let bookmarks = library.load(&mut connection, &ids).await?;
    let next = bookmarks.last().filter(|_| has_more).and_then(|last| {
        let &(rank, id) = found.iter().rfind(|&&(_, id)| id == last.id)?;
        Some(Cursor(rank, Key::of(last, sort), id))
    });
    Ok(Listing { bookmarks, next })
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
