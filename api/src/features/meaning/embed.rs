//! Makes the vectors of queued bookmarks, a batch at a time. The model runs while no lock is held.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use gistmark_embedder::Vector;

use super::queue::{self, SetRow};
use super::state::Loaded;
use super::text;
use crate::db::{Connection, Sql, Value, sql};
use crate::store::articles;
use crate::{Library, Result, Store};

const BOOKMARKS_PER_BATCH: usize = 24;

/// What came of a round. Of several accounts' outcomes, the last in this order counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Outcome {
    Idle,
    /// Another process stored the same bookmarks' vectors first, so this one should leave the work to it.
    Overtaken,
    Worked,
}

/// Embeds one batch for each account, so that one account's import does not hold up another's saves.
pub(super) async fn next_batches(store: &Store, loaded: &Arc<Loaded>) -> Result<Outcome> {
    let accounts = queue::accounts(store, loaded).await?;
    loaded.cache.retain(|owner| accounts.iter().any(|&(id, _)| id == owner));
    let mut outcome = Outcome::Idle;
    for (owner, has_work) in accounts {
        let library = Library::new(store, owner);
        if has_work && queue::fill(&library, loaded).await? {
            outcome = outcome.max(next_batch(&library, loaded).await?);
        }
    }
    Ok(outcome)
}

async fn next_batch(library: &Library, loaded: &Arc<Loaded>) -> Result<Outcome> {
    let mut connection = library.reader().await?;
    let ids = queue::next(&mut connection, library.owner, BOOKMARKS_PER_BATCH).await?;
    if ids.is_empty() {
        return Ok(Outcome::Idle);
    }
    let stale = stale_texts(&mut connection, library, &ids).await?;
    drop(connection);

    let mut made = HashMap::new();
    for (id, text) in stale {
        made.insert(id, (text::hash(&text), vector_of(loaded, id, text).await));
    }
    store_vectors(library, loaded, &ids, made).await
}

/// Returns the texts of those bookmarks that have no vector, or one that was made from another text.
async fn stale_texts(connection: &mut Connection, library: &Library, ids: &[i64]) -> Result<BTreeMap<i64, String>> {
    let bookmarks = library.load(connection, ids).await?;
    let articles = articles::load_starts(connection, &bookmarks, text::MAX_CHARS).await?;
    let stored = sql!(
        "SELECT bookmark_id, text_hash FROM vectors
         WHERE version >= (SELECT first_version FROM vector_sets WHERE owner_id = ?) AND bookmark_id IN ",
        library.owner,
    );
    let stored = HashMap::<i64, i64>::from_iter(stored.then(Sql::list(ids.iter().copied())).all(connection).await?);
    let texts = bookmarks.iter().map(|one| (one.id, text::of(one, articles.get(&one.id).map(String::as_str))));
    Ok(texts.filter(|(id, text)| stored.get(id) != Some(&text::hash(text))).collect())
}

/// Returns an empty vector if there is no text or the model fails on it, so that one bookmark cannot block the queue.
async fn vector_of(loaded: &Arc<Loaded>, id: i64, text: String) -> Vector {
    if text.is_empty() {
        return Vector::default();
    }
    let loaded = loaded.clone();
    let cause = match tokio::task::spawn_blocking(move || loaded.embedder.embed_document(&text)).await {
        Ok(Ok(vector)) => return vector,
        Ok(Err(error)) => error.to_string(),
        Err(crash) => crash.to_string(),
    };
    tracing::warn!(bookmark = id, "the model failed on a bookmark: {cause}");
    Vector::default()
}

/// Stores the vectors, each given with the hash of its text. A bookmark whose text has changed meanwhile stays queued.
async fn store_vectors(
    library: &Library,
    loaded: &Loaded,
    ids: &[i64],
    made: HashMap<i64, (i64, Vector)>,
) -> Result<Outcome> {
    let mut change = library.change().await?;
    let connection = change.connection();
    let Some(set) = SetRow::read(connection, library.owner).await?.filter(|set| set.model == loaded.id) else {
        return Ok(Outcome::Overtaken);
    };
    let (version, stale) = (set.version + 1, stale_texts(connection, library, ids).await?);
    let (mut rows, mut done) = (Vec::<[Value; 5]>::new(), Vec::new());
    for &id in ids {
        if let Some(text) = stale.get(&id) {
            let Some((hash, vector)) = made.get(&id).filter(|(hash, _)| *hash == text::hash(text)) else { continue };
            let bytes = Value::Bytes(vector.to_bytes());
            rows.push([id.into(), library.owner.into(), version.into(), (*hash).into(), bytes]);
        }
        done.push(id);
    }
    let is_overtaken = !made.is_empty() && stale.is_empty();
    if !rows.is_empty() {
        let replace = "ON CONFLICT (bookmark_id) DO UPDATE
                       SET version = excluded.version, text_hash = excluded.text_hash, vector = excluded.vector";
        let insert = "INSERT INTO vectors (bookmark_id, owner_id, version, text_hash, vector)";
        Sql::insert(connection, insert, rows, replace).await?;
        sql!("UPDATE vector_sets SET version = ? WHERE owner_id = ?", version, library.owner)
            .execute(connection)
            .await?;
    }
    sql!("DELETE FROM vector_queue WHERE bookmark_id IN ").then(Sql::list(done)).execute(connection).await?;
    change.commit().await?;
    Ok(if is_overtaken { Outcome::Overtaken } else { Outcome::Worked })
}
