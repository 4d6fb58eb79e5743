//! Reads and writes the rows that hold an owner's segments.

use std::io;
use std::ops::Range;
use std::sync::Arc;

use crate::db::{Connection, Sql, Value, sql};
use crate::text::ranking::{BLOCK_BYTES, Dictionary, Index, Segment, SegmentBytes};
use crate::{Library, Result};

/// A segment's id is a multiple of this, which leaves room for the ids of its blocks.
const MAX_BLOCKS: i64 = 1 << 16;
const BLOCKS_PER_STATEMENT: usize = 250;

/// Returns a query for the revision of an owner's index. An index that was never written has the revision 0.
pub(super) fn revision_of(owner: i64) -> Sql {
    sql!("SELECT COALESCE((SELECT revision FROM search_revisions WHERE owner_id = ?), 0)", owner)
}

/// Returns the library's index as it is now. Only the segments that this process has not cached are read.
pub(in crate::features::search) async fn load(library: &Library) -> Result<Arc<Index>> {
    let (mut connection, cache) = (library.reader().await?, &library.store.word_indexes);
    let cached = cache.get(library.owner).unwrap_or_default();
    loop {
        let query = sql!(
            "SELECT revision, id, postings_bytes, total_bytes, removed
             FROM search_revisions r JOIN search_segments s ON s.owner_id = r.owner_id WHERE r.owner_id = ? ORDER BY id",
            library.owner,
        );
        let (revision,) = revision_of(library.owner).one(&mut connection).await?;
        if revision == cached.revision {
            return Ok(cached);
        }
        let rows: Vec<(i64, i64, i64, i64, Vec<u8>)> = query.all(&mut connection).await?;
        let (revision, count, mut segments) = (rows.first().map_or(revision, |row| row.0), rows.len(), Vec::new());
        for (_, id, postings_bytes, total_bytes, removed) in rows {
            let (postings_bytes, total_bytes) = (postings_bytes as usize, total_bytes as usize);
            let dictionary = match cached.segments.iter().find(|segment| segment.id == id) {
                Some(segment) => Some(segment.dictionary.clone()),
                None => read_bytes(&mut connection, id, postings_bytes..total_bytes)
                    .await?
                    .and_then(|bytes| Dictionary::decode(&bytes))
                    .map(Arc::new),
            };
            let removed = removed.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect();
            segments.extend(dictionary.map(|dictionary| Segment {
                id,
                postings_bytes,
                total_bytes,
                dictionary,
                removed,
            }));
        }
        if segments.len() == count {
            let index = Arc::new(tokio::task::spawn_blocking(move || Index::new(revision, segments)).await?);
            cache.set(library.owner, index.clone());
            return Ok(index);
        }
        // A merge may have replaced a segment meanwhile. Otherwise it is damaged.
        if revision_of(library.owner).one::<(i64,)>(&mut connection).await?.0 == revision {
            drop(connection);
            return start_again(library).await;
        }
    }
}

/// Throws a damaged index away, and queues every bookmark.
pub(in crate::features::search) async fn start_again(library: &Library) -> Result<Arc<Index>> {
    tracing::warn!(owner = library.owner, "the word index is damaged, and is being made again");
    let statements = [
        sql!("DELETE FROM search_segments WHERE owner_id = ?", library.owner),
        sql!("DELETE FROM search_revisions WHERE owner_id = ?", library.owner),
        sql!(
            "INSERT INTO search_queue (owner_id, bookmark_id)
             SELECT owner_id, id FROM bookmarks WHERE owner_id = ? AND deleted IS NULL ON CONFLICT DO NOTHING",
            library.owner,
        ),
    ];
    library.execute(statements).await?;
    Ok(Arc::default())
}

/// Returns these blocks, or `None` if any is gone because its segment was merged.
pub(in crate::features::search) async fn read_blocks(
    library: &Library,
    ids: &[i64],
) -> Result<Option<Vec<(i64, Vec<u8>)>>> {
    let mut blocks = Vec::with_capacity(ids.len());
    for ids in ids.chunks(BLOCKS_PER_STATEMENT) {
        let query = sql!("SELECT id, bytes FROM search_blocks WHERE id IN ").then(Sql::list(ids.iter().copied()));
        blocks.extend(query.all(&mut *library.reader().await?).await?);
    }
    Ok((blocks.len() == ids.len()).then_some(blocks))
}

/// Returns a range of a segment's bytes, or `None` if the segment is gone.
pub(super) async fn read_bytes(connection: &mut Connection, id: i64, range: Range<usize>) -> Result<Option<Vec<u8>>> {
    let (blocks, mut bytes) = (range.start / BLOCK_BYTES..range.end.div_ceil(BLOCK_BYTES), Vec::new());
    bytes.reserve_exact(blocks.len() * BLOCK_BYTES);
    for first in blocks.clone().step_by(BLOCKS_PER_STATEMENT) {
        let [first, end] = [first, blocks.end.min(first + BLOCKS_PER_STATEMENT)].map(|block| id + block as i64);
        let query = sql!("SELECT bytes FROM search_blocks WHERE id >= ? AND id < ? ORDER BY id", first, end);
        query.column::<Vec<u8>>(connection).await?.iter().for_each(|block| bytes.extend(block));
    }
    bytes.drain(..bytes.len().min(range.start % BLOCK_BYTES));
    bytes.truncate(range.len());
    Ok((bytes.len() == range.len()).then_some(bytes))
}

pub(super) async fn insert(connection: &mut Connection, owner: i64, segment: SegmentBytes) -> Result<()> {
    // Ids are random, so that no process takes a new segment for one that it has cached, even after a restore.
    let id = random()? / MAX_BLOCKS * MAX_BLOCKS;
    let row =
        Sql::list([id.into(), owner.into(), segment.postings_bytes.into(), segment.bytes.len().into(), encode(&[])]);
    let insert = sql!("INSERT INTO search_segments (id, owner_id, postings_bytes, total_bytes, removed) VALUES ");
    insert.then(row).execute(connection).await?;
    let blocks = (id..).zip(segment.bytes.chunks(BLOCK_BYTES)).collect::<Vec<_>>();
    for blocks in blocks.chunks(BLOCKS_PER_STATEMENT) {
        let rows = blocks.iter().map(|&(block, bytes)| [block.into(), id.into(), bytes.into()]).collect();
        Sql::insert(connection, "INSERT INTO search_blocks (id, segment_id, bytes)", rows, "").await?;
    }
    Ok(())
}

/// Removes more of a segment's documents, and the segment itself with the last of them.
pub(super) async fn remove_documents(connection: &mut Connection, segment: &Segment, positions: &[u32]) -> Result<()> {
    if positions.len() == segment.live_count() {
        delete_if_unchanged(connection, segment).await?;
    } else if !positions.is_empty() {
        let removed = encode(&[&segment.removed, positions].concat());
        sql!("UPDATE search_segments SET removed = ? WHERE id = ?", removed, segment.id).execute(connection).await?;
    }
    Ok(())
}

/// Returns false, and deletes nothing, if the segment is gone or has lost more documents since it was loaded.
pub(super) async fn delete_if_unchanged(connection: &mut Connection, segment: &Segment) -> Result<bool> {
    let delete = sql!("DELETE FROM search_segments WHERE id = ? AND removed = ?", segment.id, encode(&segment.removed));
    Ok(delete.execute(connection).await? == 1)
}

/// Makes every process load the owner's index again.
pub(super) async fn replace_revision(connection: &mut Connection, owner: i64) -> Result<()> {
    let upsert = sql!(
        "INSERT INTO search_revisions (owner_id, revision) VALUES (?, ?)
         ON CONFLICT (owner_id) DO UPDATE SET revision = excluded.revision",
        owner,
        random()?,
    );
    upsert.execute(connection).await?;
    Ok(())
}

fn encode(positions: &[u32]) -> Value {
    Value::Bytes(positions.iter().flat_map(|position| position.to_le_bytes()).collect())
}

/// Returns a positive number that is far enough from the largest to add to.
fn random() -> io::Result<i64> {
    Ok((getrandom::u64().map_err(io::Error::other)? >> 2).cast_signed())
}
