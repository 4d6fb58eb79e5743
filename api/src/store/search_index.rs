//! The search index: FTS5 on SQLite, a `tsvector` on Postgres. All that differs between the two is here.

use std::collections::BTreeMap;

use crate::db::{Connection, Engine, Sql, sql};
use crate::model::Bookmark;
use crate::text::{Document, Field, Phrase};

/// Rows are written once this many of them, or this many bytes, are waiting.
const MAX_PENDING_ROWS: usize = 250;
const MAX_PENDING_BYTES: usize = 1 << 20;

fn details_row(id: i64) -> i64 {
    id * 2
}

fn article_row(id: i64) -> i64 {
    id * 2 + 1
}

/// One transaction's changes to the index. Rows are buffered and written together, at the latest by [`Writer::flush`].
#[derive(Default)]
pub(super) struct Writer {
    rows: BTreeMap<i64, String>,
    bytes: usize,
}

impl Writer {
    pub async fn add_details(&mut self, connection: &mut Connection, bookmark: &Bookmark) -> sqlx::Result<()> {
        self.put(connection, details_row(bookmark.id), Document::of_details(bookmark)).await
    }

    pub async fn update_details(
        &mut self,
        connection: &mut Connection,
        old: &Bookmark,
        new: &Bookmark,
    ) -> sqlx::Result<()> {
        let document = Document::of_details(new);
        if document == Document::of_details(old) {
            return Ok(());
        }
        self.put(connection, details_row(new.id), document).await
    }

    pub async fn set_article(&mut self, connection: &mut Connection, id: i64, text: &str) -> sqlx::Result<()> {
        self.put(connection, article_row(id), Document::of_article(text)).await
    }

    pub async fn remove_article(&mut self, connection: &mut Connection, id: i64) -> sqlx::Result<()> {
        self.flush(connection).await?;
        delete_rows(connection, vec![article_row(id)]).await
    }

    pub async fn remove(&mut self, connection: &mut Connection, ids: &[i64]) -> sqlx::Result<()> {
        self.flush(connection).await?;
        remove(connection, ids).await
    }

    pub async fn flush(&mut self, connection: &mut Connection) -> sqlx::Result<()> {
        let rows = std::mem::take(self).rows;
        if rows.is_empty() {
            return Ok(());
        }
        let values = |row| Sql::join(rows.into_iter().map(|(id, words)| sql!(row, id, words)), ",");
        let statement = match Engine::of(connection) {
            Engine::Sqlite => sql!("INSERT OR REPLACE INTO search (rowid, words) VALUES ").then(values("(?, ?)")),
            Engine::Postgres => sql!("INSERT INTO search (rowid, words) VALUES ")
                .then(values("(?, CAST(? AS tsvector))"))
                .then(" ON CONFLICT (rowid) DO UPDATE SET words = excluded.words"),
        };
        statement.execute(connection).await.map(drop)
    }

    async fn put(&mut self, connection: &mut Connection, row: i64, document: Document) -> sqlx::Result<()> {
        let words = match Engine::of(connection) {
            Engine::Sqlite => document.to_fts5(),
            Engine::Postgres => document.to_tsvector(),
        };
        self.bytes += words.len();
        self.rows.insert(row, words);
        if self.rows.len() >= MAX_PENDING_ROWS || self.bytes >= MAX_PENDING_BYTES {
            self.flush(connection).await?;
        }
        Ok(())
    }
}

/// Removes bookmarks from the index. No [`Writer`] may have rows of them buffered.
pub(crate) async fn remove(connection: &mut Connection, ids: &[i64]) -> sqlx::Result<()> {
    delete_rows(connection, ids.iter().flat_map(|&id| [details_row(id), article_row(id)]).collect()).await
}

async fn delete_rows(connection: &mut Connection, rows: Vec<i64>) -> sqlx::Result<()> {
    sql!("DELETE FROM search WHERE rowid IN ").then(Sql::list(rows)).execute(connection).await.map(drop)
}

/// Returns a query for the ids of bookmarks that hold any of `phrases` in any of `fields`.
pub(super) fn ids_with(engine: Engine, phrases: &[&Phrase], fields: &[Field]) -> Sql {
    let terms = phrases.iter().flat_map(|phrase| fields.iter().map(|field| term(engine, phrase, field.prefix())));
    let terms: Vec<String> = terms.collect();
    match engine {
        Engine::Sqlite => sql!("SELECT rowid / 2 FROM search WHERE search MATCH ?", terms.join(" OR ")),
        Engine::Postgres => sql!("SELECT rowid / 2 FROM search WHERE words @@ CAST(? AS tsquery)", terms.join(" | ")),
    }
}

/// Writes a phrase in the database's query syntax. No word holds a quote, a space or a backslash, so none is escaped.
fn term(engine: Engine, phrase: &Phrase, prefix: &str) -> String {
    let words = phrase.words.iter();
    match engine {
        Engine::Sqlite => {
            let words: Vec<String> = words.map(|word| format!("{prefix}{word}")).collect();
            format!("\"{}\"{}", words.join(" "), if phrase.open_ended { "*" } else { "" })
        }
        Engine::Postgres => {
            let words: Vec<String> = words.map(|word| format!("'{prefix}{word}'")).collect();
            format!("{}{}", words.join(" <-> "), if phrase.open_ended { ":*" } else { "" })
        }
    }
}
