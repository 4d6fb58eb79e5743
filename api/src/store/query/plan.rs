//! Chooses the index that a list is read from.
//!
//! Neither database's planner knows that one tag is rare and another common, and the wrong index reads a whole library
//! for one page. So where there is a choice, the first few hundred rows of each candidate are counted.

use super::{ALL_FIELDS, Filter, Scan, Sort};
use crate::db::{Connection, Engine, Sql, sql};
use crate::store::row::NOT_DELETED;

/// An index with fewer matching rows than this is cheap to read whole and sort.
const FEW_ROWS: i64 = 500;

/// An index that holds every bookmark that a filter matches.
#[derive(Debug, Clone)]
pub(super) enum Index {
    /// The search index.
    Words,
    /// The bookmarks that have the tag with this key, by time of creation.
    Tag(String),
    /// The bookmarks that meet this condition on one indexed column, by time of creation.
    Column(Sql),
    /// The whole library, in the order of the list.
    All,
}

/// How one owner's list is read.
pub(crate) struct Plan {
    owner: i64,
    engine: Engine,
    index: Index,
    sort: Sort,
}

/// Returns a scan of every bookmark of `owner` that `filter` matches.
pub(crate) async fn scan(connection: &mut Connection, owner: i64, filter: &Filter, sort: Sort) -> sqlx::Result<Scan> {
    let plan = Plan::choose(connection, owner, filter, sort).await?;
    Ok(plan.scan(filter.leading_condition(plan.engine, ALL_FIELDS)))
}

impl Plan {
    pub async fn choose(connection: &mut Connection, owner: i64, filter: &Filter, sort: Sort) -> sqlx::Result<Self> {
        let index = choose_index(connection, owner, filter, sort).await?;
        Ok(Self { owner, engine: Engine::of(connection), index, sort })
    }

    /// Returns a scan of the bookmarks that meet `condition`, which must imply the filter that the plan is for.
    pub fn scan(&self, condition: Sql) -> Scan {
        // SQLite uses no index for an expression after a unary plus, which keeps it to the index that was chosen.
        let unindexed = |expression: Sql| match self.engine {
            Engine::Sqlite => sql!("+").then(expression.bracketed()),
            Engine::Postgres => expression,
        };
        let mut scan = Scan::new(self.index.rows(self.owner), self.sort);
        match self.index {
            Index::Words => return scan.and(condition),
            Index::Tag(_) if self.sort.is_by_creation() => scan.key = [sql!("t.created"), sql!("t.bookmark_id")],
            Index::Column(_) if !self.sort.is_by_creation() => scan.key[0] = unindexed(self.sort.column().into()),
            _ => {}
        }
        scan.and(unindexed(condition))
    }
}

async fn choose_index(connection: &mut Connection, owner: i64, filter: &Filter, sort: Sort) -> sqlx::Result<Index> {
    if filter.needs_words() {
        return Ok(Index::Words);
    }
    let mut candidates = filter.usable_indexes();
    if candidates.is_empty() || candidates.len() == 1 && sort.is_by_creation() {
        return Ok(candidates.pop().unwrap_or(Index::All));
    }
    let count = |(position, index): (usize, &Index)| {
        let rows = sql!("SELECT 1 FROM ").then(index.rows(owner)).then(sql!(" LIMIT ?", FEW_ROWS));
        sql!("SELECT COUNT(*), ? FROM ", position).then(rows.bracketed()).then(" AS found")
    };
    let counts =
        Sql::join(candidates.iter().enumerate().map(count), " UNION ALL ").all::<(i64, i64)>(connection).await?;
    let smallest = counts.into_iter().min().filter(|&(count, _)| count < FEW_ROWS || sort.is_by_creation());
    let position = smallest.and_then(|(_, position)| usize::try_from(position).ok());
    Ok(position.and_then(|position| candidates.into_iter().nth(position)).unwrap_or(Index::All))
}

impl Index {
    /// Returns what follows `FROM`, including a `WHERE` that names the owner. The bookmarks are called `b`.
    fn rows(&self, owner: i64) -> Sql {
        let owned = sql!("bookmarks b WHERE b.owner_id = ?", owner);
        let rows = match self {
            // The unary plus hides the indexes on the owner, so the planner starts from the search index's ids.
            Self::Words => sql!("bookmarks b WHERE +b.owner_id = ?", owner),
            Self::Tag(key) => sql!(
                "bookmark_tags t CROSS JOIN bookmarks b WHERE b.id = t.bookmark_id AND t.owner_id = ? AND t.tag_key = ?",
                owner,
                key.as_str(),
            ),
            Self::Column(condition) => owned.then(" AND ").then(condition.clone()),
            Self::All => owned,
        };
        rows.then(" AND ").then(NOT_DELETED)
    }
}
