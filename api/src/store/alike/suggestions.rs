//! Gathering what tags are suggested from.

use std::collections::{HashMap, HashSet};

use crate::Result;
use crate::db::{Connection, Sql, sql};
use crate::likeness::{
    Neighbour, Prose, Salience, Term, key_phrases, likely_names, own_tags, site_term, with_key_phrases,
};
use crate::model::{Bookmark, Tag};
use crate::store::Library;

/// Many bookmarks have no tags, so more are looked at than get a vote.
const ALIKE_READ: usize = 40;
const MOST_VOTERS: usize = 15;
const OF_THE_SITE_READ: usize = 5;
/// What being on the same site adds to the likeness of two bookmarks, where there is no article to go by.
const SAME_SITE: f32 = 0.1;

impl Library {
    /// Tags that may fit the bookmark, best first: the owner's own, and key phrases of the page where those are few.
    pub async fn suggested_tags(&self, id: i64) -> Result<Vec<Tag>> {
        let mut connection = self.index_reader(Some(id)).await?;
        let bookmark = self.load_one(&mut connection, id).await?;
        let article = self.articles(&mut connection, std::slice::from_ref(&bookmark)).await?.remove(&id);
        let terms = self.weighed_terms(&mut connection, id).await?;
        let neighbours = self.neighbours(&mut connection, &bookmark, &terms).await?;

        let salience = Salience::new(Prose::of(&bookmark, article.as_deref()), &terms);
        let phrases = key_phrases(&salience);
        let known = self.tags_in_use(&mut connection, likely_names(&phrases)).await?;
        Ok(with_key_phrases(&bookmark, own_tags(&salience, &phrases, &neighbours, &known), &phrases))
    }

    async fn neighbours(
        &self,
        connection: &mut Connection,
        bookmark: &Bookmark,
        terms: &[Term],
    ) -> Result<Vec<Neighbour>> {
        let mut likeness =
            HashMap::<i64, f32>::from_iter(self.most_alike(connection, bookmark.id, terms, ALIKE_READ).await?);
        let of_the_site = sql!(
            "SELECT bookmark_id FROM terms WHERE owner_id = ? AND term = ? AND bookmark_id <> ?
             ORDER BY weight DESC, bookmark_id DESC LIMIT ?",
            self.owner,
            site_term(bookmark).filter(|_| !bookmark.page.has_content),
            bookmark.id,
            OF_THE_SITE_READ,
        );
        for id in of_the_site.column::<i64>(connection).await? {
            *likeness.entry(id).or_default() += SAME_SITE;
        }

        let ids = Sql::list(likeness.keys().copied());
        let tagged = sql!("SELECT id, tags FROM bookmarks WHERE id IN ").then(ids).then(" ORDER BY id DESC");
        let mut neighbours = Vec::new();
        for (id, tags) in tagged.all::<(i64, String)>(connection).await? {
            let tags = serde_json::from_str(&tags).map_err(std::io::Error::from)?;
            neighbours.extend(likeness.get(&id).map(|&likeness| Neighbour { tags, likeness }));
        }
        neighbours.retain(|neighbour| !neighbour.tags.is_empty());
        neighbours.sort_by(|a, b| b.likeness.total_cmp(&a.likeness));
        neighbours.truncate(MOST_VOTERS);
        Ok(neighbours)
    }

    /// The tags with these keys that some bookmark has.
    async fn tags_in_use(&self, connection: &mut Connection, keys: HashSet<String>) -> Result<Vec<Tag>> {
        let query = sql!(
            "SELECT name FROM tags t WHERE owner_id = ?
             AND (SELECT 1 FROM bookmark_tags WHERE owner_id = t.owner_id AND tag_key = t.tag_key
                  ORDER BY created LIMIT 1) = 1
             AND tag_key IN ",
            self.owner,
        );
        Ok(query.then(Sql::list(keys)).column(connection).await?)
    }
}
