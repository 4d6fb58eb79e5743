//! Lists: their order and their pages.

use std::collections::HashMap;
use std::str::FromStr;

use base64::Engine as _;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use serde::{Deserialize, Serialize};

use super::filter::{EVERY_FIELD, has_words};
use super::plan::Start;
use super::{Filter, Library, row};
use crate::db::{Connection, Engine, Sql, Value, sql};
use crate::model::{Bookmark, named_enum};
use crate::search::{Field, Piece, excerpt};
use crate::{Error, Result};

/// Articles may be megabytes each, and excerpts come from the part that is indexed.
const EXCERPT_SOURCE_CHARS: usize = 120_000;
const ARTICLES_AT_ONCE: usize = 50;

named_enum! {
    /// The order of a list.
    #[derive(Default)]
    Sort {
        /// Matches in titles first, then those in the other details, then those in the article; each newest first.
        #[default]
        Relevance = "relevance",
        Newest = "newest",
        Oldest = "oldest",
        Updated = "updated",
        LeastUpdated = "least_updated",
        Title = "title",
        TitleDesc = "title_desc",
    }
}

impl Sort {
    pub(super) fn column(self) -> &'static str {
        match self {
            Self::Relevance | Self::Newest | Self::Oldest => "b.created",
            Self::Updated | Self::LeastUpdated => "b.updated",
            Self::Title | Self::TitleDesc => "b.title_key",
        }
    }

    pub(super) fn is_by_creation(self) -> bool {
        matches!(self, Self::Relevance | Self::Newest | Self::Oldest)
    }

    fn key_of(self, bookmark: &Bookmark) -> Key {
        match self {
            Self::Relevance | Self::Newest | Self::Oldest => Key::Time(bookmark.created.0),
            Self::Updated | Self::LeastUpdated => Key::Time(bookmark.updated.0),
            Self::Title | Self::TitleDesc => Key::Title(row::title_key(bookmark)),
        }
    }

    pub(super) fn is_ascending(self) -> bool {
        matches!(self, Self::Oldest | Self::LeastUpdated | Self::Title)
    }
}

/// Where a page ended: the rank of its last bookmark, that one's sort key, and its id.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Cursor(usize, Key, i64);

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(untagged)]
enum Key {
    Time(i64),
    Title(String),
}

impl Cursor {
    pub fn encode(&self) -> String {
        BASE64_URL_SAFE_NO_PAD.encode(serde_json::to_vec(self).unwrap_or_default())
    }

    fn key_for(&self, sort: Sort) -> Result<Value> {
        match (&self.1, matches!(sort, Sort::Title | Sort::TitleDesc)) {
            (Key::Time(time), false) => Ok((*time).into()),
            (Key::Title(title), true) => Ok(title.as_str().into()),
            _ => Err(Error::invalid("cursor", "the cursor belongs to a list in another order")),
        }
    }
}

impl FromStr for Cursor {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let cursor = BASE64_URL_SAFE_NO_PAD.decode(text).ok().and_then(|json| serde_json::from_slice(&json).ok());
        cursor.ok_or_else(|| Error::invalid("cursor", "the cursor is none that a list gave out"))
    }
}

/// One page of a list.
#[derive(Debug)]
pub struct Listing {
    pub bookmarks: Vec<Bookmark>,
    /// Present while there is more.
    pub next: Option<Cursor>,
}

impl Library {
    /// Up to `size` bookmarks, from the start or from `after`.
    pub async fn list(&self, filter: &Filter, sort: Sort, after: Option<&Cursor>, size: usize) -> Result<Listing> {
        let mut connection = self.reader().await?;
        let start = self.start(&mut connection, filter, sort).await?;
        let mut found: Vec<(usize, i64)> = Vec::new();
        let ranks = ranks(filter, sort, self.store.db.engine()).into_iter().enumerate();
        for (rank, condition) in ranks.skip(after.map_or(0, |cursor| cursor.0)) {
            let query = self.select_ids(&start, condition, sort, after.filter(|cursor| cursor.0 == rank))?;
            let ids = query.then(sql!(" LIMIT ?", size + 1 - found.len())).column(&mut connection).await?;
            found.extend(ids.into_iter().map(|id: i64| (rank, id)));
            if found.len() > size {
                break;
            }
        }
        let has_more = found.len() > size;
        found.truncate(size);

        let ids: Vec<i64> = found.iter().map(|&(_, id)| id).collect();
        let bookmarks = self.load(&mut connection, &ids).await?;
        let next = bookmarks.last().filter(|_| has_more).and_then(|last| {
            let &(rank, id) = found.iter().rfind(|&&(_, id)| id == last.id)?;
            Some(Cursor(rank, sort.key_of(last), id))
        });
        Ok(Listing { bookmarks, next })
    }

    /// The id of every bookmark that `filter` matches, oldest first.
    pub(super) async fn ids(&self, filter: &Filter) -> Result<Vec<i64>> {
        let condition = filter.condition(self.store.db.engine(), EVERY_FIELD);
        let mut connection = self.reader().await?;
        let start = self.start(&mut connection, filter, Sort::Oldest).await?;
        Ok(self.select_ids(&start, condition, Sort::Oldest, None)?.column(&mut connection).await?)
    }

    /// A query for the ids that meet `condition`, in order.
    fn select_ids(&self, start: &Start, condition: Sql, sort: Sort, after: Option<&Cursor>) -> Result<Sql> {
        // SQLite uses no index for an expression after a plus, which holds it to the start that was chosen.
        let unindexed = |expression: Sql| match self.store.db.engine() {
            Engine::Sqlite => sql!("+").then(expression.bracketed()),
            Engine::Postgres => expression,
        };
        let condition = if matches!(start, Start::Words) { condition } else { unindexed(condition) };
        let key = match start {
            Start::Tag(_) if sort.is_by_creation() => [sql!("t.created"), sql!("t.bookmark_id")],
            Start::Column(_) if !sort.is_by_creation() => [unindexed(sort.column().into()), sql!("b.id")],
            _ => [sort.column().into(), sql!("b.id")],
        };
        let (beyond, direction) = if sort.is_ascending() { (" > ", "") } else { (" < ", " DESC") };
        let mut query = sql!("SELECT b.id FROM ").then(self.source(start)).then(" AND ").then(condition);
        if let Some(cursor) = after {
            let position = Sql::list([cursor.key_for(sort)?, cursor.2.into()]);
            query = query.then(" AND ").then(Sql::join(key.clone(), ", ").bracketed()).then(beyond).then(position);
        }
        Ok(query.then(" ORDER BY ").then(Sql::join(key.map(|column| column.then(direction)), ", ")))
    }

    /// For each bookmark of a page, a passage that holds words searched for, if it has one.
    pub async fn excerpts(&self, filter: &Filter, bookmarks: &[Bookmark]) -> Result<HashMap<i64, Vec<Piece>>> {
        let phrases = filter.wanted_phrases();
        let (mut excerpts, mut in_article) = (HashMap::new(), Vec::new());
        if phrases.is_empty() {
            return Ok(excerpts);
        }
        for bookmark in bookmarks {
            let details = [bookmark.page.summary.as_deref(), Some(&bookmark.note), bookmark.shown_description()];
            match details.into_iter().chain([bookmark.shown_title()]).flatten().find_map(|text| excerpt(text, &phrases))
            {
                Some(pieces) => drop(excerpts.insert(bookmark.id, pieces)),
                None if bookmark.page.has_content => in_article.push(bookmark.id),
                None => {}
            }
        }
        for ids in in_article.chunks(ARTICLES_AT_ONCE) {
            for (id, text) in self.article_starts(&mut *self.reader().await?, ids, EXCERPT_SOURCE_CHARS).await? {
                excerpts.extend(excerpt(&text, &phrases).map(|pieces| (id, pieces)));
            }
        }
        Ok(excerpts)
    }

    pub(super) async fn article_starts(
        &self,
        connection: &mut Connection,
        ids: &[i64],
        chars: usize,
    ) -> sqlx::Result<Vec<(i64, String)>> {
        let query = sql!(
            "SELECT b.id, substr(c.text, 1, CAST(? AS INTEGER)) FROM contents c JOIN bookmarks b ON b.id = c.bookmark_id
             WHERE +b.owner_id = ? AND c.bookmark_id IN ",
            chars,
            self.owner,
        );
        query.then(Sql::list(ids.iter().copied())).all(connection).await
    }
}

/// A condition for each rank of matches, best first. No bookmark meets two.
///
/// Ranks, not scores: both databases give the same order, and a page of title matches never looks at the rest.
fn ranks(filter: &Filter, sort: Sort, engine: Engine) -> Vec<Sql> {
    let phrases = filter.wanted_phrases();
    let anywhere = filter.condition(engine, EVERY_FIELD);
    if sort != Sort::Relevance || phrases.is_empty() {
        return vec![anywhere];
    }
    let all_in_title = filter.condition(engine, &[Field::Title]);
    let mut levels = vec![all_in_title];
    if phrases.len() > 1 {
        levels.push(anywhere.clone().then(" AND ").then(has_words(engine, &phrases, &[Field::Title])));
    }
    levels.extend([filter.condition(engine, &[Field::Title, Field::Details]), anywhere]);

    let without = |rank: Sql, better: &Sql| rank.then(" AND NOT ").then(better.clone().bracketed());
    levels.iter().enumerate().map(|(rank, level)| levels[..rank].iter().fold(level.clone(), without)).collect()
}
