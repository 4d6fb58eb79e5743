//! Finding the bookmarks that are most like one. Every read has a bound, so a large library costs what a small one does.

use crate::Result;
use crate::db::{Connection, Sql, sql};
use crate::likeness::{Term, WHOLE, rarity};
use crate::model::Bookmark;
use crate::store::Library;

const MOST_RELATED: usize = 10;
/// Less than this is a word or two in common by chance.
const LEAST_LIKENESS: f32 = 0.1;
/// Of the bookmarks that have a term, those in which it weighs most are read.
const HOLDERS_READ: usize = 40;
/// Counting stops here: a term that more have is common enough, and a library that has more is large enough.
const HOLDERS_COUNTED: usize = 100;
const BOOKMARKS_COUNTED: usize = 1000;

impl Library {
    /// The bookmarks that are most like this one, most alike first.
    pub async fn related(&self, id: i64) -> Result<Vec<Bookmark>> {
        let mut connection = self.index_reader(Some(id)).await?;
        self.load_one(&mut connection, id).await?;
        let terms = self.weighed_terms(&mut connection, id).await?;
        let alike = self.most_alike(&mut connection, id, &terms, MOST_RELATED).await?;
        let ids: Vec<i64> =
            alike.iter().filter(|(_, likeness)| *likeness >= LEAST_LIKENESS).map(|&(id, _)| id).collect();
        self.load(&mut connection, &ids).await
    }

    /// Ids, best first, each with its likeness from 0 to 1: the cosine of the two bookmarks' terms.
    pub(super) async fn most_alike(
        &self,
        connection: &mut Connection,
        id: i64,
        terms: &[Term],
        most: usize,
    ) -> Result<Vec<(i64, f32)>> {
        let holders_of = |term: &Term| {
            sql!(
                "SELECT * FROM (SELECT bookmark_id, weight * ? AS share FROM terms WHERE owner_id = ? AND term = ?
                                ORDER BY weight DESC, bookmark_id DESC LIMIT ?) holders",
                (term.weight * WHOLE).ceil() as i64,
                self.owner,
                term.hash,
                HOLDERS_READ,
            )
        };
        if terms.is_empty() {
            return Ok(Vec::new());
        }
        let query = sql!("SELECT bookmark_id, CAST(SUM(share) AS BIGINT) AS total FROM ")
            .then(Sql::join(terms.iter().map(holders_of), " UNION ALL ").bracketed())
            .then(sql!(" shares WHERE bookmark_id <> ? GROUP BY bookmark_id", id))
            .then(sql!(" ORDER BY total DESC, bookmark_id DESC LIMIT ?", most));
        let totals: Vec<(i64, i64)> = query.all(connection).await?;
        Ok(totals.into_iter().map(|(id, total)| (id, total as f32 / (WHOLE * WHOLE))).collect())
    }

    /// The bookmark's terms, weighed by how rare they are.
    pub(super) async fn weighed_terms(&self, connection: &mut Connection, id: i64) -> Result<Vec<Term>> {
        let query = sql!(
            "SELECT term, weight,
                (SELECT COUNT(*) FROM (SELECT 1 FROM terms WHERE owner_id = own.owner_id AND term = own.term
                                       ORDER BY weight LIMIT ?) holders),
                (SELECT COUNT(*) FROM (SELECT 1 FROM bookmarks WHERE owner_id = ? ORDER BY created LIMIT ?) library)
             FROM terms own WHERE bookmark_id = ? AND weight > 0",
            HOLDERS_COUNTED,
            self.owner,
            BOOKMARKS_COUNTED,
            id,
        );
        let weigh = |(hash, weight, holders, bookmarks): (i64, i64, i64, i64)| Term {
            hash,
            weight: weight as f32 * rarity(holders, bookmarks),
        };
        let terms: Vec<Term> = query.all(connection).await?.into_iter().map(weigh).collect();
        let length = terms.iter().map(|term| term.weight.powi(2)).sum::<f32>().sqrt();
        Ok(terms.into_iter().map(|term| Term { weight: term.weight / length, ..term }).collect())
    }
}
