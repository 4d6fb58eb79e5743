//! Brings the index up to date with the bookmarks that have changed.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use super::pairing;
use crate::db::{Connection, Engine, Sql, Value, sql};
use crate::model::Bookmark;
use crate::store::{articles, related_index};
use crate::text::likeness::{Fingerprint, Keywords, MAX_CHARS_READ, WEIGHT_SCALE, site_term, terms};
use crate::{Library, Result, Store};

/// Saves wait while a batch is indexed, so these keep a batch to some tens of milliseconds.
const BOOKMARKS_PER_BATCH: usize = 400;
const ARTICLES_PER_BATCH: usize = 40;
/// After a large import, a request waits this long for the index and is then answered from what is indexed so far.
const MAX_WAIT: Duration = Duration::from_secs(10);
/// The longest that one round of maintenance spends on indexing.
const MAX_ROUND: Duration = Duration::from_secs(30);

/// Indexes pending changes in every library.
pub(crate) async fn index_all_pending(store: &Store) -> Result<()> {
    let deadline = Instant::now() + MAX_ROUND;
    let owners = sql!("SELECT id FROM users WHERE EXISTS (SELECT 1 FROM unindexed WHERE owner_id = users.id)");
    let owners: Vec<i64> = owners.column(&mut *store.reader().await?).await?;
    for owner in owners {
        index_pending(&Library::new(store, owner), deadline, None).await?;
    }
    Ok(())
}

/// Indexes pending changes, starting with the bookmark `first`, and returns a connection for querying the index.
pub(super) async fn updated_index(library: &Library, first: Option<i64>) -> Result<crate::db::Transaction> {
    index_pending(library, Instant::now() + MAX_WAIT, first).await?;
    let mut transaction = library.store.db.begin_reading().await?;
    disable_bitmap_scans(&mut transaction).await?;
    Ok(transaction)
}

async fn index_pending(library: &Library, deadline: Instant, mut first: Option<i64>) -> Result<()> {
    let any = sql!("SELECT bookmark_id FROM unindexed WHERE owner_id = ? ORDER BY bookmark_id LIMIT 1", library.owner);
    while any.clone().optional::<(i64,)>(&mut *library.reader().await?).await?.is_some() {
        index_batch(library, first.take()).await?;
        if Instant::now() > deadline {
            break;
        }
    }
    Ok(())
}

async fn index_batch(library: &Library, first: Option<i64>) -> Result<()> {
    let mut change = library.change().await?;
    let connection = change.connection();
    disable_bitmap_scans(connection).await?;
    let ids: Vec<i64> = next_batch(connection, library).await?.into_iter().chain(first).collect();
    let bookmarks = library.load(connection, &ids).await?;
    let ids: Vec<i64> = bookmarks.iter().map(|bookmark| bookmark.id).collect();
    let articles = articles::load_starts(connection, &bookmarks, MAX_CHARS_READ).await?;
    let (rows, fingerprints) = tokio::task::spawn_blocking(move || analyse(&bookmarks, &articles)).await?;

    related_index::remove(connection, &ids).await?;
    Sql::insert(connection, "INSERT INTO terms (bookmark_id, term, owner_id, weight)", rows, "").await?;
    pairing::store_fingerprints(connection, library.owner, fingerprints).await?;
    change.commit().await
}

/// Returns the ids to index next. The newest go first, since they are the most likely to be looked at.
async fn next_batch(connection: &mut Connection, library: &Library) -> Result<Vec<i64>> {
    let newest = sql!(
        "SELECT u.bookmark_id, (SELECT has_content FROM bookmarks WHERE id = u.bookmark_id) FROM unindexed u
         WHERE u.owner_id = ? ORDER BY u.bookmark_id DESC LIMIT ?",
        library.owner,
        BOOKMARKS_PER_BATCH,
    );
    let mut articles = 0;
    let newest = newest.all::<(i64, i64)>(connection).await?.into_iter().take_while(|&(_, has_content)| {
        articles += usize::from(has_content != 0);
        articles <= ARTICLES_PER_BATCH
    });
    Ok(newest.map(|(id, _)| id).collect())
}

/// After an import Postgres has no statistics yet. It would assume that every term is rare, and read and sort all of a
/// term's rows where an index scan stops early.
async fn disable_bitmap_scans(transaction: &mut Connection) -> sqlx::Result<()> {
    if Engine::of(transaction) == Engine::Postgres {
        sql!("SET LOCAL enable_bitmapscan = off").execute(transaction).await?;
    }
    Ok(())
}

/// Returns the bookmarks' rows for the table `terms`, and their fingerprints.
fn analyse(bookmarks: &[Bookmark], articles: &HashMap<i64, String>) -> (Vec<[Value; 4]>, Vec<(i64, Fingerprint)>) {
    let (mut rows, mut fingerprints) = (Vec::new(), Vec::new());
    for bookmark in bookmarks {
        let article = articles.get(&bookmark.id).map(String::as_str);
        let words = terms(&Keywords::of(bookmark, article)).into_iter();
        let words = words.map(|term| (term.hash, (term.weight * WEIGHT_SCALE).ceil() as i64));
        // The site's term has no weight. It only serves to find how the site's other pages were tagged.
        let site = site_term(bookmark).filter(|_| !bookmark.tags.is_empty()).map(|site| (site, 0));
        let row = |(term, weight)| [bookmark.id, term, bookmark.owner_id, weight].map(Value::from);
        rows.extend(words.chain(site).map(row));
        fingerprints.push((bookmark.id, Fingerprint::of(bookmark, article)));
    }
    (rows, fingerprints)
}
