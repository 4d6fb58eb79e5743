//! Which bookmarks a list holds, as an SQL condition in which the table is called `b`.

use strum::IntoEnumIterator;

use super::plan::Index;
use crate::db::{Engine, Sql, sql};
use crate::model::{Flag, LinkState, Status};
use crate::store::search_index;
use crate::text::{Field, Phrase, Query, site_word};

pub(crate) const ALL_FIELDS: &[Field] = &[Field::Title, Field::Details, Field::Article];
const UNTAGGED: &str = "b.tags = '[]'";

/// A bookmark must meet every part that is set.
#[derive(Debug, Clone, Default)]
pub struct Filter {
    pub queries: Vec<Query>,
    pub url_contains: Option<String>,
    pub status: Option<Status>,
    pub link: Option<LinkState>,
    pub unread: Option<bool>,
    pub archived: Option<bool>,
    pub shared: Option<bool>,
}

impl Filter {
    pub(crate) fn with_queries(mut self, queries: impl IntoIterator<Item = Query>) -> Self {
        self.queries.extend(queries);
        self
    }

    /// Whether every bookmark passes.
    pub(crate) fn is_empty(&self) -> bool {
        self.queries.is_empty() && self.url_contains.is_none() && self.column_conditions().next().is_none()
    }

    /// Returns the condition, looking for words only in `fields`. It does not name the owner.
    pub(crate) fn condition(&self, engine: Engine, fields: &[Field]) -> Sql {
        self.with_other_parts(self.queries.iter().map(|query| compile(query, engine, fields)).collect(), engine)
    }

    /// Like [`Filter::condition`], in a form that the database can start its query from.
    ///
    /// Postgres would join the ids of a rare word to the whole table, but it looks up the ids in an array one by one.
    /// Do not negate this form: that would search the array for every row.
    pub(crate) fn leading_condition(&self, engine: Engine, fields: &[Field]) -> Sql {
        if engine == Engine::Sqlite {
            return self.condition(engine, fields);
        }
        let (mut sets, mut parts) = (Vec::new(), Vec::new());
        for query in self.queries.iter().flat_map(Query::conjuncts) {
            match ids_matching(query, engine, fields) {
                Some(ids) => sets.push(ids),
                None => parts.push(compile(query, engine, fields)),
            }
        }
        if !sets.is_empty() {
            parts.push(sql!("b.id = ANY (ARRAY(").then(Sql::join(sets, " INTERSECT ")).then("))"));
        }
        self.with_other_parts(parts, engine)
    }

    fn with_other_parts(&self, mut parts: Vec<Sql>, engine: Engine) -> Sql {
        parts.extend(self.url_contains.as_deref().map(|text| contains(engine, "b.url", text)));
        parts.extend(self.column_conditions());
        if parts.is_empty() { sql!("1 = 1") } else { Sql::join(parts, " AND ").bracketed() }
    }

    /// Whether every match has to contain some word, so that the search index can supply the candidates.
    pub(super) fn needs_words(&self) -> bool {
        self.queries.iter().any(needs_words)
    }

    /// Returns the indexes, other than the search index, that each hold every match.
    pub(super) fn usable_indexes(&self) -> Vec<Index> {
        let of_queries = self.queries.iter().flat_map(Query::conjuncts).filter_map(usable_index);
        of_queries.chain(self.column_conditions().map(Index::Column)).collect()
    }

    /// The values are not bound, because Postgres plans a statement once and can use a partial index only for a literal.
    fn column_conditions(&self) -> impl Iterator<Item = Sql> {
        let is = |column: &'static str, name: &'static str| Sql::from(column).then(" = '").then(name).then("'");
        let states = [
            self.status.map(|status| is("b.status", status.name())),
            self.link.map(|link| is("b.link_state", link.name())),
        ];
        states.into_iter().flatten().chain(Flag::iter().filter_map(|flag| Some(has_flag(flag, self.flag(flag)?))))
    }

    fn flag(&self, flag: Flag) -> Option<bool> {
        match flag {
            Flag::Unread => self.unread,
            Flag::Archived => self.archived,
            Flag::Shared => self.shared,
        }
    }

    pub(crate) fn wanted_phrases(&self) -> Vec<&Phrase> {
        self.queries.iter().flat_map(Query::wanted_phrases).collect()
    }
}

pub(crate) fn compile(query: &Query, engine: Engine, fields: &[Field]) -> Sql {
    let each = |parts: &[Query], operator| {
        Sql::join(parts.iter().map(|part| compile(part, engine, fields)), operator).bracketed()
    };
    match query {
        Query::Words(phrase) => has_words(engine, &[phrase], fields),
        Query::Site(host) => sql!("b.id IN ").then(ids_of_site(engine, host).bracketed()),
        Query::Symbols(text) => contains(engine, "COALESCE(b.title, b.page_title, '') || ' ' || b.note", text),
        Query::Tag(key) => {
            sql!("EXISTS (SELECT 1 FROM bookmark_tags WHERE bookmark_id = b.id AND tag_key = ?)", key.as_str())
        }
        Query::Unread => has_flag(Flag::Unread, true),
        Query::Untagged => UNTAGGED.into(),
        Query::Not(inner) => sql!("NOT ").then(compile(inner, engine, ALL_FIELDS).bracketed()),
        Query::All(parts) => each(parts, " AND "),
        Query::Any(parts) => each(parts, " OR "),
    }
}

/// Returns a query for exactly the ids that match, if the search index alone can answer it.
fn ids_matching(query: &Query, engine: Engine, fields: &[Field]) -> Option<Sql> {
    let each = |parts: &[Query], operator| {
        let sets: Option<Vec<Sql>> = parts.iter().map(|part| ids_matching(part, engine, fields)).collect();
        Some(Sql::join(sets?, operator).bracketed())
    };
    match query {
        Query::Words(phrase) => Some(search_index::ids_with(engine, &[phrase], fields)),
        Query::Site(host) => Some(ids_of_site(engine, host)),
        Query::All(parts) => each(parts, " INTERSECT "),
        Query::Any(parts) => each(parts, " UNION "),
        _ => None,
    }
}

fn has_flag(flag: Flag, value: bool) -> Sql {
    sql!("b.").then(<&str>::from(flag)).then(if value { " = 1" } else { " = 0" })
}

fn ids_of_site(engine: Engine, host: &str) -> Sql {
    search_index::ids_with(engine, &[&Phrase { words: vec![site_word(host)], open_ended: false }], &[Field::Article])
}

pub(crate) fn has_words(engine: Engine, phrases: &[&Phrase], fields: &[Field]) -> Sql {
    sql!("b.id IN ").then(search_index::ids_with(engine, phrases, fields).bracketed())
}

/// Returns a condition that ignores case. It avoids `LIKE`, which needs escaping and which SQLite limits in length.
pub(crate) fn contains(engine: Engine, haystack: &'static str, needle: &str) -> Sql {
    let function = match engine {
        Engine::Sqlite => "instr(lower(",
        Engine::Postgres => "strpos(lower(",
    };
    Sql::from(function).then(haystack).then(sql!("), lower(?)) > 0", needle))
}

fn needs_words(query: &Query) -> bool {
    match query {
        Query::Words(_) | Query::Site(_) => true,
        Query::All(parts) => parts.iter().any(needs_words),
        Query::Any(parts) => parts.iter().all(needs_words),
        _ => false,
    }
}

fn usable_index(query: &Query) -> Option<Index> {
    match query {
        Query::Tag(key) => Some(Index::Tag(key.clone())),
        Query::Unread => Some(Index::Column(has_flag(Flag::Unread, true))),
        Query::Untagged => Some(Index::Column(UNTAGGED.into())),
        _ => None,
    }
}
