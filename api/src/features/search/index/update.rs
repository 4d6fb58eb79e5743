//! Brings the word index up to date. The work is done outside any transaction, so that saves do not wait for it, and
//! is thrown away if another process has changed the index meanwhile.

use std::collections::HashSet;
use std::io;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{queue, segments};
use crate::db::sql;
use crate::store::{articles, row};
use crate::text::ranking::{Index, SegmentBuilder, choose_merge, merge};
use crate::{Library, Result, Store};

/// A search first indexes up to this many waiting bookmarks, so that it sees what was just saved.
const MAX_BACKLOG_FOR_SEARCH: usize = 100;
/// A search leaves the merging of larger segments to the background.
const MAX_MERGE_BYTES_FOR_SEARCH: usize = 64 << 10;
/// The longest that one call spends on indexing in the background.
const MAX_ROUND: Duration = Duration::from_secs(5);

/// Indexes waiting bookmarks for some seconds, one batch of each library in turn. Returns true if some are left.
pub(crate) async fn index_all_pending(store: &Store) -> Result<bool> {
    let deadline = Instant::now() + MAX_ROUND;
    let mut owners = queue::waiting_owners(store).await?;
    while !owners.is_empty() && Instant::now() < deadline {
        let mut unfinished = Vec::new();
        for library in owners.into_iter().map(|owner| Library::new(store, owner)) {
            index_batch(&library, usize::MAX).await?;
            // A few are left to gather, or a run of saves would be indexed one at a time.
            if state(&library).await?.1 > MAX_BACKLOG_FOR_SEARCH {
                unfinished.push(library.owner);
            }
        }
        owners = unfinished;
    }
    Ok(!owners.is_empty())
}

/// Indexes a small backlog, and returns the index and whether it is up to date.
pub(in crate::features::search) async fn catch_up(library: &Library) -> Result<(Arc<Index>, bool)> {
    let (mut revision, mut backlog) = state(library).await?;
    if (1..=MAX_BACKLOG_FOR_SEARCH).contains(&backlog) {
        // Searching must still work if the database cannot be written, as on a full disk.
        if let Err(error) = index_batch(library, MAX_MERGE_BYTES_FOR_SEARCH).await {
            tracing::warn!("could not update the word index: {error}");
        }
        (revision, backlog) = state(library).await?;
    }
    let index = match library.store.word_indexes.get(library.owner) {
        Some(cached) if cached.revision == revision => cached,
        _ => segments::load(library).await?,
    };
    let is_up_to_date = backlog == 0 && index.revision != 0;
    Ok((index, is_up_to_date))
}

/// Returns the index's revision, and its backlog counted to just past what a search would index.
async fn state(library: &Library) -> Result<(i64, usize)> {
    let query = segments::revision_of(library.owner).then(sql!(
        ", (SELECT COUNT(*) FROM (SELECT 1 FROM search_queue WHERE owner_id = ? LIMIT ?) waiting)",
        library.owner,
        MAX_BACKLOG_FOR_SEARCH + 1,
    ));
    let (revision, backlog): (i64, i64) = query.one(&mut *library.reader().await?).await?;
    Ok((revision, backlog as usize))
}

async fn index_batch(library: &Library, max_merge_bytes: usize) -> Result<()> {
    add_segment(library).await?;
    while merge_segments(library, max_merge_bytes).await? {}
    Ok(())
}

/// Adds a segment for the next waiting bookmarks, and removes them from the segments that had them.
async fn add_segment(library: &Library) -> Result<()> {
    let index = segments::load(library).await?;
    let mut connection = library.reader().await?;
    let entries = queue::next_batch(&mut connection, library.owner).await?;
    let ids: Vec<i64> = entries.iter().map(|&(id, _)| id).collect();
    let bookmarks = row::with_ids(&mut connection, &[library.owner], &ids).await?;
    let articles = articles::load_texts(&mut connection, &bookmarks).await?;
    drop(connection);

    let old = index.clone();
    let build = move || {
        let (mut builder, ids) = (SegmentBuilder::default(), HashSet::<i64>::from_iter(ids));
        bookmarks.iter().for_each(|bookmark| builder.add(bookmark, articles.get(&bookmark.id).map(String::as_str)));
        let outdated = old.segments.iter().map(|segment| segment.positions_of(|id| ids.contains(&id)));
        builder.finish().map(|segment| (segment, Vec::from_iter(outdated))).map_err(io::Error::other)
    };
    let (segment, outdated) = tokio::task::spawn_blocking(build).await??;

    let mut change = library.change().await?;
    let connection = change.connection();
    if entries.is_empty() || segments::revision_of(library.owner).one::<(i64,)>(connection).await?.0 != index.revision {
        return Ok(());
    }
    for (segment, positions) in index.segments.iter().zip(outdated) {
        segments::remove_documents(connection, segment, &positions).await?;
    }
    if let Some(segment) = segment {
        segments::insert(connection, library.owner, segment).await?;
    }
    queue::remove(connection, library.owner, entries).await?;
    segments::replace_revision(connection, library.owner).await?;
    change.commit().await
}

/// Does one merge if one is due, and returns whether it did.
async fn merge_segments(library: &Library, max_bytes: usize) -> Result<bool> {
    let (chosen, mut sources) = (choose_merge(&segments::load(library).await?.segments, max_bytes), Vec::new());
    for segment in &chosen {
        let postings =
            segments::read_bytes(&mut *library.reader().await?, segment.id, 0..segment.postings_bytes).await?;
        sources.extend(postings.map(|postings| (segment.clone(), postings)));
    }
    if chosen.is_empty() || sources.len() < chosen.len() {
        return Ok(false);
    }
    let merged = tokio::task::spawn_blocking(move || merge(&sources)).await?.map_err(io::Error::other)?;

    let mut change = library.change().await?;
    for segment in &chosen {
        if !segments::delete_if_unchanged(change.connection(), segment).await? {
            return Ok(false);
        }
    }
    segments::insert(change.connection(), library.owner, merged).await?;
    segments::replace_revision(change.connection(), library.owner).await?;
    change.commit().await?;
    Ok(true)
}
