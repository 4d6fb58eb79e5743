//! A transaction that changes bookmarks and keeps everything that depends on them up to date.

mod trash;

use std::collections::HashMap;

use super::articles::{self, PendingArticles};
use super::events::{self, EventKind, NewEvent};
use super::signals::Notification;
use super::{Store, related_index, row, search_index, tag_index, vector_queue, word_queue};
use crate::db::{Connection, Engine, Sql, sql};
use crate::model::{Bookmark, Content, Record, Status};
use crate::tasks::{self, Kind, NewTask, Priority};
use crate::text::likeness;
use crate::time::Timestamp;
use crate::{Error, Result};

/// A write transaction. It updates the tag index, the search index and the event log along with the bookmarks.
///
/// It starts by locking each owner whose bookmarks it will touch. So one owner's changes run one after another on
/// Postgres, as they do on SQLite: it is safe to read and then write, and events commit in the order of their ids.
pub(crate) struct Change<'a> {
    pub now: Timestamp,
    store: &'a Store,
    owners: Vec<i64>,
    transaction: tasks::Transaction,
    preloaded: HashMap<i64, Bookmark>,
    articles: PendingArticles,
    search_index: search_index::Writer,
    events: Vec<NewEvent>,
    /// Bookmarks that the word index and the index of related bookmarks have to read again.
    to_reindex: Vec<i64>,
    /// Bookmarks, other than new ones, whose vectors may be out of date.
    to_embed: Vec<i64>,
}

impl<'a> Change<'a> {
    pub async fn begin(store: &'a Store, owners: &[i64]) -> Result<Self> {
        let mut transaction = store.db.begin().await?;
        if store.db.engine() == Engine::Postgres && !owners.is_empty() {
            let owners = sql!("SELECT id FROM users WHERE id IN ").then(Sql::list(owners.iter().copied()));
            owners.then(" ORDER BY id FOR NO KEY UPDATE").execute(&mut transaction).await?;
        }
        let now = store.now();
        Ok(Self {
            now,
            store,
            owners: owners.to_vec(),
            transaction: tasks::Transaction::new(transaction, now),
            preloaded: HashMap::new(),
            articles: PendingArticles::default(),
            search_index: search_index::Writer::default(),
            events: Vec::new(),
            to_reindex: Vec::new(),
            to_embed: Vec::new(),
        })
    }

    pub fn connection(&mut self) -> &mut Connection {
        &mut self.transaction.sql
    }

    /// Returns the transaction in the form that the functions of [`tasks`] take.
    pub fn tasks(&mut self) -> &mut tasks::Transaction {
        &mut self.transaction
    }

    pub async fn commit(mut self) -> Result<()> {
        self.flush_articles().await?;
        let (connection, has_events) = (&mut *self.transaction.sql, !self.events.is_empty());
        self.search_index.flush(connection).await?;
        events::record(connection, self.events, self.now).await?;
        word_queue::add(connection, &self.to_reindex).await?;
        related_index::queue(connection, self.to_reindex).await?;
        vector_queue::add(connection, self.to_embed).await?;
        let notification = Notification { has_tasks: self.transaction.save_schedule().await?, has_events };
        notification.broadcast(&mut self.transaction.sql).await?;
        self.transaction.sql.commit().await?;
        self.store.signals.notify(notification);
        Ok(())
    }

    /// Reads many bookmarks in one query, so that [`Change::load`] need not read them one at a time.
    pub async fn preload(&mut self, ids: &[i64]) -> Result<()> {
        let bookmarks = row::with_ids(&mut self.transaction.sql, &self.owners, ids).await?;
        self.preloaded.extend(bookmarks.into_iter().map(|bookmark| (bookmark.id, bookmark)));
        Ok(())
    }

    /// Returns a bookmark of one of the locked owners.
    pub async fn load(&mut self, id: i64) -> Result<Bookmark> {
        if !self.preloaded.contains_key(&id) {
            self.preload(&[id]).await?;
        }
        self.preloaded.remove(&id).ok_or_else(|| Error::no_bookmark(id))
    }

    /// Stores bookmarks whose URLs are new to `owner`, sets their ids, and adds a task for each pending one.
    pub async fn insert(&mut self, owner: i64, records: Vec<Record>, priority: Priority) -> Result<Vec<Bookmark>> {
        let (mut records, connection) = (records, &mut *self.transaction.sql);
        if records.is_empty() {
            return Ok(Vec::new());
        }
        let mut bookmarks: Vec<&mut Bookmark> = records.iter_mut().map(|record| &mut record.bookmark).collect();
        bookmarks.iter_mut().for_each(|bookmark| bookmark.owner_id = owner);
        tag_index::register(connection, owner, &mut bookmarks, self.now).await?;
        row::insert(connection, &mut bookmarks).await?;
        tag_index::link(connection, &Vec::from_iter(records.iter().map(|record| &record.bookmark))).await?;

        let (mut inserted, mut unread) = (Vec::with_capacity(records.len()), Vec::with_capacity(records.len()));
        for Record { bookmark, content, unread_html } in records {
            self.add_to_indexes(&bookmark).await?;
            if let Some(content) = content {
                self.set_article(bookmark.id, content).await?;
            }
            if let Some(html) = &unread_html {
                articles::set_browser_html(self.connection(), bookmark.id, Some(html)).await?;
            }
            inserted.push(bookmark);
            unread.push(unread_html);
        }
        let pending = inserted.iter().zip(unread).filter(|(bookmark, _)| bookmark.status == Status::Pending);
        self.queue_page_reads(pending.collect(), priority).await?;
        Ok(inserted)
    }

    /// Adds a task for each bookmark, which must have none: to read the browser HTML that is given, or else to fetch.
    pub async fn queue_page_reads(
        &mut self,
        reads: Vec<(&Bookmark, Option<String>)>,
        priority: Priority,
    ) -> Result<()> {
        let task = |(bookmark, html): (&Bookmark, Option<String>)| {
            let kind = if html.is_some() { Kind::BrowserPage } else { Kind::Fetch };
            Ok(NewTask { html, ..NewTask::for_bookmark(kind, bookmark, priority)? })
        };
        tasks::add(self.tasks(), reads.into_iter().map(task).collect::<Result<_>>()?).await
    }

    /// Stores the difference between `old` and `new`. Returns false, and writes nothing, if there is none.
    pub async fn update(&mut self, old: &Bookmark, new: &mut Bookmark) -> Result<bool> {
        let connection = &mut *self.transaction.sql;
        if new.tags != old.tags {
            tag_index::register(connection, new.owner_id, &mut [&mut *new], self.now).await?;
        }
        if new == old {
            return Ok(false);
        }
        // A link check is no change to the bookmark, and must not move it to the top of a list.
        if !new.equals_ignoring_link(old) {
            new.updated = self.now;
        }
        self.preloaded.remove(&new.id);
        row::update(connection, old, new).await?;

        if new.tags != old.tags || new.created != old.created {
            tag_index::unlink(connection, &[new.id]).await?;
            tag_index::link(connection, &[new]).await?;
        }
        if old.page.has_content && !new.page.has_content {
            self.articles.remove(connection, new.id).await?;
            self.search_index.remove_article(connection, new.id).await?;
        }
        self.search_index.update_details(connection, old, new).await?;
        if likeness::needs_reindexing(old, new) {
            self.to_reindex.push(new.id);
            self.to_embed.push(new.id);
        }
        self.add_event(EventKind::Updated, new);
        Ok(true)
    }

    /// Stores a bookmark's article, at the latest on commit. The caller sets the bookmark's `has_content`.
    pub async fn set_article(&mut self, id: i64, content: Content) -> Result<()> {
        self.articles.set(id, content);
        if self.articles.is_full() { self.flush_articles().await } else { Ok(()) }
    }

    /// Tells the owner's clients to read their lists again.
    pub fn announce_reload(&mut self, owner: i64) {
        self.events.push(NewEvent { owner, kind: EventKind::Reload, bookmark_id: None });
    }

    /// Indexes the details of a bookmark that is new or restored, and announces it.
    async fn add_to_indexes(&mut self, bookmark: &Bookmark) -> Result<()> {
        self.search_index.add_details(&mut self.transaction.sql, bookmark).await?;
        self.to_reindex.push(bookmark.id);
        self.add_event(EventKind::Created, bookmark);
        Ok(())
    }

    async fn flush_articles(&mut self) -> Result<()> {
        for (id, content) in self.articles.flush(&mut self.transaction.sql).await? {
            self.search_index.set_article(&mut self.transaction.sql, id, content.text()).await?;
            self.to_reindex.push(id);
            self.to_embed.push(id);
        }
        Ok(())
    }

    fn add_event(&mut self, kind: EventKind, bookmark: &Bookmark) {
        self.events.push(NewEvent { owner: bookmark.owner_id, kind, bookmark_id: Some(bookmark.id) });
    }
}
