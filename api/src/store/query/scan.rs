//! A query that reads bookmarks in a list's order.

use super::Sort;
use crate::db::{Sql, Value, sql};

#[derive(Debug, Clone)]
pub(crate) struct Scan {
    /// What follows `FROM`, including a `WHERE`. The bookmarks are called `b`.
    pub rows: Sql,
    /// What the rows are ordered by: the sort's column and the id, or the same values from an index.
    pub key: [Sql; 2],
    is_ascending: bool,
}

impl Scan {
    pub fn new(rows: Sql, sort: Sort) -> Self {
        Self { rows, key: key_of(sort), is_ascending: sort.is_ascending() }
    }

    pub fn and(self, condition: Sql) -> Self {
        Self { rows: self.rows.then(" AND ").then(condition), ..self }
    }

    /// Keeps only the rows that come after this value of the key.
    pub fn after(self, position: [Value; 2]) -> Self {
        let key = Sql::join(self.key.clone(), ", ").bracketed();
        let beyond = key.then(if self.is_ascending { " > " } else { " < " }).then(Sql::list(position));
        self.and(beyond)
    }

    pub fn ids(&self) -> Sql {
        sql!("SELECT b.id FROM ").then(self.rows.clone()).then(order_by(self.key.clone(), self.is_ascending))
    }

    pub fn count(self) -> Sql {
        sql!("SELECT COUNT(*) FROM ").then(self.rows)
    }
}

/// Returns the `ORDER BY` for bookmarks that are called `b`.
pub(crate) fn order_by_sort(sort: Sort) -> Sql {
    order_by(key_of(sort), sort.is_ascending())
}

fn key_of(sort: Sort) -> [Sql; 2] {
    [sort.column().into(), sql!("b.id")]
}

fn order_by(key: [Sql; 2], is_ascending: bool) -> Sql {
    let direction = if is_ascending { "" } else { " DESC" };
    sql!(" ORDER BY ").then(Sql::join(key.map(|column| column.then(direction)), ", "))
}
