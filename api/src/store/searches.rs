//! Saved searches.

use sqlx::any::AnyRow;
use sqlx::{FromRow, Row};

use super::Library;
use crate::db::{Connection, Sql, Value, sql};
use crate::model::SavedSearch;
use crate::{Error, Result};

const COLUMNS: &str = "name, text, any_tags, all_tags, excluded_tags, unread, shared, position, created, updated";

impl Library {
    /// In the order that the owner gave them.
    pub async fn searches(&self) -> Result<Vec<SavedSearch>> {
        Ok(self.select_searches().then(" ORDER BY position, id").all(&mut *self.reader().await?).await?)
    }

    pub async fn search(&self, id: i64) -> Result<SavedSearch> {
        self.load_search(&mut *self.reader().await?, id).await
    }

    /// Saves a search that `fill` writes. It comes last, unless `fill` says otherwise.
    pub async fn add_search(&self, fill: impl FnOnce(&mut SavedSearch)) -> Result<SavedSearch> {
        let mut change = self.change().await?;
        let next = sql!("SELECT COALESCE(MAX(position) + 1, 0) FROM searches WHERE owner_id = ?", self.owner);
        let (position,) = next.one(change.connection()).await?;
        let mut search = SavedSearch { position, created: change.now, updated: change.now, ..SavedSearch::default() };
        fill(&mut search);
        search.tidy()?;

        let insert = sql!("INSERT INTO searches (").then(COLUMNS).then(", owner_id) VALUES ");
        let insert = insert.then(Sql::list(values(&search).into_iter().chain([self.owner.into()])));
        (search.id,) = insert.then(" RETURNING id").one(change.connection()).await?;
        change.commit().await?;
        Ok(search)
    }

    pub async fn edit_search(&self, id: i64, edit: impl FnOnce(&mut SavedSearch)) -> Result<SavedSearch> {
        let mut change = self.change().await?;
        let mut search = self.load_search(change.connection(), id).await?;
        edit(&mut search);
        search.tidy()?;
        search.updated = change.now;

        let update = sql!("UPDATE searches SET (").then(COLUMNS).then(") = ").then(Sql::list(values(&search)));
        update.then(sql!(" WHERE id = ?", id)).execute(change.connection()).await?;
        change.commit().await?;
        Ok(search)
    }

    pub async fn delete_search(&self, id: i64) -> Result<()> {
        match self.write([sql!("DELETE FROM searches WHERE owner_id = ? AND id = ?", self.owner, id)]).await? {
            0 => Err(no_search(id)),
            _ => Ok(()),
        }
    }

    async fn load_search(&self, connection: &mut Connection, id: i64) -> Result<SavedSearch> {
        self.select_searches().then(sql!(" AND id = ?", id)).optional(connection).await?.ok_or_else(|| no_search(id))
    }

    fn select_searches(&self) -> Sql {
        sql!("SELECT id, ").then(COLUMNS).then(sql!(" FROM searches WHERE owner_id = ?", self.owner))
    }
}

fn no_search(id: i64) -> Error {
    Error::NotFound(format!("there is no saved search with id {id}"))
}

/// A value for each of [`COLUMNS`].
fn values(search: &SavedSearch) -> [Value; 10] {
    [
        search.name.as_str().into(),
        search.text.as_str().into(),
        search.any_tags.as_str().into(),
        search.all_tags.as_str().into(),
        search.excluded_tags.as_str().into(),
        search.unread.map(i64::from).into(),
        search.shared.map(i64::from).into(),
        search.position.into(),
        search.created.into(),
        search.updated.into(),
    ]
}

impl FromRow<'_, AnyRow> for SavedSearch {
    fn from_row(row: &AnyRow) -> sqlx::Result<Self> {
        let flag = |column| row.try_get::<Option<i64>, _>(column).map(|flag| flag.map(|flag| flag != 0));
        Ok(Self {
            id: row.try_get("id")?,
            name: row.try_get("name")?,
            text: row.try_get("text")?,
            any_tags: row.try_get("any_tags")?,
            all_tags: row.try_get("all_tags")?,
            excluded_tags: row.try_get("excluded_tags")?,
            unread: flag("unread")?,
            shared: flag("shared")?,
            position: row.try_get("position")?,
            created: row.try_get("created")?,
            updated: row.try_get("updated")?,
        })
    }
}
