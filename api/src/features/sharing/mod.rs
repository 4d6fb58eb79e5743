//! What anyone may read: the bookmarks that are marked as shared, in accounts that have sharing on.

use crate::db::{Engine, Sql, sql};
use crate::features::search::{Slice, Window};
use crate::model::Bookmark;
use crate::store::query::{Scan, compile, contains};
use crate::store::row::NOT_DELETED;
use crate::text::{Field, Query};
use crate::{Result, Store};

/// The text that a shared bookmark shows, apart from its URL. `title_key` adds the user's title without its accents.
const SHOWN_TEXT: &str = "COALESCE(b.title || ' ' || b.title_key, b.page_title, '') \
    || ' ' || COALESCE(b.description, b.page_description, '') || ' ' || COALESCE(b.description, b.summary, '') \
    || ' ' || CASE b.points WHEN '[]' THEN '' ELSE b.points END";
/// The URL as it is shown. If it has an `@` before its path, and so a user name or password, this is what follows the
/// last `@`. Both databases' `ltrim` and `rtrim` take a set of characters, here all of the URL's except `@`.
const SHOWN_URL: &str = "CASE WHEN b.url NOT LIKE '%@%' \
    OR substr(b.url, 1, length(b.url) - length(ltrim(b.url, replace(b.url, '@', '')))) LIKE '%://%/%' THEN b.url \
    ELSE substr(b.url, length(rtrim(b.url, replace(b.url, '@', ''))) + 1) END";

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
    let shared = shared.then(" AND ").then(NOT_DELETED);
    let matching = query.map(|query| matches_shown(query, store.db.engine()));

    let scan = matching.into_iter().fold(Scan::new(shared, window.sort), Scan::and);
    let slice = Slice::read(&mut *store.reader().await?, scan, window).await?;
    Ok(Slice { bookmarks: slice.bookmarks.into_iter().map(without_private_fields).collect(), ..slice })
}

/// Copies only the fields that are public, so that a field which is added later stays private.
fn without_private_fields(bookmark: Bookmark) -> Bookmark {
    let url = bookmark.public_url();
    let Bookmark { id, title, description, tags, shared, created, updated, page, .. } = bookmark;
    Bookmark { id, url, title, description, tags, shared, created, updated, page, ..Bookmark::default() }
}

/// Returns a condition that matches `query` against what is shown.
///
/// Of the search index it uses only titles, or a stranger could read notes and articles out of it word by word. The
/// index has the page's title even where the user's own hides it, so there it is not used at all.
fn matches_shown(query: &Query, engine: Engine) -> Sql {
    let each = |parts: &[Query], operator| Sql::join(parts.iter().map(|part| matches_shown(part, engine)), operator);
    let in_shown_text =
        |text: &str| Sql::join([SHOWN_TEXT, SHOWN_URL].map(|shown| contains(engine, shown, text)), " OR ");
    let condition = match query {
        Query::Words(phrase) => {
            let in_title =
                compile(query, engine, &[Field::Title]).then(" AND (b.title IS NULL OR b.page_title IS NULL)");
            in_title.then(" OR ").then(in_shown_text(&phrase.words.join(" ")))
        }
        Query::Symbols(text) => in_shown_text(text),
        Query::Tag(_) | Query::Untagged | Query::Site(_) => compile(query, engine, &[]),
        Query::Unread => sql!("1 = 0"),
        Query::Not(inner) => sql!("NOT ").then(matches_shown(inner, engine)),
        Query::All(parts) => each(parts, " AND "),
        Query::Any(parts) => each(parts, " OR "),
    };
    condition.bracketed()
}
