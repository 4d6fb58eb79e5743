//! Compares URLs as linkding does. Unlike gistmark, it ignores a trailing slash and the order of query parameters.

use crate::features::bookmarks;
use crate::model::{Bookmark, BookmarkUrl};
use crate::{Error, Library, Result};

/// URLs are found by hash, so each order is a look-up of its own. Four parameters have 24.
const MAX_REORDERED: usize = 4;

/// Parses a URL. Clients pass on whatever a tab or a clipboard holds, so no scheme is guessed.
pub(super) fn parse(text: &str) -> Result<BookmarkUrl> {
    let url = BookmarkUrl::parse(text)?;
    if url.shown() != text.trim() {
        return Err(Error::invalid("url", "the url must start with http:// or https://"));
    }
    Ok(url)
}

/// Returns the bookmark with exactly this URL, or else one that linkding would consider the same.
pub(super) async fn find(library: &Library, url: &BookmarkUrl) -> Result<Option<Bookmark>> {
    let path = url.parsed().path();
    let other_path = if path.ends_with('/') { path.trim_end_matches('/').to_owned() } else { format!("{path}/") };
    let pairs: Vec<&str> = url.parsed().query().map(|query| query.split('&').collect()).unwrap_or_default();

    let (mut keys, mut variant) = (vec![url.key()], url.parsed().clone());
    for order in permutations(&pairs) {
        variant.set_query(Some(order.join("&")).filter(|query| !query.is_empty()).as_deref());
        for path in [path, &other_path] {
            variant.set_path(path);
            keys.push(BookmarkUrl::parse_any_length(variant.as_str())?.key());
        }
    }
    bookmarks::find_by_url(library, &keys).await
}

fn permutations<'a>(pairs: &[&'a str]) -> Vec<Vec<&'a str>> {
    match pairs.split_first() {
        Some((&first, rest)) if pairs.len() <= MAX_REORDERED => {
            let insertions =
                |order: Vec<&'a str>| (0..=order.len()).map(move |at| [&order[..at], &[first], &order[at..]].concat());
            permutations(rest).into_iter().flat_map(insertions).collect()
        }
        _ => vec![pairs.to_vec()],
    }
}
