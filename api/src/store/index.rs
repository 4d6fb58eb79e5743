//! The search index: FTS5 on SQLite, a `tsvector` on Postgres. All that differs between the two is here.

use crate::db::{Connection, Engine, Sql, sql};
use crate::model::Bookmark;
use crate::search::{Document, Field, Phrase};

fn details_row(id: i64) -> i64 {
    id * 2
}

fn article_row(id: i64) -> i64 {
    id * 2 + 1
}

pub(super) async fn add_details(connection: &mut Connection, bookmarks: &[&Bookmark]) -> sqlx::Result<()> {
    let rows = bookmarks.iter().map(|bookmark| (details_row(bookmark.id), Document::of_details(bookmark)));
    write(connection, rows.collect()).await
}

pub(super) async fn update_details(connection: &mut Connection, old: &Bookmark, new: &Bookmark) -> sqlx::Result<()> {
    let document = Document::of_details(new);
    if document == Document::of_details(old) {
        return Ok(());
    }
    write(connection, vec![(details_row(new.id), document)]).await
}

pub(super) async fn set_article(connection: &mut Connection, id: i64, text: &str) -> sqlx::Result<()> {
    write(connection, vec![(article_row(id), Document::of_article(text))]).await
}

pub(super) async fn remove_article(connection: &mut Connection, id: i64) -> sqlx::Result<()> {
    sql!("DELETE FROM search WHERE rowid = ?", article_row(id)).execute(connection).await.map(drop)
}

pub(super) async fn remove(connection: &mut Connection, ids: &[i64]) -> sqlx::Result<()> {
    let rows = Sql::list(ids.iter().flat_map(|&id| [details_row(id), article_row(id)]));
    sql!("DELETE FROM search WHERE rowid IN ").then(rows).execute(connection).await.map(drop)
}

async fn write(connection: &mut Connection, rows: Vec<(i64, Document)>) -> sqlx::Result<()> {
    let statement = match Engine::of(connection) {
        Engine::Sqlite => sql!("INSERT OR REPLACE INTO search (rowid, words) VALUES ")
            .then(Sql::join(rows.iter().map(|(row, words)| sql!("(?, ?)", *row, words.to_fts5())), ",")),
        Engine::Postgres => sql!("INSERT INTO search (rowid, words) VALUES ")
            .then(Sql::join(
                rows.iter().map(|(row, words)| sql!("(?, CAST(? AS tsvector))", *row, words.to_tsvector())),
                ",",
            ))
            .then(" ON CONFLICT (rowid) DO UPDATE SET words = excluded.words"),
    };
    statement.execute(connection).await.map(drop)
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
