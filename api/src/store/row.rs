//! A bookmark as a row of the table `bookmarks`. This is the only list of its columns.

use std::collections::HashMap;
use std::sync::LazyLock;

use sqlx::Row;
use sqlx::any::AnyRow;

use crate::Result;
use crate::db::{Columns, Connection, Sql, Value, columns, sql};
use crate::model::{Bookmark, FetchFailure, Link, PageDetails, UrlKey};
use crate::text::fold;

/// How much of a title is stored for sorting.
const TITLE_KEY_CHARS: usize = 80;

columns!(Bookmark {
    id,
    owner_id,
    url,
    title,
    description,
    note,
    tags,
    unread,
    archived,
    shared,
    created,
    updated,
    page,
    status,
    failure,
    link,
});

columns!(PageDetails {
    title as "page_title", description as "page_description", summary, summary_written, points, language, site_name,
    author, published, reading_minutes, media_type, final_url, canonical_url, has_content, from_browser,
    from_earlier_url,
});

columns!(Link {
    state as "link_state", checked as "link_checked", moved_to as "link_moved_to", missed_checks as "link_doubts",
    answered as "link_answered",
});

impl Columns for Option<FetchFailure> {
    fn read(row: &AnyRow, _: &'static str) -> sqlx::Result<Self> {
        let code: Option<String> = row.try_get("failure_code")?;
        let message: Option<String> = row.try_get("failure_message")?;
        Ok(code.map(|code| FetchFailure { code, message: message.unwrap_or_default() }))
    }

    fn write(&self, _: &'static str, out: &mut Vec<(&'static str, Value)>) {
        let (code, message) = self.as_ref().map(|failure| (failure.code.as_str(), failure.message.as_str())).unzip();
        out.extend([("failure_code", code.into()), ("failure_message", message.into())]);
    }
}

/// The condition that leaves out the trash. The indexes on `bookmarks` are partial, and serve only queries that have it.
pub(crate) const NOT_DELETED: &str = "b.deleted IS NULL";

/// Returns the columns of a [`Bookmark`], for a query in which the table is called `b`.
pub(crate) fn column_names() -> &'static str {
    static NAMES: LazyLock<String> = LazyLock::new(|| {
        Bookmark::default().columns().iter().map(|(name, _)| format!("b.{name}")).collect::<Vec<_>>().join(", ")
    });
    &NAMES
}

/// Returns a query for the bookmarks outside the trash that meet `condition`, in which the table is called `b`.
pub(crate) fn select(condition: impl Into<Sql>) -> Sql {
    sql!("SELECT ")
        .then(column_names())
        .then(" FROM bookmarks b WHERE ")
        .then(NOT_DELETED)
        .then(" AND ")
        .then(condition)
}

/// Returns these owners' bookmarks that have any of these ids, in no particular order.
pub(crate) async fn with_ids(connection: &mut Connection, owners: &[i64], ids: &[i64]) -> Result<Vec<Bookmark>> {
    if ids.is_empty() {
        return Ok(Vec::new());
    }
    Ok(select(owned_by(owners)).then(" AND b.id IN ").then(Sql::list(ids.iter().copied())).all(connection).await?)
}

/// Returns these owners' bookmarks that have any of these URLs.
pub(crate) async fn with_urls(connection: &mut Connection, owners: &[i64], keys: &[UrlKey]) -> Result<Vec<Bookmark>> {
    let keys = Sql::list(keys.iter().map(UrlKey::as_bytes));
    Ok(select(owned_by(owners)).then(" AND b.url_key IN ").then(keys).all(connection).await?)
}

/// The unary plus keeps the planner from using an index on the owner, which would read all of the owner's bookmarks.
fn owned_by(owners: &[i64]) -> Sql {
    sql!("+b.owner_id IN ").then(Sql::list(owners.iter().copied()))
}

/// Inserts the rows in one statement, and sets each bookmark's id.
pub(super) async fn insert(connection: &mut Connection, bookmarks: &mut [&mut Bookmark]) -> Result<()> {
    let (mut names, mut rows) = (Vec::new(), Vec::with_capacity(bookmarks.len()));
    for bookmark in bookmarks.iter() {
        let values: Vec<Value>;
        let columns = stored_columns(bookmark)?.into_iter();
        (names, values) = columns.filter(|(name, _)| *name != "id").unzip();
        rows.push(Sql::list(values));
    }
    let insert = sql!("INSERT INTO bookmarks ").then(Sql::join(names, ", ").bracketed());
    let insert = insert.then(" VALUES ").then(Sql::join(rows, ",")).then(" RETURNING url, id");
    // Neither database promises to return the rows in order.
    let ids: HashMap<String, i64> = insert.all(connection).await?.into_iter().collect();
    for bookmark in bookmarks {
        bookmark.id = *ids.get(&bookmark.url).ok_or(sqlx::Error::RowNotFound)?;
    }
    Ok(())
}

/// Writes the columns in which `new` differs from `old`. There must be at least one.
pub(super) async fn update(connection: &mut Connection, old: &Bookmark, new: &Bookmark) -> Result<()> {
    let changed = stored_columns(new)?.into_iter().zip(stored_columns(old)?).filter(|(new, old)| new != old);
    write(connection, new.id, changed.map(|(new, _)| new).collect()).await
}

/// Takes a row out of the trash. Every column is written, because rows from the trash of the first release have no keys.
pub(super) async fn restore(connection: &mut Connection, bookmark: &Bookmark) -> Result<()> {
    let columns = stored_columns(bookmark)?.into_iter().filter(|(name, _)| *name != "id");
    write(connection, bookmark.id, columns.chain([("deleted", Value::Integer(None))]).collect()).await
}

async fn write(connection: &mut Connection, id: i64, columns: Vec<(&'static str, Value)>) -> Result<()> {
    let assignments = columns.into_iter().map(|(column, value)| Sql::from(column).then(sql!(" = ?", value)));
    let update = sql!("UPDATE bookmarks SET ").then(Sql::join(assignments, ", ")).then(sql!(" WHERE id = ?", id));
    update.execute(connection).await?;
    Ok(())
}

/// Returns the bookmark's own columns, and the two keys that are computed from them.
fn stored_columns(bookmark: &Bookmark) -> Result<Vec<(&'static str, Value)>> {
    let mut columns = bookmark.columns();
    columns.extend([("url_key", bookmark.url_key()?.as_bytes().into()), ("title_key", title_key(bookmark).into())]);
    Ok(columns)
}

/// Returns the text by which a bookmark is sorted in a list by title.
pub(crate) fn title_key(bookmark: &Bookmark) -> String {
    fold(&bookmark.shown_title().unwrap_or(&bookmark.url).chars().take(TITLE_KEY_CHARS).collect::<String>())
}
