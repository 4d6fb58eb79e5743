//! Finds the bookmarks that are most like a given one. Every read is bounded, so a large library is as fast as a small one.

use super::index::updated_index;
use crate::db::{Connection, Sql, sql};
use crate::model::Bookmark;
use crate::text::likeness::{Term, WEIGHT_SCALE, rarity};
use crate::{Library, Result};

const MAX_RELATED: usize = 10;
/// Bookmarks that are less alike than this share a word or two by chance.
const MIN_LIKENESS: f32 = 0.1;
/// For each term, only this many bookmarks are read: those in which it weighs most.
const BOOKMARKS_PER_TERM: usize = 40;
/// Counting stops at these numbers, since higher counts hardly change how rare a term is.
const MAX_TERM_COUNT: usize = 100;
const MAX_LIBRARY_COUNT: usize = 1000;

/// Returns the bookmarks that are most like this one, best first.
pub(crate) async fn related(library: &Library, id: i64) -> Result<Vec<Bookmark>> {
    let mut connection = updated_index(library, Some(id)).await?;
    let bookmark = library.load_one(&mut connection, id).await?;
    let terms = weighted_terms(&mut connection, &bookmark).await?;
    let similar = most_similar(&mut connection, &bookmark, &terms, MAX_RELATED).await?;
    let ids: Vec<i64> = similar.iter().filter(|(_, likeness)| *likeness >= MIN_LIKENESS).map(|&(id, _)| id).collect();
    library.load(&mut connection, &ids).await
}

/// Returns ids, best first, each with its likeness from 0 to 1: the cosine of the two bookmarks' terms.
pub(super) async fn most_similar(
    connection: &mut Connection,
    bookmark: &Bookmark,
    terms: &[Term],
    limit: usize,
) -> Result<Vec<(i64, f32)>> {
    if terms.is_empty() {
        return Ok(Vec::new());
    }
    let bookmarks_with = |term: &Term| {
        sql!(
            "SELECT * FROM (SELECT bookmark_id, weight * ? AS product FROM terms WHERE owner_id = ? AND term = ?
                            ORDER BY weight DESC, bookmark_id DESC LIMIT ?) best",
            (term.weight * WEIGHT_SCALE).ceil() as i64,
            bookmark.owner_id,
            term.hash,
            BOOKMARKS_PER_TERM,
        )
    };
    let query = sql!("SELECT bookmark_id, CAST(SUM(product) AS BIGINT) AS total FROM ")
        .then(Sql::join(terms.iter().map(bookmarks_with), " UNION ALL ").bracketed())
        .then(sql!(" products WHERE bookmark_id <> ? GROUP BY bookmark_id", bookmark.id))
        .then(sql!(" ORDER BY total DESC, bookmark_id DESC LIMIT ?", limit));
    let totals: Vec<(i64, i64)> = query.all(connection).await?;
    Ok(totals.into_iter().map(|(id, total)| (id, total as f32 / (WEIGHT_SCALE * WEIGHT_SCALE))).collect())
}

/// Returns the bookmark's terms, weighted by how rare they are in its library and scaled to unit length.
pub(super) async fn weighted_terms(connection: &mut Connection, bookmark: &Bookmark) -> Result<Vec<Term>> {
    let query = sql!(
        "SELECT term, weight,
            (SELECT COUNT(*) FROM (SELECT 1 FROM terms WHERE owner_id = own.owner_id AND term = own.term
                                   ORDER BY weight LIMIT ?) with_term),
            (SELECT COUNT(*) FROM (SELECT 1 FROM bookmarks WHERE owner_id = ? AND deleted IS NULL
                                   ORDER BY created LIMIT ?) library)
         FROM terms own WHERE bookmark_id = ? AND weight > 0",
        MAX_TERM_COUNT,
        bookmark.owner_id,
        MAX_LIBRARY_COUNT,
        bookmark.id,
    );
    let weigh = |(hash, weight, with_term, total): (i64, i64, i64, i64)| Term {
        hash,
        weight: weight as f32 * rarity(with_term, total),
    };
    let terms: Vec<Term> = query.all(connection).await?.into_iter().map(weigh).collect();
    let length = terms.iter().map(|term| term.weight.powi(2)).sum::<f32>().sqrt();
    Ok(terms.into_iter().map(|term| Term { weight: term.weight / length, ..term }).collect())
}
