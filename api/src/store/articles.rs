//! The large values that are stored outside a bookmark's row: its article, and browser HTML that is not read yet.

use std::collections::{BTreeMap, HashMap};

use crate::Result;
use crate::db::{Connection, Sql, columns, sql};
use crate::model::{Bookmark, Content, Record};

/// Articles are written in one statement once this many of them, or this many bytes, are waiting.
const MAX_PENDING: usize = 64;
const MAX_PENDING_BYTES: usize = 1 << 20;

struct Row {
    bookmark_id: i64,
    content: Content,
}

columns!(Row { bookmark_id, content });
columns!(Content { text, html });

/// Adds each bookmark's article, and any browser HTML that is waiting to be read.
pub(crate) async fn load_records(connection: &mut Connection, bookmarks: Vec<Bookmark>) -> Result<Vec<Record>> {
    let query = sql!("SELECT bookmark_id, html FROM browser_html WHERE bookmark_id IN ");
    let query = query.then(Sql::list(bookmarks.iter().map(|bookmark| bookmark.id)));
    let mut browser_html: HashMap<i64, String> = query.all(connection).await?.into_iter().collect();
    let mut contents = load(connection, &bookmarks).await?;
    let record = |bookmark: Bookmark| Record {
        content: contents.remove(&bookmark.id),
        unread_html: browser_html.remove(&bookmark.id),
        bookmark,
    };
    Ok(bookmarks.into_iter().map(record).collect())
}

pub(crate) async fn load_record(connection: &mut Connection, bookmark: &Bookmark) -> Result<Record> {
    Ok(load_records(connection, vec![bookmark.clone()]).await?.pop().ok_or(sqlx::Error::RowNotFound)?)
}

/// Returns the HTML that a browser sent for a bookmark, if no worker has read it yet.
pub(crate) async fn browser_html(connection: &mut Connection, id: i64) -> Result<Option<String>> {
    Ok(sql!("SELECT html FROM browser_html WHERE bookmark_id = ?", id).column(connection).await?.pop())
}

/// Stores the HTML that a browser sent for a bookmark, or with `None` deletes it.
pub(crate) async fn set_browser_html(connection: &mut Connection, id: i64, html: Option<&str>) -> Result<()> {
    let statement = match html {
        Some(html) => sql!(
            "INSERT INTO browser_html (bookmark_id, html) VALUES (?, ?)
             ON CONFLICT (bookmark_id) DO UPDATE SET html = excluded.html",
            id,
            html,
        ),
        None => sql!("DELETE FROM browser_html WHERE bookmark_id = ?", id),
    };
    statement.execute(connection).await?;
    Ok(())
}

/// Returns the bookmarks' articles, by bookmark id.
pub(crate) async fn load(connection: &mut Connection, bookmarks: &[Bookmark]) -> Result<HashMap<i64, Content>> {
    let Some(ids) = ids_with_articles(bookmarks) else { return Ok(HashMap::new()) };
    let query = sql!("SELECT bookmark_id, text, html FROM contents WHERE bookmark_id IN ").then(ids);
    Ok(query.all::<Row>(connection).await?.into_iter().map(|row| (row.bookmark_id, row.content)).collect())
}

/// Returns each bookmark's article text, by bookmark id.
pub(crate) async fn load_texts(connection: &mut Connection, bookmarks: &[Bookmark]) -> Result<HashMap<i64, String>> {
    let Some(ids) = ids_with_articles(bookmarks) else { return Ok(HashMap::new()) };
    let query = sql!("SELECT bookmark_id, text FROM contents WHERE bookmark_id IN ").then(ids);
    Ok(query.all(connection).await?.into_iter().collect())
}

/// Returns the first `chars` characters of each bookmark's article text, by bookmark id.
pub(crate) async fn load_starts<'a>(
    connection: &mut Connection,
    bookmarks: impl IntoIterator<Item = &'a Bookmark>,
    chars: usize,
) -> Result<HashMap<i64, String>> {
    let Some(ids) = ids_with_articles(bookmarks) else { return Ok(HashMap::new()) };
    let query =
        sql!("SELECT bookmark_id, substr(text, 1, CAST(? AS INTEGER)) FROM contents WHERE bookmark_id IN ", chars);
    Ok(query.then(ids).all(connection).await?.into_iter().collect())
}

fn ids_with_articles<'a>(bookmarks: impl IntoIterator<Item = &'a Bookmark>) -> Option<Sql> {
    let ids: Vec<i64> = bookmarks.into_iter().filter(|one| one.page.has_content).map(|one| one.id).collect();
    (!ids.is_empty()).then(|| Sql::list(ids))
}

/// Articles that a transaction has yet to write.
#[derive(Default)]
pub(super) struct PendingArticles {
    by_bookmark: BTreeMap<i64, Content>,
    bytes: usize,
}

impl PendingArticles {
    pub fn set(&mut self, id: i64, content: Content) {
        self.bytes += content.text().len() + content.html().len();
        self.by_bookmark.insert(id, content);
    }

    pub fn is_full(&self) -> bool {
        self.by_bookmark.len() >= MAX_PENDING || self.bytes >= MAX_PENDING_BYTES
    }

    /// Deletes a bookmark's article, whether it is written already or not.
    pub async fn remove(&mut self, connection: &mut Connection, id: i64) -> sqlx::Result<()> {
        self.by_bookmark.remove(&id);
        sql!("DELETE FROM contents WHERE bookmark_id = ?", id).execute(connection).await.map(drop)
    }

    /// Writes the articles, and returns those that differ from what was stored.
    pub async fn flush(&mut self, connection: &mut Connection) -> sqlx::Result<BTreeMap<i64, Content>> {
        let mut articles = std::mem::take(self).by_bookmark;
        if !articles.is_empty() {
            let rows = articles.iter().map(|(id, content)| sql!("(?, ?, ?)", *id, content.text(), content.html()));
            let upsert = sql!("INSERT INTO contents (bookmark_id, text, html) VALUES ")
                .then(Sql::join(rows, ","))
                .then(" ON CONFLICT (bookmark_id) DO UPDATE SET text = excluded.text, html = excluded.html")
                .then(" WHERE contents.text <> excluded.text OR contents.html <> excluded.html RETURNING bookmark_id");
            let changed: Vec<i64> = upsert.column(connection).await?;
            articles.retain(|id, _| changed.contains(id));
        }
        Ok(articles)
    }
}
