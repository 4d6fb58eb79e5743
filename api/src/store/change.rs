//! A transaction that changes bookmarks, and keeps all that hangs on them in step: tags, index and events.

use std::collections::HashMap;

use sqlx::{Any, Transaction};

use super::signals::News;
use super::tasks::{NewTask, Priority, Schedule};
use super::{EventKind, Store, alike, events, index, row, tags};
use crate::db::{Connection, Engine, Sql, Value, sql};
use crate::model::{Bookmark, Content, Record, Status, UrlKey};
use crate::time::Timestamp;
use crate::{Error, Result, likeness};

/// Articles share a statement, up to about this much of them.
const BYTES_IN_A_STATEMENT: usize = 1 << 20;
const USUAL_ARTICLE_BYTES: usize = 16 << 10;

/// A change holds the lock of each owner whose bookmarks it touches, from its start. So one owner's changes follow one
/// another on Postgres as they do on SQLite: reading before writing is safe, and events commit in the order of their ids.
pub(super) struct Change<'a> {
    store: &'a Store,
    transaction: Transaction<'static, Any>,
    pub now: Timestamp,
    pub schedule: Schedule,
    index: index::Writer,
    events: Vec<events::NewEvent>,
    /// Bookmarks whose likeness to others may have changed.
    unindexed: Vec<i64>,
}

impl<'a> Change<'a> {
    pub async fn begin(store: &'a Store, owners: &[i64]) -> Result<Self> {
        let mut transaction = store.db.begin().await?;
        if store.db.engine() == Engine::Postgres && !owners.is_empty() {
            let owners = sql!("SELECT id FROM users WHERE id IN ").then(Sql::list(owners.iter().copied()));
            owners.then(" ORDER BY id FOR NO KEY UPDATE").execute(&mut transaction).await?;
        }
        Ok(Self {
            store,
            transaction,
            now: store.now(),
            schedule: Schedule::default(),
            index: index::Writer::default(),
            events: Vec::new(),
            unindexed: Vec::new(),
        })
    }

    pub fn connection(&mut self) -> &mut Connection {
        &mut self.transaction
    }

    pub async fn commit(mut self) -> Result<()> {
        let news = News { work: self.schedule.has_news(), changes: !self.events.is_empty() };
        self.index.flush(&mut self.transaction).await?;
        events::record(&mut self.transaction, self.events, self.now).await?;
        alike::note_unindexed(&mut self.transaction, self.unindexed).await?;
        self.schedule.save(&mut self.transaction).await?;
        news.broadcast(&mut self.transaction).await?;
        self.transaction.commit().await?;
        self.store.signals.tell(news);
        Ok(())
    }

    /// The owner's bookmarks that have any of these URLs.
    pub async fn find_by_url(&mut self, owner: i64, keys: &[UrlKey]) -> Result<Vec<Bookmark>> {
        Ok(row::with_urls(owner, keys).all(self.connection()).await?)
    }

    /// Stores bookmarks whose URLs are new to `owner`, with a task for each pending one, and gives them their ids.
    ///
    /// Bookmarks that have ids already, as those from the trash do, keep them. All must have one, or none.
    pub async fn insert(&mut self, owner: i64, records: &mut [Record], priority: Priority) -> Result<()> {
        if records.is_empty() {
            return Ok(());
        }
        let mut bookmarks: Vec<&mut Bookmark> = records.iter_mut().map(|record| &mut record.bookmark).collect();
        bookmarks.iter_mut().for_each(|bookmark| bookmark.owner_id = owner);
        tags::register(&mut self.transaction, owner, &mut bookmarks, self.now).await?;
        self.insert_rows(&mut bookmarks).await?;

        let bookmarks: Vec<&Bookmark> = records.iter().map(|record| &record.bookmark).collect();
        tags::link(&mut self.transaction, &bookmarks).await?;
        let (mut tasks, mut articles) = (Vec::new(), Vec::new());
        for Record { bookmark, content, unread_html } in records {
            self.index.add_details(&mut self.transaction, bookmark).await?;
            articles.extend(content.as_ref().map(|content| (bookmark.id, content)));
            if bookmark.status == Status::Pending {
                tasks.push(NewTask { html: unread_html.take(), ..NewTask::of(bookmark, priority)? });
            }
            self.unindexed.push(bookmark.id);
            self.announce(EventKind::Created, bookmark);
        }
        self.set_contents(&articles).await?;
        self.add_tasks(tasks).await
    }

    async fn insert_rows(&mut self, bookmarks: &mut [&mut Bookmark]) -> Result<()> {
        let (mut names, mut rows) = (Vec::new(), Vec::with_capacity(bookmarks.len()));
        for bookmark in bookmarks.iter() {
            let id = (bookmark.id != 0).then(|| ("id", Value::from(bookmark.id)));
            let values: Vec<Value>;
            (names, values) = row::columns(bookmark)?.into_iter().chain(id).unzip();
            rows.push(Sql::list(values));
        }
        let insert = sql!("INSERT INTO bookmarks ").then(Sql::join(names, ", ").bracketed());
        let insert = insert.then(" VALUES ").then(Sql::join(rows, ",")).then(" RETURNING url, id");
        // Neither engine promises to return the rows in order.
        let ids: HashMap<String, i64> = insert.all(self.connection()).await?.into_iter().collect();
        for bookmark in bookmarks {
            bookmark.id = *ids.get(&bookmark.url).ok_or(sqlx::Error::RowNotFound)?;
        }
        Ok(())
    }

    /// Stores how `new` differs from `old`. Where it does not, nothing happens and the answer is false.
    pub async fn update(&mut self, old: &Bookmark, new: &mut Bookmark) -> Result<bool> {
        if new.tags != old.tags {
            tags::register(&mut self.transaction, new.owner_id, &mut [&mut *new], self.now).await?;
        }
        if new == old {
            return Ok(false);
        }
        // That a link was checked is no change to the bookmark, and must not move it up a list.
        if !new.equals_but_for_link(old) {
            new.updated = self.now;
        }
        let changed = row::columns(new)?.into_iter().zip(row::columns(old)?).filter(|(new, old)| new != old);
        let assignments = changed.map(|((column, value), _)| Sql::from(column).then(sql!(" = ?", value)));
        let update =
            sql!("UPDATE bookmarks SET ").then(Sql::join(assignments, ", ")).then(sql!(" WHERE id = ?", new.id));
        update.execute(self.connection()).await?;

        if new.tags != old.tags || new.created != old.created {
            tags::unlink(&mut self.transaction, new.id).await?;
            tags::link(&mut self.transaction, &[new]).await?;
        }
        if old.page.has_content && !new.page.has_content {
            sql!("DELETE FROM contents WHERE bookmark_id = ?", new.id).execute(self.connection()).await?;
            self.index.remove_article(&mut self.transaction, new.id).await?;
        }
        self.index.update_details(&mut self.transaction, old, new).await?;
        if !likeness::is_unaffected(old, new) {
            self.unindexed.push(new.id);
        }
        self.announce(EventKind::Updated, new);
        Ok(true)
    }

    /// Stores the articles of different bookmarks. Their `has_content` is the caller's to set.
    pub async fn set_contents(&mut self, articles: &[(i64, &Content)]) -> Result<()> {
        let largest = articles.iter().map(|(_, content)| content.text().len() + content.html().len()).max();
        for some in articles.chunks(1 + BYTES_IN_A_STATEMENT / largest.unwrap_or(0).max(USUAL_ARTICLE_BYTES)) {
            let rows = some.iter().map(|(id, content)| sql!("(?, ?, ?)", *id, content.text(), content.html()));
            let upsert = sql!("INSERT INTO contents (bookmark_id, text, html) VALUES ")
                .then(Sql::join(rows, ","))
                .then(" ON CONFLICT (bookmark_id) DO UPDATE SET text = excluded.text, html = excluded.html")
                .then(" WHERE contents.text <> excluded.text OR contents.html <> excluded.html RETURNING bookmark_id");
            let changed: Vec<i64> = upsert.column(self.connection()).await?;
            for (id, content) in some.iter().filter(|(id, _)| changed.contains(id)) {
                self.index.set_article(&mut self.transaction, *id, content.text()).await?;
            }
            self.unindexed.extend(changed);
        }
        Ok(())
    }

    /// Removes bookmarks for good. [`Change::trash`] is the one that can be undone.
    pub async fn remove(&mut self, bookmarks: &[Bookmark]) -> Result<()> {
        let ids: Vec<i64> = bookmarks.iter().map(|bookmark| bookmark.id).collect();
        self.index.remove(&mut self.transaction, &ids).await?;
        sql!("DELETE FROM bookmarks WHERE id IN ").then(Sql::list(ids)).execute(self.connection()).await?;
        bookmarks.iter().for_each(|bookmark| self.announce(EventKind::Deleted, bookmark));
        // A task that went with its bookmark leaves room for another.
        self.schedule.wake_dispatcher();
        Ok(())
    }

    /// Fails if the owner has another bookmark with this one's URL.
    pub async fn ensure_url_is_free(&mut self, bookmark: &Bookmark) -> Result<()> {
        let taken = self.find_by_url(bookmark.owner_id, &[bookmark.parsed_url()?.key()]).await?;
        match taken.iter().find(|other| other.id != bookmark.id) {
            Some(other) => Err(Error::Conflict(format!("bookmark {} already has this url", other.id))),
            None => Ok(()),
        }
    }

    fn announce(&mut self, kind: EventKind, bookmark: &Bookmark) {
        self.events.push(events::NewEvent { owner: bookmark.owner_id, kind, bookmark_id: Some(bookmark.id) });
    }
}
