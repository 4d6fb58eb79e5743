//! The search index: FTS5 on SQLite, a `tsvector` on Postgres. All that differs between the two is here.

use std::collections::BTreeMap;

use crate::db::{Connection, Engine, Sql, sql};
use crate::model::Bookmark;
use crate::search::{Document, Field, Phrase};

/// Rows are written once this many wait, or this much text.
const MOST_ROWS: usize = 250;
const MOST_BYTES: usize = 1 << 20;

fn details_row(id: i64) -> i64 {
    id * 2
}

fn article_row(id: i64) -> i64 {
    id * 2 + 1
}

/// One transaction's changes to the index. Rows wait, to be written together, until [`Writer::flush`] at the latest.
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
        if self.rows.len() >= MOST_ROWS || self.bytes >= MOST_BYTES {
            self.flush(connection).await?;
        }
        Ok(())
    }
}

/// Takes bookmarks out of the index, in a transaction that has no rows waiting in a [`Writer`].
pub(super) async fn remove(connection: &mut Connection, ids: &[i64]) -> sqlx::Result<()> {
    delete_rows(connection, ids.iter().flat_map(|&id| [details_row(id), article_row(id)]).collect()).await
}

async fn delete_rows(connection: &mut Connection, rows: Vec<i64>) -> sqlx::Result<()> {
    sql!("DELETE FROM search WHERE rowid IN ").then(Sql::list(rows)).execute(connection).await.map(drop)
}

/// A query for the ids of bookmarks that hold any of `phrases` in any of `fields`.
pub(super) fn ids_with(engine: Engine, phrases: &[&Phrase], fields: &[Field]) -> Sql {
    let terms = phrases.iter().flat_map(|phrase| fields.iter().map(|field| term(engine, phrase, field.mark())));
    let terms: Vec<String> = terms.collect();
    match engine {
        Engine::Sqlite => sql!("SELECT rowid / 2 FROM search WHERE search MATCH ?", terms.join(" OR ")),
        Engine::Postgres => sql!("SELECT rowid / 2 FROM search WHERE words @@ CAST(? AS tsquery)", terms.join(" | ")),
    }
}

/// No word holds a quote, a space or a backslash, so none can be taken for syntax.
fn term(engine: Engine, phrase: &Phrase, mark: &str) -> String {
    let words = phrase.words.iter();
    match engine {
        Engine::Sqlite => {
            let words: Vec<String> = words.map(|word| format!("{mark}{word}")).collect();
            format!("\"{}\"{}", words.join(" "), if phrase.open_ended { "*" } else { "" })
        }
        Engine::Postgres => {
            let words: Vec<String> = words.map(|word| format!("'{mark}{word}'")).collect();
            format!("{}{}", words.join(" <-> "), if phrase.open_ended { ":*" } else { "" })
        }
    }
}
