//! What anyone may read: the bookmarks that are marked as shared, in accounts that have sharing on.

use crate::db::{Engine, Sql, sql};
use crate::features::search::{Slice, Window};
use crate::model::Bookmark;
use crate::store::query::{Scan, compile, contains};
use crate::text::{Field, Query};
use crate::{Result, Store};

/// The text that a shared bookmark shows.
const SHOWN_TEXT: &str = "COALESCE(b.title, b.page_title, '') || ' ' || COALESCE(b.description, b.page_description, '') \
    || ' ' || COALESCE(b.description, b.summary, '') || ' ' || b.url";

/// Lists the shared bookmarks of the account `name`, or of every account. Their private fields are cleared.
pub(crate) async fn public_slice(
    store: &Store,
    name: Option<&str>,
    query: Option<&Query>,
    window: Window,
) -> Result<Slice> {
    let owners = sql!("SELECT id FROM users WHERE sharing = 1");
    let owners = owners.then(name.map(|name| sql!(" AND name = ?", name)).unwrap_or_default());
    let shared = sql!("bookmarks b WHERE b.shared = 1 AND b.owner_id IN ").then(owners.bracketed());
    let matching = query.map(|query| matches_shown(query, store.db.engine()));

    let scan = matching.into_iter().fold(Scan::new(shared, window.sort), Scan::and);
    let slice = Slice::read(&mut *store.reader().await?, scan, window).await?;
    Ok(Slice { bookmarks: slice.bookmarks.into_iter().map(without_private_fields).collect(), ..slice })
}

/// Copies only the fields that are public, so that a field which is added later stays private.
fn without_private_fields(bookmark: Bookmark) -> Bookmark {
    let Bookmark { id, url, title, description, tags, shared, created, updated, page, .. } = bookmark;
    Bookmark { id, url, title, description, tags, shared, created, updated, page, ..Bookmark::default() }
}

/// Returns a condition that matches `query` against what is shown.
///
/// Of the search index it uses only the titles, or a stranger could read notes and articles out of it word by word.
fn matches_shown(query: &Query, engine: Engine) -> Sql {
    let each = |parts: &[Query], joint| Sql::join(parts.iter().map(|part| matches_shown(part, engine)), joint);
    let condition = match query {
        Query::Words(phrase) => {
            let in_text = contains(engine, SHOWN_TEXT, &phrase.words.join(" "));
            compile(query, engine, &[Field::Title]).then(" OR ").then(in_text)
        }
        Query::Symbols(text) => contains(engine, SHOWN_TEXT, text),
        Query::Tag(_) | Query::Untagged | Query::Site(_) => compile(query, engine, &[]),
        Query::Unread => sql!("1 = 0"),
        Query::Not(inner) => sql!("NOT ").then(matches_shown(inner, engine)),
        Query::All(parts) => each(parts, " AND "),
        Query::Any(parts) => each(parts, " OR "),
    };
    condition.bracketed()
}
