//! Reads what is needed to suggest tags. The choice itself is made in [`crate::text::likeness`].

use std::collections::{HashMap, HashSet};

use super::index::updated_index;
use super::similar::{most_similar, weighted_terms};
use crate::db::{Connection, Sql, sql};
use crate::model::{Bookmark, Tag};
use crate::store::articles;
use crate::text::likeness::{
    Keywords, MAX_CHARS_READ, Neighbour, Salience, Term, is_same_subject, key_phrases, own_tags, possible_tag_keys,
    prominent_phrases, site_term, with_key_phrases,
};
use crate::{Library, Result};

/// Many bookmarks have no tags, so more similar bookmarks are read than can vote.
const SIMILAR_READ: usize = 40;
const MAX_VOTERS: usize = 15;
const SAME_SITE_READ: usize = 5;
/// Added to the likeness of bookmarks from the same site, if the bookmark has no article to compare.
const SAME_SITE_LIKENESS: f32 = 0.1;

/// Returns tags that may fit a bookmark, best first: the owner's own tags, and key phrases of the page if those are few.
pub(crate) async fn suggested_tags(library: &Library, id: i64) -> Result<Vec<Tag>> {
    let mut connection = updated_index(library, Some(id)).await?;
    let bookmark = library.load_one(&mut connection, id).await?;
    let article = articles::load_starts(&mut connection, [&bookmark], MAX_CHARS_READ).await?.remove(&id);
    let terms = weighted_terms(&mut connection, &bookmark).await?;
    let keywords = Keywords::of(&bookmark, article.as_deref());
    let neighbours = neighbours(&mut connection, &bookmark, &keywords, &terms).await?;

    let salience = Salience::new(keywords, &terms);
    let phrases = prominent_phrases(&salience);
    let key_phrases = key_phrases(&salience, &phrases);
    let known = tags_in_use(&mut connection, library, possible_tag_keys(&phrases)).await?;
    let own = own_tags(&salience, &phrases, &key_phrases, &neighbours, &known);
    Ok(with_key_phrases(&bookmark, own, &key_phrases))
}

/// Returns the tagged bookmarks that are most like this one.
async fn neighbours(
    connection: &mut Connection,
    bookmark: &Bookmark,
    keywords: &Keywords<'_>,
    terms: &[Term],
) -> Result<Vec<Neighbour>> {
    let mut likeness = HashMap::<i64, f32>::from_iter(most_similar(connection, bookmark, terms, SIMILAR_READ).await?);
    let shared = shared_terms(connection, likeness.keys().copied().collect(), terms).await?;
    likeness.retain(|id, _| shared.get(id).is_some_and(|terms| is_same_subject(keywords, terms)));
    let same_site = sql!(
        "SELECT bookmark_id FROM terms WHERE owner_id = ? AND term = ? AND bookmark_id <> ?
         ORDER BY weight DESC, bookmark_id DESC LIMIT ?",
        bookmark.owner_id,
        site_term(bookmark).filter(|_| !bookmark.page.has_content),
        bookmark.id,
        SAME_SITE_READ,
    );
    for id in same_site.column::<i64>(connection).await? {
        *likeness.entry(id).or_default() += SAME_SITE_LIKENESS;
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
    neighbours.truncate(MAX_VOTERS);
    Ok(neighbours)
}

/// Returns those of the `terms` that each of these bookmarks has, by bookmark id.
async fn shared_terms(connection: &mut Connection, ids: Vec<i64>, terms: &[Term]) -> Result<HashMap<i64, Vec<i64>>> {
    // The terms are compared here, so that the database cannot choose to read every bookmark that has a common term.
    let query = sql!("SELECT bookmark_id, term FROM terms WHERE bookmark_id IN ").then(Sql::list(ids));
    let mut shared = HashMap::<i64, Vec<i64>>::new();
    for (id, hash) in query.all::<(i64, i64)>(connection).await? {
        if terms.iter().any(|term| term.hash == hash) {
            shared.entry(id).or_default().push(hash);
        }
    }
    Ok(shared)
}

/// Returns the tags with these keys that at least one bookmark has.
async fn tags_in_use(connection: &mut Connection, library: &Library, keys: HashSet<String>) -> Result<Vec<Tag>> {
    let query = sql!(
        "SELECT name FROM tags t WHERE owner_id = ?
         AND (SELECT 1 FROM bookmark_tags WHERE owner_id = t.owner_id AND tag_key = t.tag_key
              ORDER BY created LIMIT 1) = 1
         AND tag_key IN ",
        library.owner,
    );
    Ok(query.then(Sql::list(keys)).column(connection).await?)
}
