//! Moves bookmarks into the trash and out of it. In the trash a bookmark keeps its data, but has no tasks and is in no index.

use super::Change;
use crate::Result;
use crate::db::{Sql, sql};
use crate::model::{Bookmark, Record, Status};
use crate::store::events::EventKind;
use crate::store::{related_index, row, tag_index, vector_queue, word_queue};
use crate::tasks::{self, Kind, Priority, SubjectType};
use crate::time::Timestamp;

impl Change<'_> {
    /// Moves bookmarks to the trash. Those with the same time of `deletion` can be restored together.
    pub async fn trash(&mut self, bookmarks: &[Bookmark], deletion: Timestamp) -> Result<()> {
        self.flush_articles().await?;
        let ids: Vec<i64> = bookmarks.iter().map(|bookmark| bookmark.id).collect();
        tasks::cancel(self.tasks(), &Kind::with_subject(SubjectType::Bookmark), &ids).await?;
        let connection = &mut *self.transaction.sql;
        vector_queue::remove(connection, bookmarks).await?;
        self.search_index.remove(connection, &ids).await?;
        tag_index::unlink(connection, &ids).await?;
        related_index::remove(connection, &ids).await?;
        word_queue::add(connection, &ids).await?;
        sql!("UPDATE bookmarks SET deleted = ? WHERE id IN ", deletion)
            .then(Sql::list(ids))
            .execute(connection)
            .await?;
        for bookmark in bookmarks {
            self.preloaded.remove(&bookmark.id);
            self.add_event(EventKind::Deleted, bookmark);
        }
        Ok(())
    }

    /// Takes a bookmark out of the trash. Its owner must have no other bookmark with its URL.
    pub async fn restore(&mut self, record: Record) -> Result<Bookmark> {
        let Record { mut bookmark, content, unread_html } = record;
        let connection = &mut *self.transaction.sql;
        tag_index::register(connection, bookmark.owner_id, &mut [&mut bookmark], self.now).await?;
        row::restore(connection, &bookmark).await?;
        tag_index::link(connection, &[&bookmark]).await?;
        if let Some(content) = content {
            self.search_index.set_article(connection, bookmark.id, content.text()).await?;
        }
        self.add_to_indexes(&bookmark).await?;
        self.to_embed.push(bookmark.id);
        if bookmark.status == Status::Pending {
            self.queue_page_reads(vec![(&bookmark, unread_html)], Priority::Background).await?;
        }
        Ok(bookmark)
    }

    /// Permanently removes those of these bookmarks that are in the owner's trash, and returns their number.
    pub async fn purge(&mut self, owner: i64, ids: &[i64]) -> Result<usize> {
        let delete = sql!("DELETE FROM bookmarks WHERE +owner_id = ? AND deleted IS NOT NULL AND id IN ", owner);
        Ok(delete.then(Sql::list(ids.iter().copied())).execute(self.connection()).await? as usize)
    }
}
