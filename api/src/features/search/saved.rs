//! Saved searches.

use crate::db::{Columns, Connection, Sql, Value, columns, sql};
use crate::model::SavedSearch;
use crate::{Error, Library, Result};

const MAX_SEARCHES: i64 = 1000;
/// An earlier release had no limit, so its export may hold more than can be created now.
const MAX_SEARCHES_AFTER_IMPORT: i64 = 10_000;

columns!(SavedSearch {
    id,
    name,
    text,
    minus_excludes,
    any_tags,
    all_tags,
    excluded_tags,
    unread,
    shared,
    position,
    created,
    updated
});

/// Returns the saved searches, in the order that the owner gave them.
pub(crate) async fn all(library: &Library) -> Result<Vec<SavedSearch>> {
    Ok(select(library).then(" ORDER BY position, id").all(&mut *library.reader().await?).await?)
}

pub(crate) async fn get(library: &Library, id: i64) -> Result<SavedSearch> {
    load(&mut *library.reader().await?, library, id).await
}

/// Saves a search that `fill` fills in. It comes last in the list, unless `fill` sets its position.
pub(crate) async fn add(library: &Library, fill: impl FnOnce(&mut SavedSearch)) -> Result<SavedSearch> {
    insert(library, fill, MAX_SEARCHES).await
}

/// Like [`add`], for a search from an export.
pub(crate) async fn add_imported(library: &Library, fill: impl FnOnce(&mut SavedSearch)) -> Result<SavedSearch> {
    insert(library, fill, MAX_SEARCHES_AFTER_IMPORT).await
}

async fn insert(library: &Library, fill: impl FnOnce(&mut SavedSearch), limit: i64) -> Result<SavedSearch> {
    let mut change = library.change().await?;
    let next = sql!("SELECT COALESCE(MAX(position) + 1, 0), COUNT(*) FROM searches WHERE owner_id = ?", library.owner);
    let (position, count): (i64, i64) = next.one(change.connection()).await?;
    if count >= limit {
        return Err(Error::invalid("name", format!("the account is at the limit of {limit} saved searches")));
    }
    let mut search = SavedSearch { position, created: change.now, updated: change.now, ..SavedSearch::default() };
    fill(&mut search);
    search.trim_and_validate()?;

    let (names, values) = names_and_values(library, &search);
    let insert = sql!("INSERT INTO searches ").then(names).then(" VALUES ").then(values).then(" RETURNING id");
    (search.id,) = insert.one(change.connection()).await?;
    change.commit().await?;
    Ok(search)
}

pub(crate) async fn edit(library: &Library, id: i64, edit: impl FnOnce(&mut SavedSearch)) -> Result<SavedSearch> {
    let mut change = library.change().await?;
    let mut search = load(change.connection(), library, id).await?;
    edit(&mut search);
    search.trim_and_validate()?;
    search.updated = change.now;

    let (names, values) = names_and_values(library, &search);
    let update = sql!("UPDATE searches SET ").then(names).then(" = ").then(values).then(sql!(" WHERE id = ?", id));
    update.execute(change.connection()).await?;
    change.commit().await?;
    Ok(search)
}

pub(crate) async fn delete(library: &Library, id: i64) -> Result<()> {
    match library.execute([sql!("DELETE FROM searches WHERE owner_id = ? AND id = ?", library.owner, id)]).await? {
        0 => Err(not_found(id)),
        _ => Ok(()),
    }
}

async fn load(connection: &mut Connection, library: &Library, id: i64) -> Result<SavedSearch> {
    select(library).then(sql!(" AND id = ?", id)).optional(connection).await?.ok_or_else(|| not_found(id))
}

fn select(library: &Library) -> Sql {
    sql!("SELECT ").then(SavedSearch::names()).then(sql!(" FROM searches WHERE owner_id = ?", library.owner))
}

/// Returns two bracketed lists: the names of the columns that are written, and their values.
fn names_and_values(library: &Library, search: &SavedSearch) -> (Sql, Sql) {
    let columns = search.columns().into_iter().filter(|(name, _)| *name != "id");
    let (names, values): (Vec<&str>, Vec<Value>) = columns.chain([("owner_id", library.owner.into())]).unzip();
    (Sql::join(names, ", ").bracketed(), Sql::list(values))
}

fn not_found(id: i64) -> Error {
    Error::NotFound(format!("there is no saved search with id {id}"))
}
